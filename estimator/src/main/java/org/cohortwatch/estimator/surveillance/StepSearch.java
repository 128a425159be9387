package org.cohortwatch.estimator.surveillance;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds the recent steps of a stratum, the strongest first. Each joins the model before the next is
 * looked for, so that none is the echo of another.
 */
final class StepSearch {

  /**
   * In its first year a band of cohorts is a band of ages. A step follows one scale when that
   * explains the data e² times, or seven times, better than the other.
   */
  private static final double LEAD = 2;

  /** Until cohorts have moved so far, only the cells at a band's edges tell the scales apart. */
  private static final double YEARS_TO_MOVE = 3;

  /** Changes by age are far commoner, so until then an alert needs e³, or twenty, times. */
  private static final double EARLY_LEAD = 3;

  /** A stratum with more steps than this in a dozen years is simply restless. */
  private static final int MOST_STEPS = 4;

  /**
   * A step that has passed the threshold of a notice or of an alert.
   *
   * @param yearsMoved the years from its first period to the last one
   * @param lead the log of how much better cohorts explain it than ages
   * @param anyYears how rarely chance gives a step this strong on either scale
   * @param cohortYears the same for a step of cohorts, where the age profile may also jump
   */
  record Found(BandStep step, double yearsMoved, double lead, double anyYears, double cohortYears) {

    boolean followsCohorts() {
      return lead >= (yearsMoved < YEARS_TO_MOVE ? EARLY_LEAD : LEAD);
    }

    boolean staysAtAges() {
      return yearsMoved >= YEARS_TO_MOVE && lead <= -LEAD;
    }
  }

  final List<Found> found = new ArrayList<>();

  /** The model with all the steps that were found. */
  final KalmanFilter filter;

  private final double alertYears;
  private final double noticeYears;

  StepSearch(KalmanFilter plain, double alertYears, double noticeYears) {
    this.alertYears = alertYears;
    this.noticeYears = noticeYears;
    KalmanFilter current = plain;
    KalmanFilter next = withNextStep(current);
    while (next != current) {
      current = next;
      boolean full = found.size() == MOST_STEPS || current.steps.size() == 2 * MOST_STEPS;
      next = full ? current : withNextStep(current);
    }
    this.filter = current;
  }

  /** Returns the model with its strongest further step, or the same model if none is clear. */
  private KalmanFilter withNextStep(KalmanFilter model) {
    StepScan scan = StepScan.ofRecentSteps(model);
    double lead = scan.cohorts.logSum() - scan.ages.logSum();
    double anyYears =
        Thresholds.yearsOfSum(
            LogArithmetic.add(scan.cohorts.logSum(), scan.ages.logSum()) - Math.log(2));
    BandStep step = lead >= LEAD ? scan.cohorts.best() : scan.ages.best();
    if (step == null
        || !(anyYears >= Math.min(alertYears / 2, noticeYears))
        || model.steps.contains(step)) {
      return model;
    }
    KalmanFilter recent = model.plus(step);
    // The scan allowed no recent jumps. What they explain as well is no evidence of cohorts.
    double lost = scan.cohorts.bestGain() - (recent.logLikelihood() - model.logLikelihood());
    double cohortYears =
        step.ofCohorts() ? Thresholds.yearsOfSum(scan.cohorts.logSum() - Math.max(0, lost)) : 0;
    KalmanFilter lifelong = withLifelongStep(model);
    if (lifelong != model && lifelong.logLikelihood() >= fitToBeat(model, recent, cohortYears)) {
      return lifelong;
    }
    Levels periods = model.model.data.periods;
    double yearsMoved = periods.last().midpoint() - periods.get(step.period()).midpoint();
    found.add(new Found(step, yearsMoved, lead, anyYears, cohortYears));
    return recent;
  }

  /**
   * Returns the log likelihood at which a lifelong band replaces a recent step. Against a step that
   * is no alert, the band must be a finding in its own right: it pays for the budget, and for being
   * the best of about as many bands as there are cells.
   */
  private double fitToBeat(KalmanFilter without, KalmanFilter recent, double cohortYears) {
    return cohortYears >= alertYears
        ? recent.logLikelihood() + LEAD
        : Math.max(without.logLikelihood(), recent.logLikelihood())
            + Math.log(alertYears * without.model.data.size());
  }

  /** The curve rounds off sharp edges, and what it leaves of one can pass for any step. */
  private static KalmanFilter withLifelongStep(KalmanFilter filter) {
    BandStep step = StepScan.likeliestLifelong(filter);
    return step == null || filter.steps.contains(step) ? filter : filter.plus(step);
  }
}
