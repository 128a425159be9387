package org.cohortwatch.estimator.fit;

import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.cohortwatch.estimator.fit.PenaltyWalk.Stop;
import org.cohortwatch.estimator.internal.solver.Partition;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/** Records the path of a walk, and keeps its best stop: the first of equally good ones. */
final class PenaltySelection implements Consumer<Stop> {

  private final EstimatorSettings settings;
  private final IntToDoubleFunction validation;
  private final SortedMap<Integer, PathPoint> path = new TreeMap<>();
  private @Nullable Stop best;
  private boolean lowEnough;
  private int solves;

  PenaltySelection(EstimatorSettings settings) {
    this(settings, index -> Double.NaN);
  }

  PenaltySelection(EstimatorSettings settings, IntToDoubleFunction validation) {
    this.settings = settings;
    this.validation = validation;
  }

  @Override
  public void accept(Stop stop) {
    PathPoint point = score(stop);
    if (best == null || point.isBetterThan(point(best))) {
      best = stop;
    }
    Grid grid = stop.partition().grid();
    lowEnough |=
        stop.overfitted() || point.segments() == grid.cellsWithData() || grid.totalCases() == 0;
    path.put(stop.index(), point);
  }

  /**
   * Chooses a stop unless the best so far beats it by more than the cost of some segments. It then
   * stands on the path for its penalty.
   */
  void prefer(Stop stop, double segments) {
    PathPoint point = score(stop);
    double margin =
        segments * settings.scoring(stop.partition().grid()).perSegment(point.segments());
    if (point.criterionValue() <= point(best()).criterionValue() + margin) {
      best = stop;
      path.put(stop.index(), point);
    }
  }

  Stop best() {
    return Objects.requireNonNull(best);
  }

  /** Tells whether some penalty was so low that no lower one has more to offer. */
  boolean lowEnough() {
    return lowEnough;
  }

  void count(int moreSolves) {
    solves += moreSolves;
  }

  ChosenPenalty choice() {
    return new ChosenPenalty(
        settings, List.copyOf(path.values()), point(best()), lowEnough, solves);
  }

  private PathPoint score(Stop stop) {
    Partition partition = stop.partition();
    return new PathPoint(
        settings.penalties().get(stop.index()),
        partition.segments(),
        partition.negativeLogLikelihood(),
        validation.applyAsDouble(stop.index()),
        stop.converged(),
        settings.scoring(partition.grid()));
  }

  private PathPoint point(Stop stop) {
    return Objects.requireNonNull(path.get(stop.index()));
  }
}
