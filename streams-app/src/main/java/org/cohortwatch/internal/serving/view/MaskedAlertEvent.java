package org.cohortwatch.internal.serving.view;

import java.time.Instant;
import java.util.Comparator;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertKind;
import org.cohortwatch.avro.AlertStatus;
import org.jspecify.annotations.Nullable;

/** One event in the life of an alert, masked, without its evidence. */
public record MaskedAlertEvent(
    String id,
    String stratum,
    int sequence,
    Instant emittedAt,
    AlertStatus status,
    boolean material,
    AlertKind kind,
    boolean baseline,
    int throughYear,
    double cohortFrom,
    double cohortTo,
    @Nullable Double ageFrom,
    @Nullable Double ageTo,
    @Nullable Integer sinceYear,
    @Nullable Integer untilYear,
    @Nullable Double observed,
    double expected,
    @Nullable Double rateRatio,
    @Nullable Double lower,
    @Nullable Double upper,
    @Nullable Double agePeriodRatio,
    boolean intervalAllowsForSelection,
    @Nullable Double recurrenceYears,
    String message) {

  /** Lasting effects before ended and withdrawn ones, new before baseline, then the strongest. */
  public static final Comparator<MaskedAlertEvent> MOST_URGENT_FIRST =
      Comparator.comparing((MaskedAlertEvent event) -> !event.open())
          .thenComparing(event -> event.untilYear() != null)
          .thenComparing(MaskedAlertEvent::baseline)
          .thenComparing(
              MaskedAlertEvent::recurrenceYears, Comparator.nullsLast(Comparator.reverseOrder()))
          .thenComparing(MaskedAlertEvent::id);

  /** Stands in for the alert's own sentence, which quotes the count and the ratio. */
  private static final String FEW_CASES =
      "This alert rests on so few cases that its size is masked.";

  private static final String REVEALING =
      "The size at this event is masked, since it would give a small count away.";

  private static final String MASKED_REASON =
      "The reason is masked, since it quotes a small count.";

  public static MaskedAlertEvent of(Alert alert, Mask mask) {
    MaskedAlertEvent event =
        new MaskedAlertEvent(
            alert.getId(),
            alert.getStratum(),
            alert.getSequence(),
            alert.getEmittedAt(),
            alert.getStatus(),
            alert.getMaterial() || alert.getStatus() != AlertStatus.UPDATED,
            alert.getKind(),
            alert.getBaseline(),
            alert.getThroughYear(),
            alert.getCohortFrom(),
            alert.getCohortTo(),
            alert.getAgeFrom(),
            alert.getAgeTo(),
            alert.getSinceYear(),
            alert.getUntilYear(),
            alert.getObserved(),
            alert.getExpected(),
            alert.getRateRatio(),
            alert.getLower(),
            alert.getUpper(),
            alert.getAgePeriodRatio(),
            alert.getIntervalAllowsForSelection(),
            alert.getRecurrenceYears(),
            MaskedSentences.quotesSmallCount(alert.getMessage(), mask)
                ? MASKED_REASON
                : alert.getMessage());
    return mask.hides(alert.getObserved())
        ? event.without(false, event.expected, FEW_CASES)
        : event;
  }

  /** True until it is withdrawn. An effect that has ended was real, and stays open. */
  public boolean open() {
    return status != AlertStatus.WITHDRAWN;
  }

  /** Returns the event without its count, and without all that the count follows from. */
  MaskedAlertEvent withoutSize() {
    return observed == null ? this : without(false, expected, REVEALING);
  }

  /** Returns the event with its ratio, but with neither of the counts that make it. */
  MaskedAlertEvent withoutCounts() {
    return without(true, Double.NaN, MaskedSentences.withoutCounts(message));
  }

  private MaskedAlertEvent without(boolean keepsRatio, double shownExpected, String sentence) {
    return new MaskedAlertEvent(
        id,
        stratum,
        sequence,
        emittedAt,
        status,
        material,
        kind,
        baseline,
        throughYear,
        cohortFrom,
        cohortTo,
        ageFrom,
        ageTo,
        sinceYear,
        untilYear,
        null,
        shownExpected,
        keepsRatio ? Digits.ratio(rateRatio) : null,
        keepsRatio ? Digits.ratio(lower) : null,
        keepsRatio ? Digits.ratio(upper) : null,
        null,
        intervalAllowsForSelection,
        null,
        sentence);
  }
}
