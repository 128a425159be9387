package org.cohortwatch.estimator.fit;

import org.cohortwatch.estimator.lexis.Grid;

/**
 * The smooth ridge, which penalises the squared differences of neighbouring log rates. Immutable:
 * each {@code with} method returns a copy.
 *
 * <p>The papers choose its penalty by {@link Criterion#CV}. The other criteria count its effective
 * parameters, the trace of the hat matrix, and need no folds.
 */
public final class Smoother extends PenalisedEstimator<Smoother> {

  private static final Smoother DEFAULTS =
      new Smoother(EstimatorSettings.of(Criterion.AIC, Penalties.geometric(0.01, 1e5, 22)));

  private Smoother(EstimatorSettings settings) {
    super(settings);
  }

  /** Returns the smoother that chooses by AIC among 22 penalties from 0.01 to 100,000. */
  public static Smoother defaults() {
    return DEFAULTS;
  }

  @Override
  public Smoothing fit(Grid grid) {
    return new SmoothSearch(new CountSample(grid), settings, true).all();
  }

  @Override
  public Smoothing fit(People people) {
    return new SmoothSearch(new PersonSample(people), settings, true).all();
  }

  /**
   * Returns a surface quickly: it walks downhill from a penalty, such as the last one chosen, and
   * skips the corners of the grid that have no data.
   */
  public Smoothing fitNear(Grid grid, double penalty) {
    return new SmoothSearch(new CountSample(grid), settings, false).near(penalty);
  }

  @Override
  public String toString() {
    return "smooth ridge, " + settings;
  }

  @Override
  Smoother with(EstimatorSettings changed) {
    return new Smoother(changed);
  }
}
