package org.cohortwatch.internal.commands.fit;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cohortwatch.estimator.fit.Interaction;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.internal.track.BorderCourse;
import org.cohortwatch.estimator.internal.track.CellRectangle;
import org.cohortwatch.estimator.internal.track.StepSize;
import org.cohortwatch.estimator.internal.track.TrackedChangePoint;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.internal.track.TrackedSegment;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Span;

/** Writes a stratum's segments and change points. */
final class SegmentFiles {

  private final ResultFolder results;
  private final String stratum;
  private final StratumEstimate estimate;

  private SegmentFiles(ResultFolder results, String stratum, StratumEstimate estimate) {
    this.results = results;
    this.stratum = stratum;
    this.estimate = estimate;
  }

  static void write(
      ResultFolder results, String stratum, StratumEstimate estimate, TrackedFit tracked) {
    SegmentFiles writer = new SegmentFiles(results, stratum, estimate);
    List<TrackedSegment> segments = tracked.tracking().segments();
    if (estimate.rates() instanceof Interaction) {
      double[] personYears = writer.personYears(tracked.segmentation());
      for (int index = 0; index < personYears.length; index++) {
        writer.segmentOfInteraction(segments.get(index), personYears[index]);
      }
    } else {
      segments.forEach(writer::segment);
    }
    List<TrackedChangePoint> points = tracked.tracking().changePoints();
    Map<Integer, Integer> ranks = new HashMap<>();
    points.stream()
        .sorted(Comparator.comparingDouble(point -> -size(point).importance()))
        .forEachOrdered(point -> ranks.put(point.number(), ranks.size() + 1));
    points.forEach(point -> writer.changePoint(point, ranks.getOrDefault(point.number(), 0)));
  }

  private void segment(TrackedSegment segment) {
    results.write(
        ResultFile.SEGMENTS,
        place(segment)
            .add(segment.personYears(), segment.rate(), segment.lower(), segment.upper())
            .add("", "", "", ""));
  }

  /** Such a segment has one ratio to the main effects. Its rate is only the mean of its cells'. */
  private void segmentOfInteraction(TrackedSegment segment, double personYears) {
    double toRate = segment.personYears() / personYears;
    results.write(
        ResultFile.SEGMENTS,
        place(segment)
            .add(personYears, segment.cases() / personYears)
            .add(segment.lower() * toRate, segment.upper() * toRate)
            .add(segment.personYears(), segment.rate(), segment.lower(), segment.upper()));
  }

  private double[] personYears(Segmentation fit) {
    double[] sums = new double[fit.segmentCount()];
    for (int cell = 0; cell < fit.grid().size(); cell++) {
      if (fit.segmentOf(cell) >= 0) {
        sums[fit.segmentOf(cell)] += estimate.grid().personYears(cell);
      }
    }
    return sums;
  }

  /** The spans are the smallest that hold the segment, which need not fill them. */
  private ResultRow place(TrackedSegment segment) {
    Plane plane = estimate.grid().plane();
    Dimension rows = plane.rows();
    Map<Dimension, Span> extent = new EnumMap<>(Dimension.class);
    for (CellRectangle part : segment.cells()) {
      extent.merge(
          plane.columns(), new Span(part.columnFrom(), part.columnTo()), SegmentFiles::hull);
      if (rows != null) {
        extent.merge(rows, new Span(part.rowFrom(), part.rowTo()), SegmentFiles::hull);
      }
    }
    return new ResultRow(stratum)
        .add(segment.number())
        .spans(extent::get)
        .add(segment.cellCount(), segment.cases());
  }

  private void changePoint(TrackedChangePoint point, int rank) {
    BorderCourse course = point.course();
    StepSize size = size(point);
    boolean spans = course.spanAxis() != null;
    results.write(
        ResultFile.CHANGE_POINTS,
        new ResultRow(stratum)
            .add(point.number(), ResultRow.name(course.axis()), course.at(), course.spread())
            .add(ResultRow.name(course.spanAxis()))
            .add(spans ? course.spanFrom() : "", spans ? course.spanTo() : "")
            .add(point.before(), point.after(), point.rateBefore(), point.rateAfter())
            .add(estimate.stabilities().getOrDefault(point.number(), Double.NaN))
            .add(Objects.requireNonNullElse(point.ratio(), Double.NaN), size.lower())
            .add(Objects.requireNonNullElse(size.upper(), Double.NaN), size.importance(), rank));
  }

  /** Only a change point that was stored in format 1 lacks its size. */
  private static StepSize size(TrackedChangePoint point) {
    return Objects.requireNonNull(point.size());
  }

  private static Span hull(Span one, Span other) {
    return new Span(Math.min(one.from(), other.from()), Math.max(one.to(), other.to()));
  }
}
