package org.cohortwatch.estimator.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The penalty that a criterion chose from a path.
 *
 * @param lowEnough whether it is known that no lower penalty has more to offer
 */
record ChosenPenalty(
    EstimatorSettings settings,
    List<PathPoint> path,
    PathPoint best,
    boolean lowEnough,
    int solves) {

  /** Returns the same path with a constant added to each negative log-likelihood. */
  ChosenPenalty withLossAdded(double loss) {
    UnaryOperator<PathPoint> add =
        point -> point.withFit(point.parameters(), point.negativeLogLikelihood() + loss);
    return new ChosenPenalty(
        settings, path.stream().map(add).toList(), add.apply(best), lowEnough, solves);
  }

  /** Returns the same path with another fit at the chosen penalty. */
  ChosenPenalty withBest(PathPoint other) {
    List<PathPoint> points =
        path.stream().map(point -> point.penalty() == best.penalty() ? other : point).toList();
    return new ChosenPenalty(settings, points, other, lowEnough, solves);
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!best.converged()) {
      warnings.add("The fit did not converge: it stopped at its iteration limit.");
    }
    Penalties range = settings.penalties();
    if (range.count() > 1 && best.penalty() == range.get(0) && !lowEnough) {
      warnings.add(atEnd("lowest", "lower"));
    }
    // Once the surface is flat, no higher penalty can give anything else.
    if (range.count() > 1
        && best.penalty() == range.get(range.count() - 1)
        && best.segments() > 1) {
      warnings.add(atEnd("highest", "higher"));
    }
    return warnings;
  }

  private String atEnd(String end, String further) {
    return "The best penalty is the %s of %s; a %s one may fit better."
        .formatted(end, settings.penalties(), further);
  }
}
