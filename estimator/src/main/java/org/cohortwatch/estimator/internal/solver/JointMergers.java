package org.cohortwatch.estimator.internal.solver;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.cohortwatch.estimator.lexis.Grid;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Removes the borders of an interaction that the main effects could stand in for.
 *
 * <p>A {@link BorderPolish} holds the main effects still. Once they have been fitted around a
 * needless border, that border seems to be needed. So each border here gets the Wald test of the
 * whole model, z^2 = (d(a) - d(b))^2 / Var(d(a) - d(b)), where d are the log ratios. The weakest
 * goes, the others are conditioned on that, and so on while the criterion falls.
 */
public final class JointMergers {

  /** The covariance is dense, so beyond this many areas it would take longer than the search. */
  private static final int MAX_AREAS = 400;

  /** Added to the diagonal in proportion, since the effects are only known up to a factor. */
  private static final double REGULARISATION = 1e-8;

  private final Graph areas;
  private final double[] logRatio;
  private final DMatrixRMaj covariance;

  private JointMergers(Graph areas, double[] logRatio, DMatrixRMaj covariance) {
    this.areas = areas;
    this.logRatio = logRatio;
    this.covariance = covariance;
  }

  /**
   * Returns a partition without its needless borders.
   *
   * @param partition on a lattice of cases over what the main effects of its {@link JointFit}
   *     expect
   * @param charge what the criterion adds to twice the negative log-likelihood for so many areas
   */
  public static Partition apply(Partition partition, IntToDoubleFunction charge) {
    int size = partition.areas.size;
    if (size == 1 || size > MAX_AREAS) {
      return partition;
    }
    double[] ratios = partition.rateOfArea();
    DMatrixRMaj covariance = information(partition, ratios);
    if (!CommonOps_DDRM.invertSPD(covariance, covariance)) {
      return partition;
    }
    double[] logs = Arrays.stream(ratios).map(Math::log).toArray();
    return partition.merge(new JointMergers(partition.areas, logs, covariance).merge(charge));
  }

  private Components merge(IntToDoubleFunction charge) {
    Components groups = new Components(areas.size);
    while (groups.count() > 1) {
      Cancellation.check();
      int count = groups.count();
      double weakest = Math.max(2, charge.applyAsDouble(count) - charge.applyAsDouble(count - 1));
      int one = -1;
      int other = -1;
      for (int area = 0; area < areas.size; area++) {
        for (int edge = areas.first[area]; edge < areas.first[area + 1]; edge++) {
          int next = areas.target[edge];
          if (groups.root(area) != groups.root(next) && squaredScore(area, next) < weakest) {
            weakest = squaredScore(area, next);
            one = area;
            other = next;
          }
        }
      }
      if (one < 0) {
        break;
      }
      equate(one, other);
      groups.join(one, other);
    }
    return groups;
  }

  /** Is infinite or NaN beside an area without cases, which is so left to the polish. */
  private double squaredScore(int one, int other) {
    double step = logRatio[one] - logRatio[other];
    return step * step / Math.abs(variance(one, other));
  }

  private double variance(int one, int other) {
    return covariance.get(one, one) + covariance.get(other, other) - 2 * covariance.get(one, other);
  }

  /** Conditions the estimates on d(one) = d(other), as for a multivariate normal variable. */
  private void equate(int one, int other) {
    double variance = variance(one, other);
    double step = logRatio[one] - logRatio[other];
    double[] shared = new double[areas.size];
    Arrays.setAll(shared, area -> covariance.get(area, one) - covariance.get(area, other));
    for (int i = 0; i < shared.length; i++) {
      logRatio[i] -= shared[i] * step / variance;
      for (int k = 0; k < shared.length; k++) {
        covariance.add(i, k, -shared[i] * shared[k] / variance);
      }
    }
  }

  /**
   * The information on the areas' log ratios, and after them on the effects of the shorter axis.
   * The effects of the longer axis are eliminated: each of its lines, with fitted cases m by
   * parameter and M in all, takes m m' / M away.
   */
  private static DMatrixRMaj information(Partition partition, double[] ratios) {
    Grid grid = partition.grid();
    int columns = grid.columnCount();
    boolean byRow = columns <= grid.rowCount();
    int across = byRow ? columns : grid.rowCount();
    int size = ratios.length + across;
    DMatrixRMaj information = new DMatrixRMaj(size, size);
    for (int line = 0; line < grid.size() / across; line++) {
      double[] fitted = new double[size];
      double total = 0;
      for (int i = 0; i < across; i++) {
        int cell = byRow ? line * columns + i : i * columns + line;
        if (grid.hasData(cell)) {
          int area = partition.areaOf(cell);
          double cases = grid.personYears(cell) * ratios[area];
          fitted[area] += cases;
          fitted[ratios.length + i] += cases;
          total += cases;
          information.add(area, ratios.length + i, cases);
          information.add(ratios.length + i, area, cases);
        }
      }
      for (int i = 0; i < size; i++) {
        information.add(i, i, fitted[i] * (1 + REGULARISATION));
        for (int k = 0; k < size && fitted[i] > 0; k++) {
          information.add(i, k, -fitted[i] * (fitted[k] / total));
        }
      }
    }
    for (int i = 0; i < size; i++) {
      information.add(i, i, information.get(i, i) > 0 ? 0 : 1);
    }
    return information;
  }
}
