package org.cohortwatch.estimator.reference;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.cohortwatch.estimator.fit.Rates;
import org.cohortwatch.estimator.internal.solver.SeededRandom;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.simulate.Design;

/** Makes grids for tests and measurements, and scores fits to them. */
public final class Grids {

  /** A value for each cell of an age-cohort grid. */
  @FunctionalInterface
  public interface ByCell {
    double at(int row, int column);
  }

  private Grids() {}

  /** Returns an age-cohort grid of single years, from age 0 and the cohort of 1900. */
  public static Grid of(int rows, int columns, ByCell cases, ByCell personYears) {
    return Grid.of(
        Plane.AGE_COHORT,
        Axis.regular(Dimension.AGE, 0, 1, columns),
        Axis.regular(Dimension.COHORT, 1900, 1, rows),
        values(rows * columns, cell -> cases.at(cell / columns, cell % columns)),
        values(rows * columns, cell -> personYears.at(cell / columns, cell % columns)));
  }

  public static Grid poisson(int rows, int columns, ByCell rate, ByCell personYears, long seed) {
    Grid frame = of(rows, columns, (row, column) -> 0, personYears);
    return redraw(frame, cell -> rate.at(cell / columns, cell % columns), seed);
  }

  /** Returns the same person-years, with Poisson counts at given rates. */
  public static Grid redraw(Grid grid, IntToDoubleFunction rate, long seed) {
    UniformRandomProvider random = SeededRandom.seeded(seed);
    return with(
        grid,
        cell ->
            grid.hasData(cell)
                ? SeededRandom.poisson(rate.applyAsDouble(cell) * grid.personYears(cell), random)
                : 0,
        grid::personYears);
  }

  public static Grid with(Grid grid, IntToDoubleFunction cases, IntToDoubleFunction personYears) {
    return grid.with(values(grid.size(), cases), values(grid.size(), personYears));
  }

  /** Returns the rates of the cells that have data. */
  public static double[] rates(Rates fit) {
    return withData(fit.grid()).mapToDouble(fit::rate).toArray();
  }

  public static IntStream withData(Grid grid) {
    return IntStream.range(0, grid.size()).filter(grid::hasData);
  }

  /**
   * Returns the squared error of the log rate, each cell weighted by its expected cases. An
   * estimate below a fortieth of the truth, such as 0, counts as a fortieth.
   */
  public static double error(Rates fit, IntToDoubleFunction truth) {
    Grid grid = fit.grid();
    double sum = 0;
    double weights = 0;
    for (int cell : withData(grid).toArray()) {
      double rate = truth.applyAsDouble(cell);
      double log = Math.log(Math.max(fit.rate(cell) / rate, 1.0 / 40));
      sum += rate * grid.personYears(cell) * log * log;
      weights += rate * grid.personYears(cell);
    }
    return sum / weights;
  }

  /** Counts the cells that are estimated at over ten times their true rate. */
  public static long spikes(Rates fit, IntToDoubleFunction truth) {
    return withData(fit.grid()).filter(i -> fit.rate(i) > 10 * truth.applyAsDouble(i)).count();
  }

  /** Returns the true rate at the centre of each cell of a design's grid. */
  public static IntToDoubleFunction truth(Design design, Grid grid) {
    return cell ->
        design.rate(
            grid.rows() == null ? 1900 : grid.block(cell).cohort().midpoint(),
            grid.block(cell).age().midpoint());
  }

  private static double[] values(int size, IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToDouble(value).toArray();
  }
}
