package org.cohortwatch.estimator.fit;

import java.util.Optional;
import java.util.function.Function;
import org.cohortwatch.estimator.internal.solver.JointFit;
import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.internal.solver.Partition;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * One search for the segments of an interaction. Two steps take turns until the criterion stops
 * falling: the cases are segmented over what the main effects expect, as in the excess view, and
 * the main effects are fitted again beside those segments.
 */
final class InteractionSearch {

  private static final int MAX_ROUNDS = 8;

  /** A round must lower the criterion by this much. */
  private static final double LEAST_GAIN = 1;

  /** The segments of one round, over the main effects that were fitted beside them. */
  private record Round(JointFit joint, Segmentation segmentation) {}

  private final Grid grid;
  private final Lattice lattice;
  private final EstimatorSettings settings;
  private final SegmentRules rules;
  private int solves;

  InteractionSearch(Lattice lattice, EstimatorSettings settings, SegmentRules rules) {
    this.grid = lattice.counts();
    this.lattice = lattice;
    this.settings = settings.on(new CountSample(grid));
    this.rules = rules;
  }

  Interaction cold() {
    JointFit none = JointFit.of(grid, new int[grid.size()]);
    return improve(none, SegmentSearch::cold);
  }

  Interaction warm(WarmStart start) {
    Optional<EarlierSegments> carried = searchOver(grid).carry(start);
    if (carried.isEmpty()) {
      return cold();
    }
    JointFit old = JointFit.of(grid, carried.get().segmentOfCell());
    return improve(old, search -> search.warm(start, SegmentSearch.THAWED_WEIGHT));
  }

  private Interaction improve(JointFit start, Function<SegmentSearch, Segmentation> firstSearch) {
    Round best = round(start.expected(), firstSearch);
    // If the search kept the segments that it started from, another would find the same.
    boolean settled =
        best.joint.expected().equals(start.expected())
            || SegmentRules.isNoPenalty(best.segmentation.penalty());
    for (int count = 1; count < MAX_ROUNDS && !settled; count++) {
      Segmentation earlier = best.segmentation;
      Round next = round(best.joint.expectedWithFewestBorders(), search -> search.again(earlier));
      settled = next.segmentation.criterionValue() > earlier.criterionValue() - LEAST_GAIN;
      best = settled ? best : next;
    }
    return new Interaction(grid, best.segmentation.withSolves(solves));
  }

  /** Segments the cases over some expected ones, and fits the main effects beside the segments. */
  private Round round(Grid expected, Function<SegmentSearch, Segmentation> search) {
    Segmentation found = search.apply(searchOver(expected));
    solves += found.solves();
    int[] segments = found.segmentOfCell();
    JointFit joint = JointFit.of(grid, segments);
    if (found.solves() > 0 && rules.polishes(found.penalty())) {
      Partition kept = searchOver(joint.expected()).withoutNeedlessBorders(found);
      if (kept.segments() < found.segmentCount()) {
        segments = kept.segmentOfCell();
        joint = JointFit.of(grid, segments);
      }
    }
    // On the scale of the whole model's likelihood, rounds and fits can be compared.
    ChosenPenalty path = found.choice().withLossAdded(lossOfMainEffects(expected));
    double addedLoss = lossOfMainEffects(joint.expected());
    return new Round(
        joint, searchOver(joint.expected()).restate(segments, path, addedLoss, found.warm()));
  }

  /** What a likelihood of ratios lacks of that of rates: the sum of -O log(expected / R). */
  private double lossOfMainEffects(Grid expected) {
    double loss = 0;
    for (int cell = 0; cell < grid.size(); cell++) {
      if (expected.cases(cell) > 0) {
        loss -=
            lattice.grid().cases(cell)
                * Math.log(expected.personYears(cell) / grid.personYears(cell));
      }
    }
    return loss;
  }

  private SegmentSearch searchOver(Grid expected) {
    return new SegmentSearch(new CountSample(expected), lattice.with(expected), settings, rules);
  }
}
