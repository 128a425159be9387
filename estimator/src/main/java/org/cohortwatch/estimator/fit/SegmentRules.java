package org.cohortwatch.estimator.fit;

import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

import java.util.Objects;

/**
 * The settings that a {@link Segmenter} has and a {@link Smoother} lacks.
 *
 * @param minStep the smallest ratio of neighbouring rates that is worth a border; 1 for any
 */
record SegmentRules(Search search, double exponent, boolean overdispersion, double minStep) {

  /**
   * A penalty this low asks for no regularisation, and so gets no polish, which has prices of its
   * own. The fit then tends to the maximum likelihood estimate.
   */
  private static final double NO_PENALTY = 1e-4;

  SegmentRules {
    Objects.requireNonNull(search);
    if (!(exponent >= 0 && exponent < 1)) {
      throw new IllegalArgumentException("the exponent must lie in [0, 1), not " + exponent);
    }
    if (!(minStep >= 1) || Double.isInfinite(minStep)) {
      throw new IllegalArgumentException(
          "the smallest step is a ratio of 1 or more, such as 1.1 for 10%, not " + minStep);
    }
  }

  boolean polished() {
    return search == Search.POLISHED;
  }

  boolean polishes(double penalty) {
    return polished() && !isNoPenalty(penalty);
  }

  static boolean isNoPenalty(double penalty) {
    return penalty <= NO_PENALTY;
  }

  /**
   * Differences far below the smallest step are as good as noise. So cells are weighted as if the
   * rates scattered by at least this, and borders do not wander after them in a big registry.
   */
  double leastScatter() {
    return Math.log(minStep) / 2;
  }

  @Override
  public String toString() {
    return search
        + " search, exponent "
        + exponent
        + (polished() ? overdispersion ? ", overdispersion estimated" : ", Poisson counts" : "")
        + (polished() && minStep > 1 ? ", smallest step " + plain(minStep) : "");
  }
}
