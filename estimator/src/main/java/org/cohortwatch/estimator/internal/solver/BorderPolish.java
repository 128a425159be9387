package org.cohortwatch.estimator.internal.solver;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Improves the areas of an adaptive ridge, which can close a border but never move one. In turns,
 * borders are shifted and straightened, and neighbours are merged where that lowers the criterion.
 */
public final class BorderPolish {

  /**
   * The log-likelihood that one cell's length of border must earn. The criteria charge nothing for
   * a ragged border; below about 1.5, borders wander to take in the noise, and above 3 true
   * diagonal ones turn into steps.
   */
  private static final double BORDER_PRICE = 2.5;

  /** An area needs this many cases to stand above a neighbour, however little its exposure. */
  private static final double MIN_CASES_OF_PEAK = 3;

  /**
   * A peak of fewer cases must earn a surcharge. The last few people at risk often have their
   * events soon after entering a cell, which looks like a tenfold rate on next to no exposure.
   */
  private static final double FEW_CASES = 10;

  private static final double SURCHARGE_ON_FEW_CASES = 20;

  /** A merger is put off if others have made it worse by this much since it was ranked. */
  private static final double STALE = 0.5;

  private static final int MAX_ROUNDS = 20;

  private final IntToDoubleFunction charge;
  private final double minStep;

  /**
   * Prepares the polish of one search.
   *
   * @param charge what the criterion adds to twice the negative log-likelihood for so many areas
   * @param minStep neighbours whose rates differ by a smaller ratio are merged, however sure it is
   */
  public BorderPolish(IntToDoubleFunction charge, double minStep) {
    this.minStep = minStep;
    this.charge = charge;
  }

  @SuppressWarnings("ReferenceEquality")
  public Partition apply(Partition start) {
    Partition partition = start;
    for (int round = 0; round < MAX_ROUNDS && partition.areas.size > 1; round++) {
      Cancellation.check();
      Partition before = partition;
      partition = merge(BorderShift.sweep(partition, borderPrice(partition)));
      if (partition == before) {
        break;
      }
    }
    return partition;
  }

  /** In one dimension a border cannot be ragged: it costs what the area that it adds costs. */
  private double borderPrice(Partition partition) {
    Lattice lattice = partition.lattice;
    if (lattice.grid.rowCount() == 1) {
      return areaPrice(partition) / lattice.lengths.betweenColumns[0];
    }
    return lattice.grid.columnCount() == 1
        ? areaPrice(partition) / lattice.lengths.betweenRows[0]
        : BORDER_PRICE;
  }

  /** What the criterion asks of the last area, in log-likelihood; never less than AIC does. */
  private double areaPrice(Partition partition) {
    int segments = partition.segments();
    return Math.max(1, (charge.applyAsDouble(segments) - charge.applyAsDouble(segments - 1)) / 2);
  }

  private Partition merge(Partition start) {
    Partition partition = start;
    while (true) {
      Cancellation.check();
      Components groups = new Mergers(partition, areaPrice(partition), minStep).make();
      if (groups.count() == partition.areas.size) {
        return partition;
      }
      partition = partition.merge(groups);
    }
  }

  /** One pass over the borders, from the one whose removal loses the least. */
  private static final class Mergers {

    private final Graph areas;
    private final double price;
    private final double minStep;
    private final double[] cases;
    private final double[] personYears;

    /** Unweighted, as they are published. */
    private final double[] countedCases;

    private final double[] countedYears;

    Mergers(Partition partition, double price, double minStep) {
      this.areas = partition.areas;
      this.minStep = minStep;
      Graph counts = partition.counts();
      countedCases = counts.cases.clone();
      countedYears = counts.personYears.clone();
      this.price = price;
      cases = areas.cases.clone();
      personYears = areas.personYears.clone();
    }

    Components make() {
      Components groups = new Components(areas.size);
      for (Merger merger : ranked()) {
        int low = Math.min(groups.root(merger.one), groups.root(merger.other));
        int high = Math.max(groups.root(merger.one), groups.root(merger.other));
        if (low != high && loss(low, high) <= merger.loss + STALE && isDue(low, high)) {
          groups.join(low, high);
          cases[high] += cases[low];
          personYears[high] += personYears[low];
          countedCases[high] += countedCases[low];
          countedYears[high] += countedYears[low];
        }
      }
      return groups;
    }

    private List<Merger> ranked() {
      List<Merger> mergers = new ArrayList<>();
      for (int area = 0; area < areas.size; area++) {
        for (int edge = areas.first[area]; edge < areas.first[area + 1]; edge++) {
          int other = areas.target[edge];
          if (isDue(area, other)) {
            mergers.add(new Merger(area, other, loss(area, other)));
          }
        }
      }
      mergers.sort(Comparator.comparingDouble(Merger::loss));
      return mergers;
    }

    private boolean isDue(int one, int other) {
      double mine = countedCases[one] * countedYears[other];
      double theirs = countedCases[other] * countedYears[one];
      double peakCases = countedCases[mine > theirs ? one : other];
      double surcharge = peakCases < FEW_CASES ? SURCHARGE_ON_FEW_CASES : 0;
      return peakCases < MIN_CASES_OF_PEAK
          || Math.max(mine, theirs) < minStep * Math.min(mine, theirs)
          || loss(one, other) < price + surcharge;
    }

    private double loss(int one, int other) {
      return Partition.loss(cases[one] + cases[other], personYears[one] + personYears[other])
          - Partition.loss(cases[one], personYears[one])
          - Partition.loss(cases[other], personYears[other]);
    }
  }

  private record Merger(int one, int other, double loss) {}
}
