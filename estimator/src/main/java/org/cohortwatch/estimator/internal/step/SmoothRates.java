package org.cohortwatch.estimator.internal.step;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A rate without segments, by cell.
 *
 * @param model what gave it, as the field {@code smoothModel} of a surface names it
 * @param penalty that of a ridge; null for any other model
 */
public record SmoothRates(String model, @Nullable Double penalty, IntToDoubleFunction rate) {

  static SmoothRates ofRidge(double penalty, IntToDoubleFunction rate) {
    return new SmoothRates("ridge", penalty, rate);
  }
}
