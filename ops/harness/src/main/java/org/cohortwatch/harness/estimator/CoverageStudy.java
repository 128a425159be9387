package org.cohortwatch.harness.estimator;

import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.fit.Bootstrap;
import org.cohortwatch.estimator.fit.Criterion;
import org.cohortwatch.estimator.fit.Ensemble;
import org.cohortwatch.estimator.fit.Interval;
import org.cohortwatch.estimator.fit.People;
import org.cohortwatch.estimator.fit.Search;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.reference.Grids;
import org.cohortwatch.estimator.simulate.PaperDesign;
import org.cohortwatch.harness.rig.Figures;

/** How often the bootstrap's pointwise 95% intervals hold the true rate and the true survival. */
final class CoverageStudy {

  private static final int SAMPLES = 100;

  /** Survival is checked at this age, which every design's follow-up reaches. */
  private static final int AGE = 60;

  private CoverageStudy() {}

  static void print(int replicates) {
    Segmenter usual = Segmenter.defaults();
    Segmenter published = usual.withSearch(Search.CHAINED).withCriterion(Criterion.BIC);
    Figures.header("Design", "Method", "Rates covered", "Survival at " + AGE + " covered");
    printRow(PaperDesign.STEPS, 400, "chained, BIC", published, replicates);
    printRow(PaperDesign.STEPS, 400, "default", usual, replicates);
    printRow(PaperDesign.BLOCKS, 4000, "default", usual, replicates);
    printRow(PaperDesign.SMOOTH, 4000, "default", usual, replicates);
  }

  private static void printRow(
      PaperDesign design, int size, String method, Segmenter segmenter, int replicates) {
    Bootstrap bootstrap = Bootstrap.of(segmenter).withSamples(SAMPLES);
    List<double[]> shares =
        IntStream.range(0, replicates)
            .parallel()
            .mapToObj(seed -> covered(design, design.sample(size, seed), bootstrap.withSeed(~seed)))
            .toList();
    Figures.row(
        design.name().toLowerCase(Locale.ROOT) + ", " + size + " people",
        method,
        shares.stream().mapToDouble(each -> each[0]).average().orElseThrow(),
        shares.stream().mapToDouble(each -> each[1]).average().orElseThrow());
  }

  /** The shares of the cells, and of the cohorts, whose intervals hold the truth. */
  private static double[] covered(PaperDesign design, People people, Bootstrap bootstrap) {
    Ensemble ensemble = bootstrap.run(people);
    Grid grid = people.grid();
    IntToDoubleFunction truth = Grids.truth(design, grid);
    return new double[] {
      Grids.withData(grid)
          .mapToDouble(cell -> holds(ensemble.interval(cell), truth.applyAsDouble(cell)))
          .average()
          .orElseThrow(),
      IntStream.range(0, grid.rowCount())
          .mapToDouble(
              row -> holds(ensemble.survival(row).survival(AGE), survival(grid, row, truth)))
          .average()
          .orElseThrow()
    };
  }

  private static double survival(Grid grid, int row, IntToDoubleFunction truth) {
    double hazard = 0;
    for (int column = 0; grid.columns().cut(column) < AGE; column++) {
      hazard +=
          truth.applyAsDouble(row * grid.columnCount() + column)
              * grid.columns().span(column).width();
    }
    return Math.exp(-hazard);
  }

  private static double holds(Interval interval, double value) {
    return interval.lower() <= value && value <= interval.upper() ? 1 : 0;
  }
}
