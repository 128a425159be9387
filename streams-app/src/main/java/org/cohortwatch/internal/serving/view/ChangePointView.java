package org.cohortwatch.internal.serving.view;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.avro.Axis;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.View;
import org.jspecify.annotations.Nullable;

/**
 * A change point, with no more of its segments' rates than the surface shows.
 *
 * @param rank 1 for the most important of its view; the importance itself is a count in disguise
 * @param fitsLasted the fits that it has been in, up to the stratum's latest
 */
public record ChangePointView(
    String id,
    View view,
    Axis axis,
    double at,
    double spread,
    @Nullable Axis spanAxis,
    @Nullable Double spanFrom,
    @Nullable Double spanTo,
    String segmentBefore,
    String segmentAfter,
    @Nullable Double rateBefore,
    @Nullable Double rateAfter,
    @Nullable Double ratio,
    @Nullable Double ratioLower,
    @Nullable Double ratioUpper,
    int rank,
    @Nullable Long fitsLasted,
    @Nullable Double stability) {

  /** Release 1.0 wrote no importance; its change points go by stability, and then by length. */
  private static final Comparator<ChangePoint> MOST_IMPORTANT_FIRST =
      Comparator.comparingDouble((ChangePoint p) -> -requireNonNullElse(p.getImportance(), 0.0))
          .thenComparingDouble(p -> -requireNonNullElse(p.getStability(), 0.0))
          .thenComparingDouble(
              p ->
                  requireNonNullElse(p.getSpanFrom(), 0.0) - requireNonNullElse(p.getSpanTo(), 0.0))
          .thenComparing(ChangePoint::getId);

  /** The expected cases of a surface are floats. */
  private static final double SAME_RATIO = 1e-6;

  private record Step(
      @Nullable Double before,
      @Nullable Double after,
      @Nullable Double ratio,
      @Nullable Double lower,
      @Nullable Double upper) {}

  /** Returns the change points in order of view, axis and position. */
  public static List<ChangePointView> of(
      Collection<ChangePoint> points, long latestFit, @Nullable SurfaceView surface, Mask mask) {
    Map<String, SegmentView> segments = new HashMap<>();
    if (surface != null) {
      surface.segments().forEach(segment -> segments.put(segment.id(), segment));
      surface.excessSegments().forEach(segment -> segments.put(segment.id(), segment));
    }
    Map<View, Integer> ranked = new EnumMap<>(View.class);
    List<ChangePointView> views = new ArrayList<>();
    for (ChangePoint point : points.stream().sorted(MOST_IMPORTANT_FIRST).toList()) {
      Step step = mask.isOn() ? shownStep(point, segments) : publishedStep(point);
      views.add(of(point, step, ranked.merge(point.getView(), 1, Integer::sum), latestFit));
    }
    views.sort(
        Comparator.comparing(ChangePointView::view)
            .thenComparing(ChangePointView::axis)
            .thenComparingDouble(ChangePointView::at)
            .thenComparing(ChangePointView::id));
    return List.copyOf(views);
  }

  private static ChangePointView of(ChangePoint point, Step step, int rank, long latestFit) {
    Long firstFit = point.getFirstFit();
    return new ChangePointView(
        point.getId(),
        point.getView(),
        point.getAxis(),
        point.getAt(),
        point.getSpread(),
        point.getSpanAxis(),
        point.getSpanFrom(),
        point.getSpanTo(),
        point.getSegmentBefore(),
        point.getSegmentAfter(),
        step.before(),
        step.after(),
        step.ratio(),
        step.lower(),
        step.upper(),
        rank,
        firstFit == null ? null : Math.max(latestFit, point.getFit()) - firstFit + 1,
        point.getStability());
  }

  private static Step publishedStep(ChangePoint point) {
    return new Step(
        point.getRateBefore(),
        point.getRateAfter(),
        point.getRatio(),
        point.getRatioLower(),
        point.getRatioUpper());
  }

  /**
   * Takes the rates from the masked surface. The topics are read at different speeds, and a segment
   * that the surface does not have yet may be a small one.
   */
  private static Step shownStep(ChangePoint point, Map<String, SegmentView> segments) {
    SegmentView first = segments.get(point.getSegmentBefore());
    SegmentView second = segments.get(point.getSegmentAfter());
    Double before = first == null ? null : first.rate();
    Double after = second == null ? null : second.rate();
    Double published = point.getRatio();
    if (before == null || after == null || published == null || before == 0) {
      return new Step(before, after, null, null, null);
    }
    double ratio = after / before;
    if (Math.abs(ratio - published) <= SAME_RATIO * published
        && isExact(first)
        && isExact(second)) {
      return new Step(before, after, published, point.getRatioLower(), point.getRatioUpper());
    }
    Double lower = point.getRatioLower();
    Double upper = point.getRatioUpper();
    if (lower == null || upper == null || lower == 0) {
      return new Step(before, after, ratio, null, null);
    }
    double factor = Math.exp(Digits.coarse(Math.log(upper / lower) / 2));
    return new Step(before, after, ratio, ratio / factor, ratio * factor);
  }

  private static boolean isExact(@Nullable SegmentView segment) {
    return segment != null && !segment.approximate();
  }
}
