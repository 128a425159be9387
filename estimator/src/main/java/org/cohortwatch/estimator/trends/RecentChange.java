package org.cohortwatch.estimator.trends;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.TDistribution;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.trends.PoissonRegression.Observation;

/**
 * The annual change of the last rates of a series: the slope b of log E(rate) = a + b year.
 *
 * <p>A rate r with variance E(r) / N behaves like a count r N over N person-years, so the line is
 * fitted by Poisson regression, which takes a year without cases in its stride. The interval is the
 * wider of Poisson's, and Student's with the scatter that the rates show around the line.
 */
final class RecentChange {

  /** A line through fewer has no scatter to judge it by. */
  static final int FEWEST_PERIODS = 3;

  private RecentChange() {}

  /** Returns the change of {@code rates}, which has one figure for each period of the table. */
  static Optional<Figure> of(RateTable table, double[] shares, List<Figure> rates, int years) {
    if (rates.size() < FEWEST_PERIODS) {
      return Optional.empty();
    }
    Figure last = rates.get(rates.size() - 1);
    int first = rates.size() - FEWEST_PERIODS;
    while (first > 0 && rates.get(first - 1).period().from() >= last.period().to() - years) {
      first--;
    }
    List<Figure> recent = rates.subList(first, rates.size());
    double cases = recent.stream().mapToDouble(Figure::cases).sum();
    if (cases == 0) {
      return Optional.empty();
    }
    double[] pooled = pooledRates(table, first);
    List<Observation> points = new ArrayList<>();
    for (int period = first; period < rates.size(); period++) {
      Figure rate = rates.get(period);
      double size = effectivePersonYears(table, shares, pooled, period);
      double[] design = {1, rate.at() - last.at()};
      points.add(new Observation(rate.value() * size, size, new int[] {0, 1}, design));
    }
    Span window = new Span(recent.get(0).period().from(), last.period().to());
    return PoissonRegression.fit(points, 2)
        .map(RecentChange::slope)
        .map(
            change ->
                new Figure(
                    last.standard() == null ? Measure.CRUDE_CHANGE : Measure.STANDARDISED_CHANGE,
                    Double.NaN,
                    change.value(),
                    change.lower(),
                    change.upper(),
                    last.ages(),
                    window,
                    last.standard(),
                    cases,
                    Double.NaN));
  }

  private static IntervalEstimate slope(PoissonRegression line) {
    double[] slope = {0, 1};
    double student = TDistribution.of(line.degreesOfFreedom()).inverseCumulativeProbability(0.975);
    double quantile =
        Math.max(IntervalEstimate.NORMAL_QUANTILE, student * Math.sqrt(line.dispersion()));
    return IntervalEstimate.around(line.estimate(slope), quantile * line.standardError(slope))
        .asPerCent();
  }

  private static double[] pooledRates(RateTable table, int firstPeriod) {
    double[] rates = new double[table.ages().size()];
    for (int age = 0; age < rates.length; age++) {
      double personYears = 0;
      for (int period = firstPeriod; period < table.periods().size(); period++) {
        rates[age] += table.cases(age, period);
        personYears += table.personYears(age, period);
      }
      rates[age] /= personYears;
    }
    return rates;
  }

  /** N = (sum of w_a r_a) / (sum of w_a^2 r_a / R_a), which is R itself for a crude rate. */
  private static double effectivePersonYears(
      RateTable table, double[] shares, double[] rates, int period) {
    double mean = 0;
    double variance = 0;
    for (int age = 0; age < shares.length; age++) {
      mean += shares[age] * rates[age];
      variance += shares[age] * shares[age] * rates[age] / table.personYears(age, period);
    }
    return mean / variance;
  }
}
