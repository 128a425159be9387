package org.cohortwatch.internal.serving.view;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Rounds numbers to the digits that mean something, which keeps answers and reports small. */
final class Digits {

  static final MathContext DATA = new MathContext(10);
  static final MathContext ESTIMATE = new MathContext(4);

  private static final double COARSE_STEP = 1.25;

  private Digits() {}

  /** Rounds a measure of spread up to a power of 1.25, since its digits tell of the counts. */
  static double coarse(double spread) {
    return Math.pow(COARSE_STEP, Math.ceil(Math.log(spread) / Math.log(COARSE_STEP)));
  }

  /** Rounds a ratio to whole per cent, as a sentence gives it. */
  static @Nullable Double ratio(@Nullable Double ratio) {
    return ratio == null ? null : Math.rint(ratio * 100) / 100;
  }

  static double rounded(double value, MathContext digits) {
    return Double.isFinite(value) ? BigDecimal.valueOf(value).round(digits).doubleValue() : value;
  }
}
