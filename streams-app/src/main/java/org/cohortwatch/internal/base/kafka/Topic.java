package org.cohortwatch.internal.base.kafka;

import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.DeadLetter;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.Release;
import org.cohortwatch.avro.Review;
import org.cohortwatch.avro.Segment;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.avro.Undelivered;

/**
 * One of the public topics. Keys are strings.
 *
 * @param label its name without the prefix
 * @param type the record in its values
 */
public record Topic<T extends SpecificRecordBase>(
    String label, Class<T> type, RetentionPolicy policy) {

  public static final Topic<CaseEvent> CASES =
      new Topic<>("cases", CaseEvent.class, RetentionPolicy.LEDGER);
  public static final Topic<CaseCount> CASE_COUNTS =
      new Topic<>("case-counts", CaseCount.class, RetentionPolicy.LEDGER);
  public static final Topic<Exposure> EXPOSURES =
      new Topic<>("exposures", Exposure.class, RetentionPolicy.LEDGER);
  public static final Topic<FollowUp> FOLLOW_UPS =
      new Topic<>("follow-ups", FollowUp.class, RetentionPolicy.LEDGER);
  public static final Topic<Release> RELEASES =
      new Topic<>("releases", Release.class, RetentionPolicy.HISTORY);

  public static final Topic<Fit> FITS =
      new Topic<>("fits", Fit.class, RetentionPolicy.TABLE_WITH_HISTORY);
  public static final Topic<Segment> SEGMENTS =
      new Topic<>("segments", Segment.class, RetentionPolicy.TABLE);
  public static final Topic<Segment> EXCESS_SEGMENTS =
      new Topic<>("excess-segments", Segment.class, RetentionPolicy.TABLE);
  public static final Topic<ChangePoint> CHANGE_POINTS =
      new Topic<>("change-points", ChangePoint.class, RetentionPolicy.TABLE);
  public static final Topic<Surface> SURFACES =
      new Topic<>("surfaces", Surface.class, RetentionPolicy.TABLE);
  public static final Topic<Alert> ALERTS =
      new Topic<>("alerts", Alert.class, RetentionPolicy.HISTORY);
  public static final Topic<Notice> NOTICES =
      new Topic<>("notices", Notice.class, RetentionPolicy.HISTORY);
  public static final Topic<Trend> TRENDS =
      new Topic<>("trends", Trend.class, RetentionPolicy.TABLE);
  public static final Topic<Undelivered> UNDELIVERED =
      new Topic<>("undelivered", Undelivered.class, RetentionPolicy.HISTORY);
  public static final Topic<DeadLetter> DEAD_LETTERS =
      new Topic<>("dead-letters", DeadLetter.class, RetentionPolicy.EXPIRING);

  /** Neither an input nor an output: the dashboard writes it, and nothing can rebuild it. */
  public static final Topic<Review> REVIEWS =
      new Topic<>("reviews", Review.class, RetentionPolicy.HISTORY);

  public static final List<Topic<?>> INPUTS =
      List.of(CASES, CASE_COUNTS, EXPOSURES, FOLLOW_UPS, RELEASES);
  public static final List<Topic<?>> OUTPUTS =
      List.of(
          FITS,
          SEGMENTS,
          EXCESS_SEGMENTS,
          CHANGE_POINTS,
          SURFACES,
          ALERTS,
          NOTICES,
          TRENDS,
          UNDELIVERED,
          DEAD_LETTERS);
  public static final List<Topic<?>> ALL =
      Stream.of(INPUTS, OUTPUTS, List.<Topic<?>>of(REVIEWS)).flatMap(List::stream).toList();

  public boolean isInput() {
    return INPUTS.contains(this);
  }

  /** Whether a record, with its key, is about one person. */
  public boolean isPersonal() {
    return equals(CASES) || equals(FOLLOW_UPS);
  }

  @Override
  public String toString() {
    return label;
  }
}
