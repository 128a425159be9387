package org.cohortwatch.estimator.internal.numbers;

import java.math.BigDecimal;

/** Writes numbers the same way in every locale. */
public final class Decimals {

  private Decimals() {}

  /** Returns a finite number with all its digits, and neither an exponent nor trailing zeros. */
  public static String plain(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
