package org.cohortwatch.estimator.surveillance;

import org.cohortwatch.estimator.internal.numbers.PoissonLimits;

/**
 * The cases that some cells had, against those that they would have had without a change.
 *
 * @param expected positive
 * @param lower the lower end of the 95% interval of the ratio, which takes the cells as given
 * @param upper the upper end of that interval
 */
public record Comparison(double observed, double expected, double lower, double upper) {

  static final double Z_95 = 1.959964;

  /** Compares two counts, with the interval of a Poisson count against a known mean. */
  public static Comparison ofCounts(double observed, double expected) {
    return of(observed, expected, 0);
  }

  /**
   * Gives the exact Poisson interval, widened on the log scale by whatever the model's variance
   * adds to that of the count.
   */
  static Comparison of(double observed, double expected, double modelVariance) {
    double lower = PoissonLimits.lower(observed);
    double upper = PoissonLimits.upper(observed);
    if (lower > 0) {
      double more = Z_95 * Z_95 * Math.max(0, modelVariance - 1 / observed);
      lower = observed / Math.exp(Math.sqrt(Math.pow(Math.log(observed / lower), 2) + more));
      upper = observed * Math.exp(Math.sqrt(Math.pow(Math.log(upper / observed), 2) + more));
    }
    return new Comparison(observed, expected, lower / expected, upper / expected);
  }

  public double rateRatio() {
    return observed / expected;
  }

  public boolean isRise() {
    return observed > expected;
  }

  /** Tells whether the ratio is a factor or more away from 1, either way. */
  public boolean reaches(double factor) {
    return observed >= expected * factor || observed * factor <= expected;
  }

  boolean excludesOne() {
    return lower > 1 || upper < 1;
  }
}
