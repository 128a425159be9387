package org.cohortwatch.harness.estimator;

import static org.cohortwatch.estimator.reference.Registries.CURVES;
import static org.cohortwatch.estimator.reference.Registries.FOUR_AREAS;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.fit.Search;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.reference.Grids;
import org.cohortwatch.estimator.reference.Registries;
import org.cohortwatch.estimator.reference.Registries.Truth;
import org.cohortwatch.harness.rig.Figures;

/** What the default search's allowances gain, and what its guards against spikes cost. */
public final class SegmentStudy {

  private static final Segmenter DEFAULT = Segmenter.defaults();
  private static final Segmenter CHAINED = DEFAULT.withSearch(Search.CHAINED);
  private static final int PEAK_GRID = 20;

  private final Figures figures = new Figures();

  private SegmentStudy() {}

  public static void main(String[] args) {
    SegmentStudy study = new SegmentStudy();
    study.peaks();
    study.scatter();
    study.fiveYearAges();
    study.figures.print();
  }

  private void scatter() {
    Figures.header("True scatter", "Estimated", "Segments", "Segments, Poisson");
    Grid expected = Registries.expected(FOUR_AREAS, 1, 4e5);
    for (double scatter : new double[] {0, 0.05, 0.15}) {
      IntFunction<Grid> draw = seed -> Registries.draw(expected, scatter, seed);
      List<Segmentation> fits = fit(DEFAULT, 5, draw);
      Figures.row(
          scatter,
          mean(fits, Segmentation::scatter),
          mean(fits, Segmentation::segmentCount),
          mean(fit(DEFAULT.withOverdispersion(false), 5, draw), Segmentation::segmentCount));
    }
  }

  private void fiveYearAges() {
    Figures.header("Truth", "Error ratio, 10 cases a cell", "100 cases a cell");
    double logs =
        fiveYearAges("Age curve and cohort wave", CURVES)
            + fiveYearAges("Four areas", FOUR_AREAS)
            + fiveYearAges(
                "Seven cohorts at 1.3", (age, born) -> born >= 1943 && born < 1950 ? 13e-4 : 1e-3)
            + fiveYearAges("A patch at 1.5", Registries.withPatch((age, born) -> 1e-3, 1.5))
            + fiveYearAges(
                "Ages from 50 at 1.4 since 2000",
                (age, born) -> age >= 50 && age + born >= 2000 ? 14e-4 : 1e-3);
    figures.add("yearsOverCellsError", Math.exp(logs / 10));
  }

  /** Returns the sum of the two log ratios. The axis weights undo the lengths in years. */
  private static double fiveYearAges(String name, Truth truth) {
    Segmenter inCells =
        DEFAULT
            .withAxisWeight(Dimension.AGE, Math.sqrt(5))
            .withAxisWeight(Dimension.COHORT, 1 / Math.sqrt(5));
    double[] ratios = new double[2];
    for (int size = 0; size < ratios.length; size++) {
      Grid expected = Registries.expected(truth, 5, size == 0 ? 2e3 : 2e4);
      IntFunction<Grid> draw = seed -> Registries.draw(expected, 0, 100 + seed);
      ToDoubleFunction<Segmentation> error = fit -> Grids.error(fit, Registries.rates(expected));
      ratios[size] = mean(fit(DEFAULT, 30, draw), error) / mean(fit(inCells, 30, draw), error);
    }
    Figures.row(name, ratios[0], ratios[1]);
    return Math.log(ratios[0] * ratios[1]);
  }

  private void peaks() {
    Figures.header("Peak of 10 cells", "Found, default", "Found, chained");
    figures.add("smallPeakFound", peak(3, 30));
    peak(3, 60);
    peak(3, 120);
    peak(10, 10);
    peak(10, 30);
    IntFunction<Grid> flat =
        seed -> Grids.poisson(PEAK_GRID, PEAK_GRID, (row, age) -> 1, (row, age) -> 1, seed);
    ToDoubleFunction<Segmentation> split = fit -> fit.segmentCount() > 1 ? 1 : 0;
    Figures.row(
        "None: any border",
        mean(fit(DEFAULT, 200, flat), split),
        mean(fit(CHAINED, 50, flat), split));
  }

  /** A peak is found if the fit puts most of its cells above the geometric middle of the step. */
  private static double peak(double ratio, int cases) {
    double base = cases / ratio / 10;
    IntFunction<Grid> draw =
        seed ->
            Grids.poisson(
                PEAK_GRID,
                PEAK_GRID,
                (row, age) -> inPeak(row * PEAK_GRID + age) ? ratio * base : base,
                (row, age) -> 1,
                seed);
    ToDoubleFunction<Segmentation> found =
        fit ->
            Grids.withData(fit.grid())
                        .filter(cell -> inPeak(cell) && fit.rate(cell) > base * Math.sqrt(ratio))
                        .count()
                    > 5
                ? 1
                : 0;
    double share = mean(fit(DEFAULT, 50, draw), found);
    Figures.row(
        Figures.round(ratio) + "-fold, " + cases + " cases",
        share,
        mean(fit(CHAINED, 50, draw), found));
    return share;
  }

  private static boolean inPeak(int cell) {
    return cell / PEAK_GRID >= 8
        && cell / PEAK_GRID < 10
        && cell % PEAK_GRID >= 7
        && cell % PEAK_GRID < 12;
  }

  private static List<Segmentation> fit(Segmenter segmenter, int count, IntFunction<Grid> draw) {
    return IntStream.range(0, count).mapToObj(draw).map(segmenter::fit).toList();
  }

  private static double mean(List<Segmentation> fits, ToDoubleFunction<Segmentation> value) {
    return fits.stream().mapToDouble(value).average().orElseThrow();
  }
}
