package org.cohortwatch.estimator.fit;

import org.cohortwatch.estimator.lexis.Grid;

/** A smooth surface of rates, as a {@link Smoother} finds it. Immutable. */
public final class Smoothing extends PenalisedFit {

  private final double[] rates;

  Smoothing(Grid grid, double[] rates, ChosenPenalty choice) {
    super(grid, choice);
    this.rates = rates;
  }

  @Override
  public double rate(int cell) {
    return grid().hasData(cell) ? rates[cell] : Double.NaN;
  }
}
