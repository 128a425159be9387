package org.cohortwatch.estimator.internal.watch;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cohortwatch.estimator.internal.watch.AlertEvent.Status;
import org.cohortwatch.estimator.surveillance.CohortEffect;
import org.cohortwatch.estimator.surveillance.CohortPattern;
import org.cohortwatch.estimator.surveillance.Comparison;
import org.cohortwatch.estimator.surveillance.Examination;
import org.jspecify.annotations.Nullable;

/** Sets one examination beside the alerts that stand, and decides what is news. */
final class AlertReview {

  /** An alert or a notice stands while its change is five times likelier than the opposite. */
  static final double Z_TO_STAND = 1;

  /** A band has really moved when it shares less than this with the one that was reported. */
  private static final double UNMOVED_LIKENESS = 0.7;

  /** A size has really moved when it is outside the new interval, and by this factor or more. */
  private static final double UNMOVED_RATIO = 1.1;

  /** One telling of a story replaces another when it is so much more prominent, and not before. */
  private static final double MORE_PROMINENT = 1.5;

  final List<StandingAlert> standing = new ArrayList<>();
  final List<AlertEvent> events = new ArrayList<>();

  private final Examination examination;
  private final LookOccasion occasion;
  private final double minRatio;
  private final List<CohortEffect> unclaimed;
  private int raised;

  AlertReview(WatchState before, Examination examination, LookOccasion occasion, double minRatio) {
    this.examination = examination;
    this.occasion = occasion;
    this.minRatio = minRatio;
    this.unclaimed = new ArrayList<>(examination.effects());
    this.raised = before.alertsRaised();
    before.alerts().forEach(alert -> followUp(alert, before.alerts()));
    if (occasion != LookOccasion.CORRECTION) {
      unclaimed.stream().filter(this::isNews).forEach(this::raise);
    }
  }

  int raised() {
    return raised;
  }

  /** Withdraws an alert that cannot be measured. It repeats the figures last reported. */
  static AlertEvent unmeasured(StandingAlert alert, int year, String reason) {
    return new AlertEvent(
        alert.number(),
        alert.sequence() + 1,
        Status.WITHDRAWN,
        true,
        alert.baseline(),
        year,
        alert.reported(),
        null,
        AlertSentences.withdrawn(alert.reported(), reason));
  }

  private void followUp(StandingAlert alert, List<StandingAlert> all) {
    CohortPattern pattern = alert.pattern();
    if (pattern != null && (alert.untilYear() != null || hasLeftTheTable(pattern))) {
      standing.add(alert);
      return;
    }
    CohortEffect found = claim(alert, all);
    CohortEffect effect = pattern == null ? found : current(pattern, found);
    if (effect == null) {
      String reason = pattern == null ? AlertSentences.NOT_CONFIRMED : AlertSentences.DATA_GONE;
      events.add(unmeasured(alert, examination.throughYear(), reason));
      return;
    }
    String reason = reasonToWithdraw(alert.reported(), effect);
    if (reason != null) {
      events.add(
          event(
              alert,
              Status.WITHDRAWN,
              true,
              effect,
              AlertSentences.withdrawn(alert.reported(), reason)));
    } else if (pattern == null
        || effect.untilYear() != null
        || hasMoved(alert.reported(), effect)) {
      keep(alert, Status.UPDATED, true, effect, AlertSentences.updated(effect, alert.reported()));
    } else {
      keep(alert, Status.UPDATED, false, effect, AlertSentences.current(effect));
    }
  }

  /** Takes the finding that is most like an alert, unless it is more like another. */
  private @Nullable CohortEffect claim(StandingAlert alert, List<StandingAlert> all) {
    CohortEffect best = null;
    double likest = 0;
    for (CohortEffect effect : unclaimed) {
      AlertStatement found = AlertStatement.of(effect);
      double likeness = alert.reported().likeness(found);
      if (likeness > likest
          && all.stream()
              .noneMatch(
                  other ->
                      other.reported().likeness(found) > likeness || contradicts(found, other))) {
        likest = likeness;
        best = effect;
      }
    }
    unclaimed.remove(best);
    return best;
  }

  private static boolean contradicts(AlertStatement found, StandingAlert other) {
    AlertStatement reported = other.reported();
    return found.comparison().isRise() != reported.comparison().isRise()
        && found
            .cohorts()
            .overlaps(other.pattern() == null ? reported.cohorts() : other.pattern().cohorts());
  }

  /** An alert follows what was found in its place, unless its own pattern is the clearer. */
  private @Nullable CohortEffect current(CohortPattern pattern, @Nullable CohortEffect found) {
    if (found != null && found.pattern().equals(pattern)) {
      return found;
    }
    CohortEffect own = examination.measure(pattern).orElse(null);
    if (own == null || found == null) {
      return own == null ? found : own;
    }
    return own.untilYear() != null || isNoWorse(own, found) ? own : found;
  }

  /** Steps compete by their evidence. An onset says more than a bend, and does not give way. */
  private static boolean isNoWorse(CohortEffect own, CohortEffect found) {
    if (own.z() * found.z() <= 0) {
      return false;
    }
    if (own.pattern().references().isEmpty() && found.pattern().references().isEmpty()) {
      return Math.abs(own.z()) >= Math.abs(found.z());
    }
    return own.pattern().sinceYear() != null
        ? 2 * Math.abs(own.z()) >= Math.abs(found.z())
        : MORE_PROMINENT * own.prominence() >= found.prominence();
  }

  private boolean hasLeftTheTable(CohortPattern pattern) {
    return examination.dropsOldYears() && !isStillObserved(pattern);
  }

  private boolean isStillObserved(CohortPattern pattern) {
    return pattern.cohorts().overlaps(examination.currentCohorts());
  }

  private @Nullable String reasonToWithdraw(AlertStatement reported, CohortEffect effect) {
    boolean rise = reported.comparison().isRise();
    if ((rise ? effect.z() : -effect.z()) < Z_TO_STAND || effect.comparison().isRise() != rise) {
      return AlertSentences.notBorneOut(occasion == LookOccasion.CORRECTION);
    }
    return effect.comparison().reaches(Math.sqrt(minRatio))
        ? null
        : AlertSentences.tooSmall(effect.comparison());
  }

  private static boolean hasMoved(AlertStatement reported, CohortEffect effect) {
    Comparison now = effect.comparison();
    double was = reported.comparison().rateRatio();
    return reported.likeness(AlertStatement.of(effect)) < UNMOVED_LIKENESS
        || was < Math.min(now.lower(), now.rateRatio() / UNMOVED_RATIO)
        || was > Math.max(now.upper(), now.rateRatio() * UNMOVED_RATIO);
  }

  private boolean isNews(CohortEffect effect) {
    return (occasion == LookOccasion.BASELINE || isStillObserved(effect.pattern()))
        && standing.stream()
            .noneMatch(alert -> isSideOf(effect, alert) && !outshines(effect, alert));
  }

  /** The side of a story is sometimes seen first, and must not then hide the story itself. */
  private boolean outshines(CohortEffect effect, StandingAlert alert) {
    return !effect.pattern().cohorts().overlaps(Objects.requireNonNull(alert.pattern()).cohorts())
        && events.stream()
            .filter(event -> event.number() == alert.number())
            .map(AlertEvent::effect)
            .anyMatch(
                told -> told != null && effect.prominence() > MORE_PROMINENT * told.prominence());
  }

  /** Once an effect has ended, a later onset that goes its way is a story of its own. */
  private static boolean isSideOf(CohortEffect effect, StandingAlert alert) {
    Integer since = effect.pattern().sinceYear();
    Integer until = alert.untilYear();
    boolean relapse =
        since != null
            && until != null
            && since > until
            && alert.reported().likeness(AlertStatement.of(effect)) > 0;
    return !relapse && effect.pattern().isSideOf(Objects.requireNonNull(alert.pattern()));
  }

  private void raise(CohortEffect effect) {
    boolean baseline = occasion == LookOccasion.BASELINE;
    StandingAlert alert =
        new StandingAlert(++raised, 0, baseline, effect.pattern(), AlertStatement.of(effect), null);
    keep(alert, Status.RAISED, true, effect, AlertSentences.raised(effect, baseline));
  }

  private void keep(
      StandingAlert alert, Status status, boolean material, CohortEffect effect, String message) {
    events.add(event(alert, status, material, effect, message));
    standing.add(
        new StandingAlert(
            alert.number(),
            alert.sequence() + 1,
            alert.baseline(),
            effect.pattern(),
            material ? AlertStatement.of(effect) : alert.reported(),
            effect.untilYear()));
  }

  private AlertEvent event(
      StandingAlert alert, Status status, boolean material, CohortEffect effect, String message) {
    return new AlertEvent(
        alert.number(),
        alert.sequence() + 1,
        status,
        material,
        alert.baseline(),
        examination.throughYear(),
        AlertStatement.of(effect),
        effect,
        message);
  }
}
