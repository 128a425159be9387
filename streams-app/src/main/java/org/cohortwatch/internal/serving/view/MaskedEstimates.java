package org.cohortwatch.internal.serving.view;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.cohortwatch.estimator.fit.Penalties;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.fit.Smoothing;
import org.cohortwatch.estimator.internal.solver.MainEffects;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/**
 * The smooth rates and the expected cases of a surface, as they may be shown.
 *
 * <p>The published ones give masked counts back. Expected cases add up to the observed total of
 * each age and each year, and a ridge estimate satisfies, in every cell, cases = rate * personYears
 * + penalty * roughness. Rounding does not help against a reader who tries each of the few possible
 * counts. So both are estimated again, from the {@linkplain Mask#withStandIns stand-ins}.
 */
record MaskedEstimates(List<Double> smoothRate, List<Double> expected) {

  private static final double USUAL_PENALTY = 10;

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

  /** In the report of {@code fit}, the smooth rates may be raw ones, or those of main effects. */
  private static double[] smoothAgain(SurfaceCells cells, double[] standIns, Mask mask) {
    String model = Objects.requireNonNullElse(cells.head.getSmoothModel(), "ridge");
    Dimension rows = cells.plane.rows();
    double[] rates = new double[standIns.length];
    if (model.equals("ridge") || model.equals("bootstrap")) {
      Smoothing ridge = ridge(cells.grid(standIns), cells.head.getSmoothPenalty());
      Arrays.setAll(rates, i -> ridge.rate(cells.index[i]));
    } else if (model.equals("mle") || rows == null) {
      Arrays.setAll(
          rates, i -> mask.hides(standIns[i]) ? Double.NaN : standIns[i] / cells.personYears[i]);
    } else {
      double[] refitted = mainEffects(cells, standIns, cells.plane.columns(), rows);
      Arrays.setAll(rates, i -> refitted[i] / cells.personYears[i]);
    }
    return rates;
  }

  /** The penalty is taken to the nearest power of two, since its digits depend on masked counts. */
  private static Smoothing ridge(Grid grid, @Nullable Double published) {
    if (published == null || published <= 0) {
      return Smoother.defaults().fitNear(grid, USUAL_PENALTY);
    }
    double penalty = Math.pow(2, Math.rint(Math.log(published) / Math.log(2)));
    return Smoother.defaults().withPenalties(Penalties.of(penalty)).fit(grid);
  }

  /** Returns the cases that free effects of two time scales explain. */
  private static double[] mainEffects(
      SurfaceCells cells, double[] cases, Dimension one, Dimension other) {
    return MainEffects.expected(cells.levels(one), cells.levels(other), cases, cells.personYears);
  }
}
