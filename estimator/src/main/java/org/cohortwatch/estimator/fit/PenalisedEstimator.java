package org.cohortwatch.estimator.fit;

import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * An estimator that chooses a penalty on the differences between neighbouring cells. Immutable:
 * each {@code with} method returns a copy, and throws {@link IllegalArgumentException} for a bad
 * value.
 *
 * @param <T> the estimator itself
 */
public abstract sealed class PenalisedEstimator<T extends PenalisedEstimator<T>>
    permits Segmenter, Smoother {

  final EstimatorSettings settings;

  PenalisedEstimator(EstimatorSettings settings) {
    this.settings = settings;
  }

  public T withCriterion(Criterion criterion) {
    return with(settings.withCriterion(criterion));
  }

  public T withPenalties(Penalties penalties) {
    return with(settings.withPenalties(penalties));
  }

  /** Multiplies the penalty on changes along a time scale, if the grid has it. The default is 1. */
  public T withAxisWeight(Dimension dimension, double weight) {
    return with(settings.withAxisWeight(dimension, weight));
  }

  /** Sets n in BIC and EBIC. The default is the number of people, or for a grid that of cases. */
  public T withSampleSize(double size) {
    return with(settings.withSampleSize(size));
  }

  /** Sets the number of folds of {@link Criterion#CV}. The default is 10. */
  public T withFolds(int folds) {
    return with(settings.withFolds(folds));
  }

  /** Sets the seed of the folds. The default is 1. */
  public T withSeed(long seed) {
    return with(settings.withSeed(seed));
  }

  public Criterion criterion() {
    return settings.criterion();
  }

  /**
   * Fits every penalty, and returns the best. Cross-validation thins the counts, for want of
   * people.
   *
   * @throws IllegalArgumentException if the grid has no person-years
   */
  public abstract PenalisedFit fit(Grid grid);

  /** Fits every penalty, and returns the best. Cross-validation folds by person. */
  public abstract PenalisedFit fit(People people);

  abstract T with(EstimatorSettings changed);
}
