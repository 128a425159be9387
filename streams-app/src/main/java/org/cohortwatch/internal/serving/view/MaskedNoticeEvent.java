package org.cohortwatch.internal.serving.view;

import java.time.Instant;
import java.util.Comparator;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.NoticeKind;
import org.cohortwatch.avro.NoticeStatus;
import org.jspecify.annotations.Nullable;

/** One event in the life of a notice, masked. */
public record MaskedNoticeEvent(
    String id,
    String stratum,
    int sequence,
    Instant emittedAt,
    NoticeStatus status,
    NoticeKind kind,
    boolean baseline,
    int throughYear,
    @Nullable Integer sinceYear,
    double ageFrom,
    double ageTo,
    @Nullable Double observed,
    double expected,
    @Nullable Double rateRatio,
    @Nullable Double lower,
    @Nullable Double upper,
    String message,
    @Nullable String alertId) {

  /** Open notices before resolved ones, new changes before baseline ones, then the latest. */
  public static final Comparator<MaskedNoticeEvent> MOST_URGENT_FIRST =
      Comparator.comparing((MaskedNoticeEvent event) -> !event.open())
          .thenComparing(MaskedNoticeEvent::baseline)
          .thenComparing(MaskedNoticeEvent::throughYear, Comparator.reverseOrder())
          .thenComparing(MaskedNoticeEvent::id);

  private static final String MASKED =
      "The size of this notice is masked, since it would give a small count away.";

  static MaskedNoticeEvent of(Notice notice, Mask mask) {
    double observed = notice.getObserved();
    return new MaskedNoticeEvent(
        notice.getId(),
        notice.getStratum(),
        notice.getSequence(),
        notice.getEmittedAt(),
        notice.getStatus(),
        notice.getKind(),
        notice.getBaseline(),
        notice.getThroughYear(),
        notice.getSinceYear(),
        notice.getAgeFrom(),
        notice.getAgeTo(),
        mask.count(observed),
        notice.getExpected(),
        mask.derived(observed, notice.getRateRatio()),
        mask.derived(observed, notice.getLower()),
        mask.derived(observed, notice.getUpper()),
        mask.hides(observed) ? MASKED : notice.getMessage(),
        notice.getAlertId());
  }

  /** True until a later event says how the notice was resolved. */
  public boolean open() {
    return status == NoticeStatus.RAISED;
  }

  /** Returns the event with its ratio, but with neither of the counts that make it. */
  MaskedNoticeEvent withoutCounts() {
    return new MaskedNoticeEvent(
        id,
        stratum,
        sequence,
        emittedAt,
        status,
        kind,
        baseline,
        throughYear,
        sinceYear,
        ageFrom,
        ageTo,
        null,
        Double.NaN,
        Digits.ratio(rateRatio),
        Digits.ratio(lower),
        Digits.ratio(upper),
        MaskedSentences.withoutCounts(message),
        alertId);
  }
}
