package org.cohortwatch.internal.stream.topology.refit;

import java.util.List;
import org.cohortwatch.estimator.internal.step.OpenYears;
import org.cohortwatch.estimator.internal.watch.AlertStatement;
import org.cohortwatch.estimator.internal.watch.NoticeEvent;
import org.cohortwatch.estimator.internal.watch.StandingAlert;
import org.cohortwatch.estimator.internal.watch.WatchState;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.AgeChange;
import org.cohortwatch.estimator.surveillance.CohortPattern;
import org.cohortwatch.estimator.surveillance.Comparison;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a stratum's alerts and notices. The names in this file are the format, as are
 * those of the constants that it keeps as text; the model's classes may change without it.
 */
record StoredWatch(
    @Nullable Integer baselineYear,
    @Nullable Integer throughYear,
    long fingerprint,
    boolean inherited,
    int alertsRaised,
    List<StoredAlert> alerts,
    int noticesRaised,
    List<StoredNotice> notices,
    @Nullable Double dispersion,
    double provisionalCases,
    double provisionalPersonYears,
    List<StoredStatement> provisional) {

  static StoredWatch of(WatchState state, OpenYears open) {
    return new StoredWatch(
        state.baselineYear(),
        state.throughYear(),
        state.fingerprint(),
        state.inherited(),
        state.alertsRaised(),
        state.alerts().stream().map(StoredAlert::of).toList(),
        state.noticesRaised(),
        state.notices().stream().map(StoredNotice::of).toList(),
        state.dispersion(),
        open.cases(),
        open.personYears(),
        open.signals().stream().map(StoredStatement::of).toList());
  }

  WatchState toState() {
    return new WatchState(
        baselineYear,
        throughYear,
        fingerprint,
        inherited,
        alertsRaised,
        alerts.stream().map(StoredAlert::toAlert).toList(),
        noticesRaised,
        notices.stream().map(StoredNotice::toNotice).toList(),
        dispersion);
  }

  OpenYears toOpenYears() {
    return new OpenYears(
        provisionalCases,
        provisionalPersonYears,
        provisional.stream().map(StoredStatement::toStatement).toList());
  }

  record StoredSpan(double from, double to) {

    static StoredSpan of(Span span) {
      return new StoredSpan(span.from(), span.to());
    }

    Span toSpan() {
      return new Span(from, to);
    }
  }

  record StoredCounts(double observed, double expected, double lower, double upper) {

    static StoredCounts of(Comparison it) {
      return new StoredCounts(it.observed(), it.expected(), it.lower(), it.upper());
    }

    Comparison toComparison() {
      return new Comparison(observed, expected, lower, upper);
    }
  }

  record StoredStatement(StoredSpan cohorts, @Nullable Integer sinceYear, StoredCounts counts) {

    static StoredStatement of(AlertStatement it) {
      return new StoredStatement(
          StoredSpan.of(it.cohorts()), it.sinceYear(), StoredCounts.of(it.comparison()));
    }

    AlertStatement toStatement() {
      return new AlertStatement(cohorts.toSpan(), sinceYear, counts.toComparison());
    }
  }

  record StoredPattern(
      String kind, StoredSpan cohorts, List<StoredSpan> references, @Nullable Integer sinceYear) {

    static StoredPattern of(CohortPattern it) {
      return new StoredPattern(
          it.kind().name(),
          StoredSpan.of(it.cohorts()),
          it.references().stream().map(StoredSpan::of).toList(),
          it.sinceYear());
    }

    CohortPattern toPattern() {
      return new CohortPattern(
          CohortPattern.Kind.valueOf(kind),
          cohorts.toSpan(),
          references.stream().map(StoredSpan::toSpan).toList(),
          sinceYear);
    }
  }

  record StoredAlert(
      int number,
      int sequence,
      boolean baseline,
      @Nullable StoredPattern pattern,
      StoredStatement reported,
      @Nullable Integer untilYear) {

    static StoredAlert of(StandingAlert it) {
      CohortPattern pattern = it.pattern();
      return new StoredAlert(
          it.number(),
          it.sequence(),
          it.baseline(),
          pattern == null ? null : StoredPattern.of(pattern),
          StoredStatement.of(it.reported()),
          it.untilYear());
    }

    StandingAlert toAlert() {
      CohortPattern measured = pattern == null ? null : pattern.toPattern();
      return new StandingAlert(
          number, sequence, baseline, measured, reported.toStatement(), untilYear);
    }
  }

  record StoredNotice(
      int number,
      String status,
      boolean baseline,
      int throughYear,
      String kind,
      StoredSpan ages,
      int sinceYear,
      StoredCounts counts,
      double z,
      @Nullable Integer alert) {

    static StoredNotice of(NoticeEvent it) {
      AgeChange change = it.change();
      return new StoredNotice(
          it.number(),
          it.status().name(),
          it.baseline(),
          it.throughYear(),
          change.kind().name(),
          StoredSpan.of(change.ages()),
          change.sinceYear(),
          StoredCounts.of(change.comparison()),
          change.z(),
          it.alert());
    }

    NoticeEvent toNotice() {
      AgeChange change =
          new AgeChange(
              AgeChange.Kind.valueOf(kind), ages.toSpan(), sinceYear, counts.toComparison(), z);
      return new NoticeEvent(
          number, NoticeEvent.Status.valueOf(status), baseline, throughYear, change, alert);
    }
  }
}
