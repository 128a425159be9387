package org.cohortwatch.estimator.internal.solver;

import java.util.Arrays;

/**
 * Algorithm 2 of Goepp et al. (2020): ridge fits in turn with the weights (delta^2 +
 * epsilon^2)^(q/2 - 1), where delta is the difference in log rate across an edge.
 *
 * <p>An edge whose ends have met has a weight of 1e10 and never opens again, so its ends are merged
 * into one node. After a few reweightings the graph is a small part of the grid. Not thread-safe.
 */
public final class AdaptiveRidge {

  /** How closely the published iteration is followed. */
  public enum Precision {
    /**
     * Finds the same areas. The papers stop on the weighted squared differences, which are still
     * while a border is closing slowly; this stops on the weights themselves.
     */
    EXACT(1e-2, 1e-6),
    /** Finds much the same areas in half the time, for a {@link BorderPolish} to finish. */
    ROUGH(0.5, 2e-2);

    /** Newton's method stops at this step between reweightings. */
    private final double step;

    /** Reweighting stops at this relative change of any weight. */
    private final double change;

    Precision(double step, double change) {
      this.step = step;
      this.change = change;
    }
  }

  private static final double EPSILON_SQUARED = 1e-10;

  /** Where the weighted squared difference is 0.99, the papers' line between fused and cut. */
  private static final double FUSED = Math.sqrt(99 * EPSILON_SQUARED);

  private static final int MAX_REWEIGHTINGS = 5000;

  private final Lattice lattice;
  private final double exponent;
  private final Precision precision;
  private final boolean hasCases;
  private final Newton newton;
  private final double[] weight;
  private final double[] stiffness;
  private final int[] nodeOfLatticeNode;
  private Graph graph;
  private double[] eta;

  /** Prepares the Lq penalty, with q as the exponent, from weights of 1. */
  public AdaptiveRidge(Lattice lattice, double exponent, Precision precision) {
    this.lattice = lattice;
    this.exponent = exponent;
    this.precision = precision;
    graph = lattice.graph;
    hasCases = lattice.grid.totalCases() > 0;
    newton = new Newton(graph.size);
    weight = new double[graph.edgeCount()];
    stiffness = new double[graph.edgeCount()];
    nodeOfLatticeNode = new int[graph.size];
    Arrays.setAll(nodeOfLatticeNode, node -> node);
    eta = Newton.flat(graph);
    Arrays.fill(weight, 1);
  }

  /** Goes back to single cells and weights of 1. */
  public void restart() {
    double[] contracted = eta;
    graph = lattice.graph;
    eta = Arrays.stream(nodeOfLatticeNode).mapToDouble(node -> contracted[node]).toArray();
    Arrays.setAll(nodeOfLatticeNode, node -> node);
    Arrays.fill(weight, 1);
  }

  /** Goes back to single cells, with earlier log rates by cell and their weights up to a cap. */
  public void restart(double[] logRateOfCell, double maxWeight) {
    restart();
    Arrays.setAll(eta, node -> logRateOfCell[lattice.cellOfNode[node]]);
    reweight();
    Arrays.setAll(weight, edge -> Math.min(weight[edge], maxWeight));
  }

  /** Reweights from the present weights until they settle, and tells whether they did. */
  public boolean fit(double penalty) {
    if (!hasCases) {
      fuse(Double.POSITIVE_INFINITY);
      return true;
    }
    for (int round = 0; round < MAX_REWEIGHTINGS; round++) {
      for (int edge = 0; edge < graph.edgeCount(); edge++) {
        stiffness[edge] = penalty * graph.length[edge] * weight[edge];
      }
      boolean solved = newton.minimise(graph, stiffness, eta, precision.step);
      boolean contracted = fuse(FUSED);
      if (reweight() < precision.change && !contracted) {
        return solved;
      }
    }
    return false;
  }

  /** Returns the number of areas of the last fit, with or without data. */
  public int areas() {
    return graph.size;
  }

  /** Returns the areas of the last fit. */
  public Partition partition() {
    return new Partition(lattice, nodeOfLatticeNode.clone(), graph);
  }

  public int solves() {
    return newton.solves();
  }

  /** Sets the weights, and returns the largest relative change. */
  private double reweight() {
    double change = 0;
    for (int node = 0; node < graph.size; node++) {
      for (int edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
        double delta = eta[graph.target[edge]] - eta[node];
        double square = delta * delta + EPSILON_SQUARED;
        double updated = exponent == 0 ? 1 / square : Math.pow(square, exponent / 2 - 1);
        change = Math.max(change, Math.abs(updated / weight[edge] - 1));
        weight[edge] = updated;
      }
    }
    return change;
  }

  /** Merges neighbours that differ by less than a limit, and tells whether there were any. */
  private boolean fuse(double limit) {
    Components components = new Components(graph.size);
    for (int node = 0; node < graph.size; node++) {
      for (int edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
        if (Math.abs(eta[graph.target[edge]] - eta[node]) < limit) {
          components.join(node, graph.target[edge]);
        }
      }
    }
    if (components.count() == graph.size) {
      return false;
    }
    int[] group = components.labels();
    double[] mean = new double[components.count()];
    int[] members = new int[components.count()];
    for (int node = 0; node < graph.size; node++) {
      mean[group[node]] += (eta[node] - mean[group[node]]) / ++members[group[node]];
    }
    for (int node = 0; node < nodeOfLatticeNode.length; node++) {
      nodeOfLatticeNode[node] = group[nodeOfLatticeNode[node]];
    }
    graph = graph.contract(group, components.count());
    eta = mean;
    return true;
  }
}
