package org.cohortwatch.internal.serving.view;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.fit.Penalties;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.fit.Smoothing;
import org.cohortwatch.estimator.internal.solver.TwoWayModel;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * The smooth rates and the expected cases of a surface, as they may be shown.
 *
 * <p>The published ones give masked counts back. Expected cases add up to the observed total of
 * each age and each year, and a ridge estimate satisfies, in every cell, cases = rate * personYears
 * + penalty * roughness. Rounding does not help against a reader who tries each of the few possible
 * counts. So both are estimated again, from the {@linkplain Mask#withStandIns stand-ins}.
 */
record MaskedEstimates(List<Double> smoothRate, List<Double> expected) {

  /** The published values are floats, from solvers that stop at about this relative error. */
  private static final double TOLERANCE = 1e-3;

  private static final double USUAL_PENALTY = 10;
  private static final double LIGHTEST_PENALTY = 1e-3;
  private static final double HEAVIEST_PENALTY = 1e6;

  static MaskedEstimates of(SurfaceCells cells, double[] standIns, Mask mask) {
    boolean anyMasked = Arrays.stream(cells.cases).anyMatch(mask::hides);
    double[] smooth = cells.smoothRate;
    double[] expected = cells.expected;
    if (anyMasked && smooth.length > 0) {
      smooth = smoothAgain(cells, standIns, mask);
    }
    if (anyMasked && expected.length > 0) {
      Dimension rows = cells.plane.rows();
      expected =
          rows != null && "interaction".equals(cells.head.getExcessModel())
              ? mainEffects(cells, standIns, cells.plane.columns(), rows)
              : mainEffects(cells, standIns, Dimension.AGE, Dimension.PERIOD);
    }
    return new MaskedEstimates(
        Arrays.stream(smooth).boxed().toList(), Arrays.stream(expected).boxed().toList());
  }

  /**
   * In the report of {@code fit}, the smooth rates may be the raw ones, or those of main effects.
   */
  private static double[] smoothAgain(SurfaceCells cells, double[] standIns, Mask mask) {
    double[] fitted = new double[standIns.length];
    Arrays.setAll(fitted, i -> cells.smoothRate[i] * cells.personYears[i]);
    double[] rates = new double[standIns.length];
    Dimension rows = cells.plane.rows();
    if (addsUp(cells, fitted, IntStream.range(0, fitted.length).toArray())) {
      Arrays.setAll(
          rates, i -> mask.hides(standIns[i]) ? Double.NaN : standIns[i] / cells.personYears[i]);
    } else if (rows != null && addsUp(cells, fitted, cells.levels(rows))) {
      double[] refitted = mainEffects(cells, standIns, cells.plane.columns(), rows);
      Arrays.setAll(rates, i -> refitted[i] / cells.personYears[i]);
    } else {
      Grid grid = cells.grid(standIns);
      double penalty = penalty(cells, fitted);
      Smoothing ridge =
          penalty >= LIGHTEST_PENALTY && penalty <= HEAVIEST_PENALTY
              ? Smoother.defaults().withPenalties(Penalties.of(penalty)).fit(grid)
              : Smoother.defaults().fitNear(grid, USUAL_PENALTY);
      Arrays.setAll(rates, i -> ridge.rate(cells.index[i]));
    }
    return rates;
  }

  /** Tells whether the fitted cases add up to the observed ones in each level. */
  private static boolean addsUp(SurfaceCells cells, double[] fitted, int[] levels) {
    double[] observedSums = sums(cells.cases, levels);
    double[] fittedSums = sums(fitted, levels);
    return IntStream.range(0, observedSums.length)
        .allMatch(
            i -> Math.abs(observedSums[i] - fittedSums[i]) <= TOLERANCE * (1 + observedSums[i]));
  }

  /** Returns the cases that free effects of two time scales explain. */
  private static double[] mainEffects(SurfaceCells cells, double[] cases, Dimension one, Dimension other) {
    int[] first = cells.levels(one);
    int[] second = cells.levels(other);
    double[] firstCases = sums(cases, first);
    double[] secondCases = sums(cases, second);
    double[][] personYears = new double[secondCases.length][firstCases.length];
    for (int i = 0; i < cases.length; i++) {
      personYears[second[i]][first[i]] += cells.personYears[i];
    }
    TwoWayModel model = new TwoWayModel(firstCases, secondCases, personYears);
    model.fit();
    double[] byFirst = model.first();
    double[] bySecond = model.second();
    double[] fitted = new double[cases.length];
    Arrays.setAll(fitted, i -> cells.personYears[i] * byFirst[first[i]] * bySecond[second[i]]);
    return fitted;
  }

  private static double[] sums(double[] values, int[] levels) {
    double[] sums = new double[Arrays.stream(levels).max().orElse(-1) + 1];
    for (int i = 0; i < values.length; i++) {
      sums[levels[i]] += values[i];
    }
    return sums;
  }

  /**
   * Finds the ridge's penalty by regressing the residuals on the roughness, to the nearest power of
   * two, since its digits depend on the masked counts. NaN if no cell has all its neighbours.
   */
  private static double penalty(SurfaceCells cells, double[] fitted) {
    double products = 0;
    double squares = 0;
    for (int i = 0; i < fitted.length; i++) {
      double roughness = roughness(cells, i);
      if (Double.isFinite(roughness)) {
        products += roughness * (cells.cases[i] - fitted[i]);
        squares += roughness * roughness;
      }
    }
    return Math.pow(2, Math.rint(Math.log(products / squares) / Math.log(2)));
  }

  /** Sums the differences in log rate from the neighbours; NaN beside a cell without data. */
  private static double roughness(SurfaceCells cells, int cell) {
    int at = cells.index[cell];
    int row = at / cells.columns;
    int column = at % cells.columns;
    return (column > 0 ? difference(cells, cell, at - 1) : 0)
        + (column < cells.columns - 1 ? difference(cells, cell, at + 1) : 0)
        + (row > 0 ? difference(cells, cell, at - cells.columns) : 0)
        + (row < cells.rows - 1 ? difference(cells, cell, at + cells.columns) : 0);
  }

  private static double difference(SurfaceCells cells, int cell, int neighbourInGrid) {
    int neighbour = Arrays.binarySearch(cells.index, neighbourInGrid);
    return neighbour < 0
        ? Double.NaN
        : Math.log(cells.smoothRate[cell] / cells.smoothRate[neighbour]);
  }
}
