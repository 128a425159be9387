package org.cohortwatch.estimator.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.cohortwatch.estimator.fit.Segment;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/**
 * A segmentation whose segments and change points carry on the numbers of the fit before. What did
 * not change keeps its earlier record, and so the number of the fit in which it last did.
 */
public final class TrackedFit {

  private final Segmentation segmentation;
  private final long fit;
  private final List<Border> borders;
  private final List<TrackedSegment> segments = new ArrayList<>();
  private final List<TrackedChangePoint> changePoints = new ArrayList<>();
  private int lastSegment;
  private int lastChangePoint;

  private TrackedFit(Tracking earlier, Segmentation segmentation, long fit) {
    this.segmentation = segmentation;
    this.fit = fit;
    this.borders = Border.of(segmentation);
    this.lastSegment = earlier.lastSegment();
    this.lastChangePoint = earlier.lastChangePoint();
    followSegments(earlier.segments());
    followChangePoints(earlier.changePoints());
  }

  /** Follows an earlier view, or {@link Tracking#initial}, into the fit with a given number. */
  public static TrackedFit after(Tracking earlier, Segmentation segmentation, long fit) {
    boolean samePlane = earlier.plane().equals(segmentation.grid().plane().toString());
    return new TrackedFit(samePlane ? earlier : earlier.emptied(), segmentation, fit);
  }

  public Segmentation segmentation() {
    return segmentation;
  }

  /** Returns the new view. Its segments are in the segmentation's order. */
  public Tracking tracking() {
    String plane = segmentation.grid().plane().toString();
    return new Tracking(plane, segments, changePoints, lastSegment, lastChangePoint);
  }

  /** Returns the number of each cell's segment, or 0 where there is no data. */
  public int[] segmentNumbers() {
    int[] numbers = new int[segmentation.grid().size()];
    Arrays.setAll(
        numbers,
        cell -> {
          int index = segmentation.segmentOf(cell);
          return index < 0 ? 0 : segments.get(index).number();
        });
    return numbers;
  }

  /**
   * Returns each change point's stability, by number: the mean along its border of the share of
   * bootstrap samples that have a border there, or one cell to either side.
   */
  public Map<Integer, Double> stabilities(ToDoubleBiFunction<Integer, Integer> share) {
    Map<Integer, Double> stabilities = new HashMap<>();
    for (int index = 0; index < borders.size(); index++) {
      stabilities.put(
          changePoints.get(index).number(),
          Border.mean(
              borders.get(index).edges(),
              edge ->
                  share.applyAsDouble(
                      behind(edge.lowCell(), edge.highCell()),
                      behind(edge.highCell(), edge.lowCell()))));
    }
    return stabilities;
  }

  /** The next cell away from the one across a border, unless that leaves the segment. */
  private int behind(int cell, int across) {
    Grid grid = segmentation.grid();
    int width = grid.columnCount();
    boolean inRow = cell / width == across / width;
    int next = cell + Integer.signum(cell - across) * (inRow ? 1 : width);
    boolean onGrid = next >= 0 && next < grid.size() && (!inRow || next / width == cell / width);
    return onGrid && segmentation.segmentOf(next) == segmentation.segmentOf(cell) ? next : cell;
  }

  private void followSegments(List<TrackedSegment> earlier) {
    @Nullable TrackedSegment[] matches = SegmentMatcher.match(earlier, segmentation);
    List<List<CellRectangle>> covers = CellRectangle.cover(segmentation);
    for (int index = 0; index < matches.length; index++) {
      Segment segment = segmentation.segments().get(index);
      TrackedSegment match = matches[index];
      if (match != null
          && match.cases() == segment.cases()
          && match.personYears() == segment.personYears()
          && match.dispersion() == segment.dispersion()
          && match.cellCount() == segment.cellCount()
          && match.cells().equals(covers.get(index))) {
        segments.add(match);
      } else {
        segments.add(
            new TrackedSegment(
                match == null ? ++lastSegment : match.number(),
                fit,
                segment.cases(),
                segment.personYears(),
                segment.lower(),
                segment.upper(),
                segment.dispersion(),
                segment.cellCount(),
                covers.get(index)));
      }
    }
  }

  /**
   * A border continues the one between the same two segments. Failing that, it continues one that
   * lay in the same place and is left over, as when the segment on one side is replaced.
   */
  private void followChangePoints(List<TrackedChangePoint> earlier) {
    Map<Long, TrackedChangePoint> left = new LinkedHashMap<>();
    earlier.forEach(point -> left.put(Border.pair(point.before(), point.after()), point));
    @Nullable TrackedChangePoint[] matches = new TrackedChangePoint[borders.size()];
    for (int index = 0; index < matches.length; index++) {
      Border border = borders.get(index);
      matches[index] =
          left.remove(
              Border.pair(
                  segments.get(border.before()).number(), segments.get(border.after()).number()));
    }
    double cellWidth = cellWidth(segmentation.grid());
    for (int index = 0; index < matches.length; index++) {
      Border border = borders.get(index);
      TrackedChangePoint match = matches[index];
      changePoints.add(
          changePoint(border, match != null ? match : takeSamePlace(left, border, cellWidth)));
    }
  }

  private @Nullable TrackedChangePoint takeSamePlace(
      Map<Long, TrackedChangePoint> left, Border border, double cellWidth) {
    boolean rises = segments.get(border.after()).rate() > segments.get(border.before()).rate();
    for (Map.Entry<Long, TrackedChangePoint> entry : left.entrySet()) {
      TrackedChangePoint point = entry.getValue();
      if (point.course().follows(border.course(), cellWidth)
          && rises == (point.rateAfter() > point.rateBefore())) {
        return left.remove(entry.getKey());
      }
    }
    return null;
  }

  private TrackedChangePoint changePoint(Border border, @Nullable TrackedChangePoint match) {
    TrackedSegment before = segments.get(border.before());
    TrackedSegment after = segments.get(border.after());
    TrackedChangePoint point =
        new TrackedChangePoint(
            match == null ? ++lastChangePoint : match.number(),
            fit,
            match == null ? fit : match.firstFit(),
            border.course(),
            before.number(),
            after.number(),
            before.rate(),
            after.rate(),
            StepSize.between(
                segmentation.segments().get(border.before()),
                segmentation.segments().get(border.after()),
                border.cases(segmentation.grid())),
            match == null ? null : match.stability());
    return match != null && point.changedIn(match.fit(), match.stability()).equals(match)
        ? match
        : point;
  }

  private static double cellWidth(Grid grid) {
    Axis rows = grid.rows();
    return Math.max(meanWidth(grid.columns()), rows == null ? 0 : meanWidth(rows));
  }

  private static double meanWidth(Axis axis) {
    return (axis.cut(axis.size()) - axis.cut(0)) / axis.size();
  }
}
