package org.cohortwatch.estimator.trends;

import java.util.function.DoubleUnaryOperator;
import org.cohortwatch.estimator.lexis.Span;

/** A value with its 95% interval, before it is labelled as a {@link Figure}. */
record IntervalEstimate(double value, double lower, double upper) {

  /** The 97.5th percentile of the standard normal distribution. */
  static final double NORMAL_QUANTILE = 1.959963984540054;

  static IntervalEstimate around(double value, double halfWidth) {
    return new IntervalEstimate(value, value - halfWidth, value + halfWidth);
  }

  static IntervalEstimate withoutInterval(double value) {
    return new IntervalEstimate(value, Double.NaN, Double.NaN);
  }

  /** Turns a difference of log rates into a rate ratio. */
  IntervalEstimate asRatio() {
    return map(Math::exp);
  }

  /** Turns a yearly slope of log rates into per cent a year. */
  IntervalEstimate asPerCent() {
    return map(slope -> 100 * Math.expm1(slope));
  }

  /** Labels an estimate that is no rate and has no standard population. */
  Figure figure(Measure measure, double at, Span ages, Span period, double cases) {
    return new Figure(measure, at, value, lower, upper, ages, period, null, cases, Double.NaN);
  }

  private IntervalEstimate map(DoubleUnaryOperator rising) {
    return new IntervalEstimate(
        rising.applyAsDouble(value), rising.applyAsDouble(lower), rising.applyAsDouble(upper));
  }
}
