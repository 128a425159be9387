package org.cohortwatch.estimator.internal.watch;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cohortwatch.estimator.internal.watch.NoticeEvent.Status;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.AgeChange;
import org.cohortwatch.estimator.surveillance.Examination;
import org.jspecify.annotations.Nullable;

/** Sets one examination beside the notices given so far, and decides what is news. */
final class NoticeReview {

  /** A programme takes some years to roll out, and its later steps are the same change. */
  private static final int SAME_CHANGE_YEARS = 5;

  /** By then a band of cohorts would have moved through two five-year age groups. */
  private static final int YEARS_TO_STAY = 10;

  final List<NoticeEvent> remembered = new ArrayList<>();
  final List<NoticeEvent> events = new ArrayList<>();

  private final Examination examination;
  private final List<StandingAlert> alerts;
  private final int year;
  private int raised;

  NoticeReview(
      WatchState before,
      Examination examination,
      LookOccasion occasion,
      List<StandingAlert> alerts) {
    this.examination = examination;
    this.alerts = alerts;
    this.year = examination.throughYear();
    this.raised = before.noticesRaised();
    if (!before.inherited()) {
      before.notices().forEach(this::followUp);
    }
    for (AgeChange change : examination.ageChanges()) {
      if (occasion != LookOccasion.CORRECTION && isNews(change)) {
        say(
            new NoticeEvent(
                ++raised, Status.RAISED, occasion == LookOccasion.BASELINE, year, change, null));
      }
    }
  }

  int raised() {
    return raised;
  }

  static NoticeEvent resolved(
      NoticeEvent notice, Status status, int year, AgeChange change, @Nullable Integer alert) {
    return new NoticeEvent(notice.number(), status, notice.baseline(), year, change, alert);
  }

  private void followUp(NoticeEvent notice) {
    AgeChange raisedAs = notice.change();
    if (notice.status() != Status.RAISED) {
      if (raisedAs.sinceYear() >= examination.firstYear()) {
        remembered.add(notice);
      }
      return;
    }
    StandingAlert alert = alertBehind(raisedAs, notice.throughYear());
    if (alert != null) {
      say(resolved(notice, Status.BECAME_ALERT, year, raisedAs, alert.number()));
      return;
    }
    AgeChange found =
        examination.ageChanges().stream()
            .filter(change -> !notice.isGradual() && isSame(raisedAs, change))
            .findFirst()
            .orElse(null);
    AgeChange now = found != null ? found : measure(notice);
    if (now == null || !stands(raisedAs, now) || isUndone(raisedAs)) {
      say(
          resolved(
              notice,
              Status.FADED,
              year,
              now == null || notice.isGradual() ? raisedAs : now,
              null));
    } else if (hasStayed(notice, now)) {
      say(resolved(notice, Status.STAYED_AT_AGES, year, now, null));
    } else {
      remembered.add(notice);
    }
  }

  private @Nullable AgeChange measure(NoticeEvent notice) {
    AgeChange change = notice.change();
    return (notice.isGradual()
            ? examination.measureDivergence(change.ages())
            : examination.measureStep(change.ages(), change.sinceYear()))
        .orElse(null);
  }

  private static boolean stands(AgeChange raisedAs, AgeChange now) {
    return now.z() * Math.signum(raisedAs.z()) >= AlertReview.Z_TO_STAND;
  }

  private boolean hasStayed(NoticeEvent notice, AgeChange now) {
    return !notice.isGradual()
        && year > notice.throughYear()
        && (now.kind() == AgeChange.Kind.STEP_AT_AGES
            || year - notice.change().sinceYear() >= YEARS_TO_STAY);
  }

  private boolean isNews(AgeChange change) {
    return alertBehind(change, year) == null
        && !isUndone(change)
        && !isReturn(change)
        && remembered.stream()
            .filter(this::stillSpeaksForItsKind)
            .noneMatch(notice -> isSame(notice.change(), change));
  }

  /**
   * A drift that has faded may return, but not while the years that it covered are in the trend.
   */
  private boolean stillSpeaksForItsKind(NoticeEvent notice) {
    return !notice.isGradual() || notice.isOpen() || year - notice.throughYear() < YEARS_TO_STAY;
  }

  private boolean isUndone(AgeChange change) {
    return examination.ageChanges().stream().anyMatch(later -> undoes(later, change));
  }

  /** The way back from a slip, a pandemic year or an effect that has ended is no second change. */
  private boolean isReturn(AgeChange change) {
    Span passing = AlertStatement.of(change, year).cohorts();
    return Stream.concat(
                examination.ageChanges().stream(), remembered.stream().map(NoticeEvent::change))
            .anyMatch(earlier -> undoes(change, earlier))
        || alerts.stream()
            .anyMatch(
                alert -> {
                  Integer until = alert.untilYear();
                  return until != null
                      && Math.abs(change.sinceYear() - until) <= SAME_CHANGE_YEARS
                      && alert.reported().comparison().isRise() != change.z() > 0
                      && alert.reported().cohorts().overlaps(passing);
                });
  }

  /** A step undoes an earlier one at its ages if it soon takes back half of it or more. */
  private static boolean undoes(AgeChange later, AgeChange earlier) {
    int years = later.sinceYear() - earlier.sinceYear();
    double back =
        Math.log(later.comparison().rateRatio()) / Math.log(earlier.comparison().rateRatio());
    return later.kind() != AgeChange.Kind.GRADUAL
        && earlier.kind() != AgeChange.Kind.GRADUAL
        && later.ages().overlaps(earlier.ages())
        && years > 0
        && years <= SAME_CHANGE_YEARS
        && back <= -0.5;
  }

  /** The young rising against the old, and the old falling against the young, are one drift. */
  private static boolean isSame(AgeChange earlier, AgeChange later) {
    boolean gradual = earlier.kind() == AgeChange.Kind.GRADUAL;
    if (gradual != (later.kind() == AgeChange.Kind.GRADUAL)) {
      return false;
    }
    boolean sameWay = earlier.z() > 0 == later.z() > 0;
    boolean sameAges = earlier.ages().overlaps(later.ages());
    return gradual
        ? sameWay == sameAges
        : sameWay
            && sameAges
            && Math.abs(later.sinceYear() - earlier.sinceYear()) <= SAME_CHANGE_YEARS;
  }

  /**
   * Returns an alert that goes the same way, in cohorts that were at those ages during a change.
   */
  private @Nullable StandingAlert alertBehind(AgeChange change, int throughYear) {
    Span passing = AlertStatement.of(change, throughYear).cohorts();
    double middle = passing.midpoint();
    Span core = new Span(middle - passing.width() / 4, middle + passing.width() / 4);
    return alerts.stream()
        .filter(alert -> alert.untilYear() == null)
        .filter(alert -> alert.reported().comparison().isRise() == change.z() > 0)
        .filter(alert -> Objects.requireNonNull(alert.pattern()).cohorts().overlaps(core))
        .findFirst()
        .orElse(null);
  }

  private void say(NoticeEvent event) {
    events.add(event);
    remembered.add(event);
  }
}
