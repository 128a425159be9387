package org.cohortwatch.estimator.surveillance;

/** Arithmetic on numbers that are held as their logarithms. */
final class LogArithmetic {

  private LogArithmetic() {}

  /** Returns log(exp(one) + exp(other)). */
  static double add(double one, double other) {
    double high = Math.max(one, other);
    double gap = Math.min(one, other) - high;
    return gap > -30 ? high + Math.log1p(Math.exp(gap)) : high;
  }
}
