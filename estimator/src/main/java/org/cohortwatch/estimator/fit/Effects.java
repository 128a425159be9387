package org.cohortwatch.estimator.fit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.internal.solver.MainEffects;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * A surface split as rate = mean x column effect x row effect x interaction. In the age-cohort
 * plane the columns are ages and the rows cohorts.
 *
 * <p>The main effects are the Poisson fit to the cases that the surface predicts, so they reproduce
 * its totals in each row and column. Each has a geometric mean of 1, weighted by those cases. Of
 * the {@linkplain Rates#observed observed rates} they are the classical age-cohort model.
 * Immutable.
 */
public final class Effects {

  private final Rates rates;
  private final Grid grid;
  private final double[] columns;
  private final double[] rows;
  private final double mean;
  private final boolean converged;

  private Effects(Rates rates) {
    this.rates = rates;
    grid = rates.grid();
    int width = grid.columnCount();
    IntToDoubleFunction predicted =
        cell -> grid.hasData(cell) ? rates.rate(cell) * grid.personYears(cell) : 0;
    double[] columnCases = new double[width];
    double[] rowCases = new double[grid.rowCount()];
    for (int cell = 0; cell < grid.size(); cell++) {
      columnCases[cell % width] += predicted.applyAsDouble(cell);
      rowCases[cell / width] += predicted.applyAsDouble(cell);
    }
    MainEffects model = MainEffects.of(grid, predicted);
    converged = model.fit();
    columns = model.firstEffects();
    rows = model.secondEffects();
    mean = normalise(columns, columnCases) * normalise(rows, rowCases);
  }

  public static Effects of(Rates rates) {
    return new Effects(rates);
  }

  public double mean() {
    return mean;
  }

  /** Returns the rate ratio of a column: 0 if it has no case, and NaN if it has no data. */
  public double column(int column) {
    return anyData(column, columns.length, rows.length) ? columns[column] : Double.NaN;
  }

  /** Returns the rate ratio of a row: 0 if it has no case, and NaN if it has no data. */
  public double row(int row) {
    return anyData(row * columns.length, 1, columns.length) ? rows[row] : Double.NaN;
  }

  /** Returns a cell's rate over that of the main effects; NaN without data, and 1 if both are 0. */
  public double interaction(int cell) {
    double main = mainEffects(cell);
    return main == 0 && grid.hasData(cell) ? 1 : rates.rate(cell) / main;
  }

  /** Returns the surface without its interaction. */
  public Rates mainEffects() {
    double[] main = new double[grid.size()];
    Arrays.setAll(main, this::mainEffects);
    return new CellRates(grid, main);
  }

  /** Is false where the likelihood has no maximum, as when a corner has cases in one cell only. */
  public boolean converged() {
    return converged;
  }

  private double mainEffects(int cell) {
    return mean * columns[cell % columns.length] * rows[cell / columns.length];
  }

  private boolean anyData(int firstCell, int step, int count) {
    return IntStream.range(0, count).anyMatch(i -> grid.hasData(firstCell + i * step));
  }

  /** Divides effects by their geometric mean, weighted by cases, and returns it. */
  private static double normalise(double[] effects, double[] cases) {
    double total = Arrays.stream(cases).sum();
    double log = 0;
    for (int level = 0; level < effects.length; level++) {
      log += cases[level] > 0 ? cases[level] / total * Math.log(effects[level]) : 0;
    }
    double mean = Math.exp(log);
    Arrays.setAll(effects, level -> effects[level] / mean);
    return total > 0 ? mean : 0;
  }
}
