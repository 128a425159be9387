package org.cohortwatch.estimator.internal.numbers;

import org.apache.commons.statistics.distribution.GammaDistribution;

/** The exact 95% limits of the mean of a Poisson count (Garwood's). The count need not be whole. */
public final class PoissonLimits {

  private static final double TAIL = 0.025;

  private PoissonLimits() {}

  public static double lower(double count) {
    return count > 0 ? GammaDistribution.of(count, 1).inverseCumulativeProbability(TAIL) : 0;
  }

  public static double upper(double count) {
    return GammaDistribution.of(count + 1, 1).inverseSurvivalProbability(TAIL);
  }
}
