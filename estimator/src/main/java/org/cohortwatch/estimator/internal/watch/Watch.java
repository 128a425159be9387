package org.cohortwatch.estimator.internal.watch;

import static org.cohortwatch.estimator.internal.numbers.Fingerprints.mix;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.AgeChange;
import org.cohortwatch.estimator.surveillance.CohortTest;
import org.cohortwatch.estimator.surveillance.Examination;
import org.cohortwatch.estimator.surveillance.TooLittleDataException;

/** Examines a stratum once for each closed period, and says what is news. Thread-safe. */
public final class Watch {

  private final CohortTest test;

  public Watch(CohortTest test) {
    this.test = test;
  }

  /**
   * Looks at a table's rows through a closed year. The first look that can be made is the baseline.
   *
   * <p>Call it once for each newly closed period, in order, and again whenever closed years are
   * corrected. Data that have not changed give no event. A look that brings no new period can
   * update or withdraw an alert, but raises none.
   */
  public Look look(WatchState state, Table table, int throughYear) {
    Table closed = table.through(throughYear);
    long fingerprint = fingerprint(closed);
    if (fingerprint == state.fingerprint() && !state.inherited()) {
      return Look.unchanged(state);
    }
    try {
      // A table without periods has no rows through any year, and deserves its own reason.
      boolean timeless =
          table.rows().stream().allMatch(row -> row.block().extent(Dimension.PERIOD) == null);
      return review(state, test.examine(timeless ? table : closed), fingerprint);
    } catch (TooLittleDataException reason) {
      return unwatched(state, throughYear, reason);
    }
  }

  /**
   * Returns what would be raised if all the table's years were closed. These are not alerts. A
   * sudden change that is too young to follow cohorts stands for the cohorts that it has reached.
   */
  public List<AlertStatement> provisional(WatchState state, Table table) {
    Look look = look(state, table, Integer.MAX_VALUE - 1);
    return Stream.concat(
            look.alerts().stream()
                .filter(event -> event.status() == AlertEvent.Status.RAISED)
                .map(AlertEvent::statement),
            look.notices().stream()
                .filter(NoticeEvent::isOpen)
                .filter(event -> event.change().kind() == AgeChange.Kind.STEP)
                .map(event -> AlertStatement.of(event.change(), event.throughYear())))
        .toList();
  }

  private Look review(WatchState before, Examination examination, long fingerprint) {
    int year = examination.throughYear();
    Integer lastLook = before.throughYear();
    LookOccasion occasion;
    if (lastLook == null || before.inherited()) {
      occasion = LookOccasion.BASELINE;
    } else {
      occasion = year > lastLook ? LookOccasion.NEW_PERIOD : LookOccasion.CORRECTION;
    }
    AlertReview alerts = new AlertReview(before, examination, occasion, test.minRatio());
    NoticeReview notices = new NoticeReview(before, examination, occasion, alerts.standing);
    WatchState after =
        new WatchState(
            Objects.requireNonNullElse(before.baselineYear(), year),
            lastLook == null ? year : Math.max(year, lastLook),
            fingerprint,
            false,
            alerts.raised(),
            alerts.standing,
            notices.raised(),
            notices.remembered,
            examination.dispersion());
    return new Look(after, alerts.events, notices.events, null);
  }

  private static Look unwatched(WatchState state, int year, TooLittleDataException reason) {
    WatchState emptied =
        new WatchState(
            state.baselineYear(),
            state.throughYear(),
            0,
            state.inherited(),
            state.alertsRaised(),
            List.of(),
            state.noticesRaised(),
            List.of(),
            null);
    return new Look(
        emptied,
        state.alerts().stream()
            .map(alert -> AlertReview.unmeasured(alert, year, AlertSentences.DATA_GONE))
            .toList(),
        state.notices().stream()
            .filter(NoticeEvent::isOpen)
            .map(
                notice ->
                    NoticeReview.resolved(
                        notice, NoticeEvent.Status.FADED, year, notice.change(), null))
            .toList(),
        reason.getMessage());
  }

  /** It is stored, so it uses only hashes that are the same in every process. */
  private long fingerprint(Table table) {
    long hash = test.toString().hashCode();
    for (Row row : table.usableRows()) {
      for (Dimension dimension : Dimension.values()) {
        Span span = row.block().span(dimension);
        hash = span == null ? mix(hash, Double.NaN) : mix(mix(hash, span.from()), span.to());
      }
      hash = mix(mix(hash, row.cases()), row.personYears());
    }
    return hash;
  }
}
