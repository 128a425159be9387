package org.cohortwatch.internal.commands.fit;

import org.cohortwatch.estimator.fit.Bootstrap;
import org.cohortwatch.estimator.fit.Criterion;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Resolution;
import org.jspecify.annotations.Nullable;

/**
 * How every stratum is to be fitted.
 *
 * @param criterion null for a model without a penalty
 * @param sampleSizeGiven if false, n is the number of people where the input has them
 */
public record FitMethod(
    Plane plane,
    Resolution resolution,
    FitModel model,
    Segmenter segmenter,
    Smoother smoother,
    @Nullable Criterion criterion,
    @Nullable Bootstrap bootstrap,
    boolean sampleSizeGiven) {

  /** Tells whether the data are dealt into folds or drawn again, which needs each person. */
  public boolean resamples() {
    return bootstrap != null || criterion == Criterion.CV;
  }
}
