package org.cohortwatch.estimator.surveillance;

import java.util.function.DoubleUnaryOperator;

/**
 * The heavy tail of the age profile's walk. In any period the profile may take a further step,
 * correlated over ages as the walk is. This is what absorbs screening and changes of coding.
 */
final class Jumps {

  /** Each size is about three times the last, and rarer in about that proportion. */
  private static final double[] SIZES = {0, 0.03, 0.1, 0.35};

  private static final double[] CHANCES = {0.88, 0.07, 0.04, 0.01};

  /** A programme takes years to roll out, so after a jump another is as likely as not. */
  private static final double[] CHANCES_AFTER_JUMP = {0.5, 0.25, 0.18, 0.07};

  /**
   * The likeliest jump of one period.
   *
   * @param logLikelihood of the period's observations, averaged over all the sizes
   */
  record Choice(double variance, double logLikelihood) {}

  private Jumps() {}

  /** Takes the period's log likelihood as a function of the jump's variance. */
  static Choice choose(boolean afterJump, DoubleUnaryOperator logLikelihood) {
    double[] chances = afterJump ? CHANCES_AFTER_JUMP : CHANCES;
    double best = Double.NEGATIVE_INFINITY;
    double sum = Double.NEGATIVE_INFINITY;
    double variance = 0;
    double previous = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < SIZES.length; k++) {
      double fit = logLikelihood.applyAsDouble(SIZES[k] * SIZES[k]);
      double posterior = fit + Math.log(chances[k]);
      sum = LogArithmetic.add(sum, posterior);
      if (posterior > best) {
        best = posterior;
        variance = SIZES[k] * SIZES[k];
      }
      if (fit < previous) {
        break; // Past the likelihood's peak, the rarer sizes add next to nothing.
      }
      previous = fit;
    }
    return new Choice(variance, sum);
  }
}
