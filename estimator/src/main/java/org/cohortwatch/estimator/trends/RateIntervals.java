package org.cohortwatch.estimator.trends;

import org.apache.commons.statistics.distribution.GammaDistribution;

/** The 95% intervals of rates. */
final class RateIntervals {

  private static final double TAIL = 0.025;

  private RateIntervals() {}

  /**
   * Returns the rate r = sum of u_a O_a, with u_a = share_a / R_a, and its gamma interval.
   *
   * <p>The lower limit is the quantile of a gamma distribution with mean r and variance v = sum of
   * u_a^2 O_a (Fay and Feuer, 1997). For the upper limit, the mean of u is added to r and the mean
   * of u^2 to v (Tiwari, Clegg and Zou, 2006). With one age group this is the exact Poisson
   * interval.
   */
  static IntervalEstimate weighted(double[] shares, double[] cases, double[] personYears) {
    double rate = 0;
    double variance = 0;
    double meanWeight = 0;
    double meanSquare = 0;
    for (int age = 0; age < shares.length; age++) {
      double weight = shares[age] / personYears[age];
      rate += weight * cases[age];
      variance += weight * weight * cases[age];
      meanWeight += weight / shares.length;
      meanSquare += weight * weight / shares.length;
    }
    return new IntervalEstimate(
        rate,
        quantile(rate, variance, TAIL),
        quantile(rate + meanWeight, variance + meanSquare, 1 - TAIL));
  }

  static IntervalEstimate exact(double cases, double personYears) {
    return weighted(new double[] {1}, new double[] {cases}, new double[] {personYears});
  }

  private static double quantile(double mean, double variance, double probability) {
    double scale = variance / mean;
    double shape = mean / scale;
    if (!(shape > 0) || Double.isInfinite(shape)) {
      return mean;
    }
    return scale * GammaDistribution.of(shape, 1).inverseCumulativeProbability(probability);
  }
}
