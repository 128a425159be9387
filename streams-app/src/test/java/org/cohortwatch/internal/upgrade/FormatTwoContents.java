package org.cohortwatch.internal.upgrade;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.FindingType;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.Release;
import org.cohortwatch.avro.Review;
import org.cohortwatch.avro.ReviewState;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.Records;
import org.cohortwatch.internal.testing.Sender;

/** What format 2 stores beside the {@link Contents} of every frozen folder. It is all made up. */
public final class FormatTwoContents {

  /** Two cases whose keys were each sent to both partitions, and one key that was withdrawn. */
  static final String MISPLACED = "misplaced";

  /** A table with an open notice, which has been reviewed. */
  static final String SCREENED = "screened";

  static final int CLOSED_YEAR = 1999;
  static final String NOTE = "A programme began.";

  private FormatTwoContents() {}

  /** Returns once all of it is stored and published. */
  public static void fill(AllInOne monitor) {
    Sender sender = monitor.sender();
    sender.send(Topic.EXPOSURES, MISPLACED, Records.exposure(MISPLACED, 40, 5, 2000, 1000));
    CaseEvent event = new CaseEvent(MISPLACED, LocalDate.of(1958, 1, 1), LocalDate.of(2000, 6, 1));
    for (int key = 0; key < 3; key++) {
      monitor.sendCaseTo(0, MISPLACED + key, event);
      monitor.sendCaseTo(1, MISPLACED + key, event);
    }
    monitor.awaitFit(MISPLACED, "each key once", fit -> fit.getCases() == 3);
    monitor.sendCaseTo(0, MISPLACED + 2, null);
    monitor.awaitFit(MISPLACED, "one withdrawn", fit -> fit.getCases() == 2);

    for (int year = 1985; year <= CLOSED_YEAR; year++) {
      sendYear(sender, year);
    }
    release(monitor, CLOSED_YEAR);
    Notice notice = notices(monitor).get(0);
    sender.send(Topic.REVIEWS, "frozen", reviewOf(notice));
    sender.flush();
  }

  static List<Notice> notices(AllInOne monitor) {
    return monitor.read(Topic.NOTICES).stream()
        .map(entry -> (Notice) entry.value())
        .filter(notice -> notice.getStratum().equals(SCREENED))
        .toList();
  }

  /** One rate, doubled at five ages from the last closed year on. */
  static void sendYear(Sender sender, int year) {
    for (int age = 50; age < 70; age++) {
      double cases = year >= CLOSED_YEAR && age >= 58 && age < 63 ? 400 : 200;
      String key = Records.blockKey(SCREENED, age, year);
      sender.send(Topic.CASE_COUNTS, key, Records.count(SCREENED, age, year, cases));
      sender.send(Topic.EXPOSURES, key, Records.exposure(SCREENED, age, 1, year, 100_000));
    }
  }

  /** Closes a year, and waits for a look that leaves the notice open. */
  static void release(AllInOne monitor, int year) {
    monitor.sender().flush();
    double cases = 4000.0 * (year - 1984) + 1000.0 * (year - CLOSED_YEAR + 1);
    monitor.sender().send(Topic.RELEASES, SCREENED, new Release(SCREENED, year, null, cases, null));
    monitor.awaitFit(
        SCREENED,
        "its notice",
        fit -> Objects.equals(fit.getClosedThroughYear(), year) && fit.getOpenNotices() == 1);
  }

  private static Review reviewOf(Notice notice) {
    return Review.newBuilder()
        .setStratum(SCREENED)
        .setFindingId(notice.getId())
        .setFindingType(FindingType.NOTICE)
        .setRaisedAt(notice.getEmittedAt())
        .setSequence(notice.getSequence())
        .setThroughYear(notice.getThroughYear())
        .setSpanFrom(notice.getAgeFrom())
        .setSpanTo(notice.getAgeTo())
        .setSinceYear(notice.getSinceYear())
        .setExcess(true)
        .setActive(true)
        .setState(ReviewState.EXPLAINED)
        .setNote(NOTE)
        .setReviewer("Duty desk")
        .setReviewedAt(notice.getEmittedAt())
        .build();
  }
}
