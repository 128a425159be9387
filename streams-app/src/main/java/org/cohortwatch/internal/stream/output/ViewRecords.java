package org.cohortwatch.internal.stream.output;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortwatch.avro.Axis;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Segment;
import org.cohortwatch.avro.View;
import org.cohortwatch.estimator.internal.track.BorderCourse;
import org.cohortwatch.estimator.internal.track.CellRectangle;
import org.cohortwatch.estimator.internal.track.StepSize;
import org.cohortwatch.estimator.internal.track.TrackedChangePoint;
import org.cohortwatch.estimator.internal.track.TrackedSegment;
import org.cohortwatch.estimator.internal.track.Tracking;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.internal.base.kafka.Topic;

/** The segments and change points of one view, between two fits. */
record ViewRecords(String stratum, View view, Tracking before, Tracking after) {

  static String changePointId(String stratum, int number) {
    return stratum + "/c" + number;
  }

  /** Returns the records that changed in a fit, and tombstones for those that went. */
  List<TopicUpdate> updates(long fit) {
    Topic<Segment> topic = view == View.RATE ? Topic.SEGMENTS : Topic.EXCESS_SEGMENTS;
    return Stream.of(
            gone(before.changePoints(), after.changePoints(), TrackedChangePoint::number)
                .map(
                    number ->
                        new TopicUpdate(Topic.CHANGE_POINTS, changePointId(stratum, number), null)),
            gone(before.segments(), after.segments(), TrackedSegment::number)
                .map(number -> new TopicUpdate(topic, segmentId(number), null)),
            after.segments().stream()
                .filter(segment -> segment.fit() == fit)
                .map(this::record)
                .map(record -> new TopicUpdate(topic, record.getId(), record)),
            after.changePoints().stream()
                .filter(point -> point.fit() == fit)
                .map(this::record)
                .map(record -> new TopicUpdate(Topic.CHANGE_POINTS, record.getId(), record)))
        .flatMap(Function.identity())
        .toList();
  }

  Stream<ChangePoint> changePoints() {
    return after.changePoints().stream().map(this::record);
  }

  private static <T> Stream<Integer> gone(List<T> old, List<T> kept, Function<T, Integer> number) {
    Set<Integer> numbers = kept.stream().map(number).collect(Collectors.toSet());
    return old.stream().map(number).filter(each -> !numbers.contains(each));
  }

  private String segmentId(int number) {
    return stratum + (view == View.RATE ? "/s" : "/x") + number;
  }

  private Segment record(TrackedSegment segment) {
    Plane plane = Plane.named(after.plane());
    return new Segment(
        segmentId(segment.number()),
        stratum,
        segment.fit(),
        segment.cases(),
        segment.personYears(),
        segment.rate(),
        segment.lower(),
        segment.upper(),
        segment.cellCount(),
        segment.cells().stream().map(cells -> record(cells, plane)).toList());
  }

  private static org.cohortwatch.avro.Rectangle record(CellRectangle cells, Plane plane) {
    org.cohortwatch.avro.Rectangle record = new org.cohortwatch.avro.Rectangle();
    if (plane.columns() == Dimension.AGE) {
      record.setAgeFrom(cells.columnFrom());
      record.setAgeTo(cells.columnTo());
    } else {
      record.setPeriodFrom(cells.columnFrom());
      record.setPeriodTo(cells.columnTo());
    }
    if (plane.rows() == Dimension.PERIOD) {
      record.setPeriodFrom(cells.rowFrom());
      record.setPeriodTo(cells.rowTo());
    } else if (plane.rows() == Dimension.COHORT) {
      record.setCohortFrom(cells.rowFrom());
      record.setCohortTo(cells.rowTo());
    }
    return record;
  }

  private ChangePoint record(TrackedChangePoint point) {
    BorderCourse course = point.course();
    Dimension along = course.spanAxis();
    StepSize size = point.size();
    return new ChangePoint(
        changePointId(stratum, point.number()),
        stratum,
        point.fit(),
        view,
        Axis.valueOf(course.axis().name()),
        course.at(),
        course.spread(),
        along == null ? null : Axis.valueOf(along.name()),
        along == null ? null : course.spanFrom(),
        along == null ? null : course.spanTo(),
        segmentId(point.before()),
        segmentId(point.after()),
        point.rateBefore(),
        point.rateAfter(),
        point.stability(),
        point.ratio(),
        size == null ? null : size.lower(),
        size == null ? null : size.upper(),
        size == null ? null : size.importance(),
        point.firstFit(),
        point.fitsLasted());
  }
}
