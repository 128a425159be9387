package org.cohortwatch.estimator.internal.step;

import java.util.List;
import java.util.Map;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.WarmStart;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.internal.track.Tracking;
import org.jspecify.annotations.Nullable;

/**
 * The two segmentations of a stratum: of its rate, and of observed over expected.
 *
 * @param smoothPenalty where the search for the smooth surface starts; null before the first
 * @param path the penalties of the search that found the rate's segments
 * @param searched the data of that search; null if they are not known, as in format 1
 */
public record Views(
    View rate,
    View excess,
    @Nullable Double smoothPenalty,
    List<Tried> path,
    @Nullable SearchedData searched) {

  /** One penalty of a search, and what came of it. */
  public record Tried(double penalty, int segments, double criterionValue) {}

  /** One segmentation: what was published of it, and where its next fit starts. */
  public record View(Tracking tracking, @Nullable WarmStart start) {

    static View of(TrackedFit fit) {
      return new View(fit.tracking(), fit.segmentation().warmStart());
    }

    View emptied() {
      return new View(tracking.emptied(), null);
    }
  }

  static Views initial() {
    View none = new View(Tracking.initial(), null);
    return new Views(none, none, null, List.of(), null);
  }

  /**
   * Returns the views after a refit. One that found its data unchanged, or nearly so, made no
   * search, and so the path stays.
   */
  Views next(TrackedFit nextRate, View nextExcess, @Nullable Double nextSmoothPenalty) {
    Segmentation fit = nextRate.segmentation();
    List<Tried> nextPath =
        fit.warm() && fit.solves() == 0
            ? path
            : fit.path().stream()
                .map(point -> new Tried(point.penalty(), point.segments(), point.criterionValue()))
                .toList();
    boolean hasExcess = nextExcess.start() != null;
    return new Views(
        View.of(nextRate), nextExcess, nextSmoothPenalty, nextPath, hasExcess ? searched : null);
  }

  Views withSearched(SearchedData data) {
    return new Views(rate, excess, smoothPenalty, path, data);
  }

  Views emptied() {
    return new Views(rate.emptied(), excess.emptied(), null, List.of(), null);
  }

  Views withStabilities(Map<Integer, Double> shares, long fit) {
    return new Views(
        new View(rate.tracking.withStabilities(shares, fit), rate.start),
        new View(excess.tracking.withStabilities(shares, fit), excess.start),
        smoothPenalty,
        path,
        searched);
  }
}
