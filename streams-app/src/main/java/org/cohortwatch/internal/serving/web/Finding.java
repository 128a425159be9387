package org.cohortwatch.internal.serving.web;

import java.time.Instant;
import java.util.Objects;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.FindingType;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.NoticeStatus;
import org.cohortwatch.avro.Review;
import org.cohortwatch.avro.ReviewState;
import org.jspecify.annotations.Nullable;

/**
 * What a review needs to know of an alert or a notice.
 *
 * @param latest its last event
 * @param change its last material event
 */
record Finding(
    FindingType type, String id, String stratum, Instant raisedAt, Event latest, Event change) {

  /** The share of their joint cohorts or ages that two findings of one effect have in common. */
  private static final double SAME_EFFECT = 2.0 / 3;

  /** An event, with the cohorts of an alert or the ages of a notice. */
  record Event(
      int sequence,
      Instant emittedAt,
      int throughYear,
      double from,
      double to,
      @Nullable Integer sinceYear,
      boolean excess,
      boolean active) {}

  static Finding after(@Nullable Finding before, Alert alert) {
    Event event =
        new Event(
            alert.getSequence(),
            alert.getEmittedAt(),
            alert.getThroughYear(),
            alert.getCohortFrom(),
            alert.getCohortTo(),
            alert.getSinceYear(),
            alert.getRateRatio() > 1,
            alert.getStatus() != AlertStatus.WITHDRAWN && alert.getUntilYear() == null);
    return before == null
        ? first(FindingType.ALERT, alert.getId(), alert.getStratum(), event)
        : before.with(event, alert.getMaterial() || alert.getStatus() != AlertStatus.UPDATED);
  }

  static Finding after(@Nullable Finding before, Notice notice) {
    Event event =
        new Event(
            notice.getSequence(),
            notice.getEmittedAt(),
            notice.getThroughYear(),
            notice.getAgeFrom(),
            notice.getAgeTo(),
            notice.getSinceYear(),
            notice.getRateRatio() > 1,
            notice.getStatus() == NoticeStatus.RAISED);
    return before == null
        ? first(FindingType.NOTICE, notice.getId(), notice.getStratum(), event)
        : before.with(event, true);
  }

  private static Finding first(FindingType type, String id, String stratum, Event event) {
    return new Finding(type, id, stratum, event.emittedAt(), event, event);
  }

  private Finding with(Event event, boolean material) {
    return event.sequence() <= latest.sequence()
        ? this
        : new Finding(type, id, stratum, raisedAt, event, material ? event : change);
  }

  /** Returns a review of this finding as it stands. */
  Review review(ReviewState state, String note, String reviewer, Instant now) {
    return Review.newBuilder()
        .setStratum(stratum)
        .setFindingId(id)
        .setFindingType(type)
        .setRaisedAt(raisedAt)
        .setSequence(latest.sequence())
        .setThroughYear(latest.throughYear())
        .setSpanFrom(latest.from())
        .setSpanTo(latest.to())
        .setSinceYear(latest.sinceYear())
        .setExcess(latest.excess())
        .setActive(latest.active())
        .setState(state)
        .setNote(note)
        .setReviewer(reviewer)
        .setReviewedAt(now)
        .build();
  }

  /** Whether the review was made of this very finding. The id alone comes again after a reset. */
  boolean isSubjectOf(Review review) {
    return id.equals(review.getFindingId()) && raisedAt.equals(review.getRaisedAt());
  }

  /** Whether this is the reviewed effect found again: the same way, in mostly the same people. */
  boolean resembles(Review review) {
    return type == review.getFindingType()
        && latest.excess() == review.getExcess()
        && overlap(review) >= SAME_EFFECT
        && (type == FindingType.ALERT || Objects.equals(latest.sinceYear(), review.getSinceYear()));
  }

  /** Returns the cohorts or ages in common with the review, as a share of those in either. */
  double overlap(Review review) {
    double shared =
        Math.min(latest.to(), review.getSpanTo()) - Math.max(latest.from(), review.getSpanFrom());
    double joint =
        Math.max(latest.to(), review.getSpanTo()) - Math.min(latest.from(), review.getSpanFrom());
    return shared >= joint ? 1 : shared / joint;
  }

  /** Whether nothing material has happened since a review that belongs to this finding. */
  boolean isUnchangedSince(Review review) {
    if (isSubjectOf(review)) {
      return review.getSequence() >= change.sequence();
    }
    // A rebuild raises the finding anew with all the data that it has, which is no change in
    // itself.
    boolean nothingNewer =
        change.sequence() == 1 || change.throughYear() <= review.getThroughYear();
    return nothingNewer
        && overlap(review) == 1
        && latest.active() == review.getActive()
        && Objects.equals(latest.sinceYear(), review.getSinceYear());
  }
}
