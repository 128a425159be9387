package org.cohortwatch.estimator.fit;

import java.util.function.Consumer;
import org.cohortwatch.estimator.internal.solver.AdaptiveRidge;
import org.cohortwatch.estimator.internal.solver.AdaptiveRidge.Precision;
import org.cohortwatch.estimator.internal.solver.BorderPolish;
import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.internal.solver.Partition;

/** Finds the segments at one rising penalty after another, in either {@link Search}. */
final class PenaltyWalk {

  /**
   * The polished search starts afresh whenever the penalty has grown by this factor. The penalties
   * between continue from the one below, which costs next to nothing.
   */
  private static final double RESTART_FACTOR = 1.7;

  /**
   * The segments at one penalty.
   *
   * @param overfitted whether the polish removed half of the areas or more, so that a lower penalty
   *     would only give it more to remove
   */
  record Stop(int index, Partition partition, boolean converged, boolean overfitted) {

    Stop with(Partition other) {
      return new Stop(index, other, converged, overfitted);
    }
  }

  private final Penalties penalties;
  private final SegmentRules rules;
  private final AdaptiveRidge ridge;
  private final BorderPolish polish;
  private Runnable restart;

  PenaltyWalk(Lattice lattice, EstimatorSettings settings, SegmentRules rules) {
    penalties = settings.penalties();
    this.rules = rules;
    ridge =
        new AdaptiveRidge(
            lattice, rules.exponent(), rules.polished() ? Precision.ROUGH : Precision.EXACT);
    polish = new BorderPolish(settings.scoring(lattice.grid())::charge, rules.minStep());
    restart = ridge::restart;
  }

  /** Starts from the weights of earlier rates, up to a cap, in place of weights of 1. */
  void startFrom(double[] logRateOfCell, double maxWeight) {
    restart = () -> ridge.restart(logRateOfCell, maxWeight);
  }

  void all(Consumer<Stop> visitor) {
    between(0, penalties.count(), visitor);
  }

  /** Visits the penalties whose index is in [from, to). */
  void between(int from, int to, Consumer<Stop> visitor) {
    int stride = stride();
    Stop last = null;
    boolean flat = false;
    for (int index = from; index < to; index++) {
      boolean fresh = index == from || (rules.polished() && !flat && (index - from) % stride == 0);
      if (fresh) {
        restart.run();
      }
      int before = ridge.areas();
      boolean converged = ridge.fit(penalties.get(index));
      last =
          last == null || fresh || ridge.areas() < before
              ? finish(index, converged)
              : new Stop(index, last.partition, converged, last.overfitted);
      flat |= fresh && ridge.areas() == 1;
      visitor.accept(last);
    }
  }

  Partition polish(Partition partition) {
    return polish.apply(partition);
  }

  /** The number of penalties from one fresh start to the next. */
  int stride() {
    int stride = 1;
    while (stride < penalties.count()
        && penalties.get(stride) < RESTART_FACTOR * penalties.get(0)) {
      stride++;
    }
    return stride;
  }

  int solves() {
    return ridge.solves();
  }

  private Stop finish(int index, boolean converged) {
    Partition found = ridge.partition();
    Partition kept = rules.polishes(penalties.get(index)) ? polish.apply(found) : found;
    return new Stop(index, kept, converged, found.segments() >= 2 * kept.segments());
  }
}
