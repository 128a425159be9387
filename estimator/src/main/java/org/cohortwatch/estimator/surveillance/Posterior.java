package org.cohortwatch.estimator.surveillance;

/** The posterior of a log rate ratio. */
record Posterior(double mean, double variance) {

  double deviation() {
    return Math.sqrt(Math.max(variance, 1e-16));
  }

  /** Returns the mean in standard deviations. */
  double z() {
    return mean / deviation();
  }
}
