package org.cohortwatch.estimator.internal.step;

import java.util.List;
import java.util.Map;
import org.cohortwatch.estimator.internal.track.TrackedChangePoint;
import org.cohortwatch.estimator.internal.watch.AlertEvent;
import org.cohortwatch.estimator.internal.watch.AlertStatement;
import org.cohortwatch.estimator.internal.watch.NoticeEvent;
import org.cohortwatch.estimator.lexis.Dimension;
import org.jspecify.annotations.Nullable;

/**
 * One step of a stratum: from one state to the next, with all that there is to publish.
 *
 * @param notWatchedBecause why this step's look could not be made; null if it could, or none was
 *     due
 */
public record Step(
    StratumState before,
    StratumState after,
    FitCoverage coverage,
    Refit refit,
    List<AlertEvent> alerts,
    List<NoticeEvent> notices,
    @Nullable String notWatchedBecause) {

  /** How far, in years, a change point may lie from the end of a band and still border it. */
  private static final double NEAR_YEARS = 2.5;

  /** Returns this step with the stabilities of some change points, by number. */
  public Step withStabilities(Map<Integer, Double> shares) {
    Views views = after.views().withStabilities(shares, after.fit());
    return new Step(
        before,
        new StratumState(
            after.fit(), views, after.watch(), after.closedThroughYear(), after.openYears()),
        coverage,
        refit,
        alerts,
        notices,
        notWatchedBecause);
  }

  /** Returns the numbers of the change points, in either view, where a band starts or ends. */
  public List<Integer> changePointsAround(AlertStatement band) {
    double near = Math.min(NEAR_YEARS, Math.max(1, band.cohorts().width() / 2));
    return List.of(after.views().rate(), after.views().excess()).stream()
        .flatMap(view -> view.tracking().changePoints().stream())
        .filter(point -> point.course().axis() == Dimension.COHORT)
        .filter(point -> borders(point, band, near))
        .map(TrackedChangePoint::number)
        .sorted()
        .toList();
  }

  /** The rate must step the way of the effect into the band, and back on the way out. */
  private static boolean borders(TrackedChangePoint point, AlertStatement band, double near) {
    boolean inwards = (point.rateAfter() > point.rateBefore()) == band.comparison().isRise();
    double end = inwards ? band.cohorts().from() : band.cohorts().to();
    return Math.abs(point.course().at() - end) <= near;
  }
}
