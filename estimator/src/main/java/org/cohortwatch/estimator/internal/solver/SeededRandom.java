package org.cohortwatch.estimator.internal.solver;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** Seeded random numbers that are the same on every machine. */
public final class SeededRandom {

  /** Above this mean a Poisson count may not fit an int, and is as good as normal. */
  private static final double HUGE = 1e9;

  private SeededRandom() {}

  public static UniformRandomProvider seeded(long seed) {
    return RandomSource.XO_SHI_RO_256_PP.create(seed);
  }

  public static double poisson(double mean, UniformRandomProvider random) {
    if (mean > HUGE) {
      return Math.rint(
          mean + Math.sqrt(mean) * ZigguratSampler.NormalizedGaussian.of(random).sample());
    }
    return mean > 0 ? PoissonSampler.of(random, mean).sample() : 0;
  }

  /** Draws a gamma variable with the mean 1 and a coefficient of variation, which may be 0. */
  public static double factor(double scatter, UniformRandomProvider random) {
    double variance = scatter * scatter;
    return variance == 0
        ? 1
        : AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / variance, variance).sample();
  }
}
