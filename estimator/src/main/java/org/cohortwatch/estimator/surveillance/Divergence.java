package org.cohortwatch.estimator.surveillance;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * Compares the recent trend of each band of ages with that of the other ages.
 *
 * <p>The trend of an age is its slope, plus the change in the cohort curve as later cohorts reach
 * it. A wide bend of the curve and slopes that differ by age are nearly the same data, but this sum
 * does not depend on which it is.
 */
final class Divergence {

  /** Registries quote their trends over ten years. */
  private static final double YEARS = 10;

  /** A narrower band is a step or a bend, and not a slow drift. */
  private static final double NARROWEST = 10;

  private final KalmanFilter filter;
  private final Observations data;
  private final double years;
  private final double[] cases;
  private final Loading[] trends;

  /** Takes the cohort curve without the effects that are reported, whose passing is no news. */
  Divergence(KalmanFilter filter, Function<Span, Loading> curve) {
    this.filter = filter;
    this.data = filter.model.data;
    int first = firstPeriod();
    double now = data.periods.last().midpoint();
    this.years = now - data.periods.get(first).midpoint();
    this.cases = new double[data.ages.count()];
    for (int cell = 0; cell < data.size(); cell++) {
      cases[data.ages.of[cell]] += data.periods.of[cell] >= first ? data.agePeriod[cell] : 0;
    }
    this.trends = new Loading[cases.length];
    for (int age = 0; age < cases.length; age++) {
      Span span = data.ages.get(age);
      double[] change = new double[filter.size];
      filter.model.slopes[age].addTo(change, years);
      curve.apply(new Span(now - span.to(), now - span.from())).addTo(change, 1);
      curve.apply(new Span(now - years - span.to(), now - years - span.from())).addTo(change, -1);
      trends[age] = Loading.of(0, change);
    }
  }

  /** Returns the period from which trends are measured. */
  int firstPeriod() {
    return Math.min(data.periods.count() - 3, data.periodOf(data.periods.last().from() - YEARS));
  }

  /** Returns the share of the whole divergence that had come about by a period. */
  double progress(int period) {
    return (data.periods.get(period).midpoint() - data.periods.get(firstPeriod()).midpoint())
        / years;
  }

  /** Returns the youngest or the oldest ages that have parted most clearly from the rest. */
  @Nullable Span clearest() {
    Span all = Spans.hull(data.ages.get(0), data.ages.last());
    double total = Arrays.stream(cases).sum();
    double younger = 0;
    Span best = null;
    double strongest = 0;
    for (int age = 0; age + 1 < cases.length; age++) {
      younger += cases[age];
      double cut = data.ages.get(age).to();
      if (cut - all.from() >= NARROWEST && all.to() - cut >= NARROWEST) {
        Span band = 2 * younger <= total ? new Span(all.from(), cut) : new Span(cut, all.to());
        Posterior estimate = estimate(band);
        if (estimate != null && Math.abs(estimate.z()) > strongest) {
          strongest = Math.abs(estimate.z());
          best = band;
        }
      }
    }
    return best;
  }

  /** Returns how far some ages have moved against the others; null if either has no cases. */
  @Nullable Posterior estimate(Span band) {
    double[] totals = new double[2];
    IntUnaryOperator side = age -> Spans.holds(band, data.ages.get(age).midpoint()) ? 0 : 1;
    for (int age = 0; age < cases.length; age++) {
      totals[side.applyAsInt(age)] += cases[age];
    }
    if (totals[0] == 0 || totals[1] == 0) {
      return null;
    }
    double[] weights = new double[filter.size];
    for (int age = 0; age < cases.length; age++) {
      int of = side.applyAsInt(age);
      trends[age].addTo(weights, (of == 0 ? 1 : -1) * cases[age] / totals[of]);
    }
    return filter.estimate(Loading.of(0, weights));
  }
}
