package org.cohortwatch.estimator.internal.solver;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * The Poisson regression of counts on two factors, such as age and period, or age and cohort. What
 * it expects is the denominator of the excess view, of the interaction model and of the test for
 * cohort effects. Not thread-safe.
 */
public final class MainEffects {

  /** Whether the first of the two given factors is the one with more levels. */
  private final boolean swap;

  /** Each count's level of the factor with fewer levels, and of the one with more. */
  private final int[] fewer;

  private final int[] more;
  private final double[] personYears;
  private final double[][] exposure;
  private final TwoWayModel model;

  /** Takes each count's two levels, numbered from 0, with its cases and person-years. */
  private MainEffects(int[] oneLevel, int[] otherLevel, double[] cases, double[] personYears) {
    this.swap = levels(oneLevel) > levels(otherLevel);
    this.fewer = swap ? otherLevel : oneLevel;
    this.more = swap ? oneLevel : otherLevel;
    this.personYears = personYears;
    exposure = new double[levels(more)][levels(fewer)];
    expose(personYears);
    model = new TwoWayModel(sums(fewer, cases), sums(more, cases), exposure);
  }

  /** Returns the cases that two factors alone expect of each count. */
  public static double[] expected(
      int[] oneLevel, int[] otherLevel, double[] cases, double[] personYears) {
    MainEffects model = new MainEffects(oneLevel, otherLevel, cases, personYears);
    model.fit();
    return model.expected();
  }

  /** Takes the columns and the rows of a grid as the factors, with the given cases of each cell. */
  public static MainEffects of(Grid grid, IntToDoubleFunction casesOf) {
    int[] columns = new int[grid.size()];
    int[] rows = new int[grid.size()];
    double[] cases = new double[grid.size()];
    double[] personYears = new double[grid.size()];
    for (int cell = 0; cell < grid.size(); cell++) {
      columns[cell] = cell % grid.columnCount();
      rows[cell] = cell / grid.columnCount();
      cases[cell] = casesOf.applyAsDouble(cell);
      personYears[cell] = grid.personYears(cell);
    }
    return new MainEffects(columns, rows, cases, personYears);
  }

  /** Fits the two factors alone, and tells whether they converged. */
  public boolean fit() {
    expose(personYears);
    return model.fit();
  }

  /** Takes one step towards the fit in which each count's rate is also multiplied by a ratio. */
  public void stepBeside(double[] ratios) {
    double[] scaled = new double[ratios.length];
    Arrays.setAll(scaled, index -> personYears[index] * ratios[index]);
    expose(scaled);
    model.step();
  }

  /** Returns the cases that the two factors expect of each count: 0 in a level without any. */
  public double[] expected() {
    double[] first = model.first();
    double[] second = model.second();
    double[] expected = new double[personYears.length];
    Arrays.setAll(expected, i -> personYears[i] * first[fewer[i]] * second[more[i]]);
    return expected;
  }

  /** Returns the rate ratios of the first factor's levels, up to a common factor. */
  public double[] firstEffects() {
    return swap ? model.second() : model.first();
  }

  /** Returns the same for the second factor. The product of two effects is a rate. */
  public double[] secondEffects() {
    return swap ? model.first() : model.second();
  }

  private void expose(double[] time) {
    for (double[] line : exposure) {
      Arrays.fill(line, 0);
    }
    for (int index = 0; index < time.length; index++) {
      exposure[more[index]][fewer[index]] += time[index];
    }
  }

  private static double[] sums(int[] level, double[] cases) {
    double[] sums = new double[levels(level)];
    for (int index = 0; index < cases.length; index++) {
      sums[level[index]] += cases[index];
    }
    return sums;
  }

  private static int levels(int[] level) {
    return Arrays.stream(level).max().orElse(0) + 1;
  }
}
