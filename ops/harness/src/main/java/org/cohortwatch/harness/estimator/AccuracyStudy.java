package org.cohortwatch.harness.estimator;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.fit.Penalties;
import org.cohortwatch.estimator.fit.Search;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.reference.Grids;
import org.cohortwatch.estimator.reference.Reference;
import org.cohortwatch.estimator.simulate.PaperDesign;
import org.cohortwatch.harness.rig.Figures;

/** The error of the default search over that of the chained path, where the truth is known. */
public final class AccuracyStudy {

  private static final int SMALL_REPLICATES = 100;
  private static final int LARGE_REPLICATES = 10;

  private record Score(double error, long spikes) {}

  private double sumOfLogRatios;
  private int designs;
  private long spikes;
  private long chainedSpikes;

  private AccuracyStudy() {}

  public static void main(String[] args) {
    AccuracyStudy study = new AccuracyStudy();
    Figures.header("Truth", "Error ratio", "Spikes, default", "Spikes, chained");
    for (PaperDesign design : List.of(PaperDesign.BLOCKS, PaperDesign.SMOOTH)) {
      for (int size : new int[] {1000, 4000, 10_000}) {
        study.compare(
            design.name().toLowerCase(Locale.ROOT) + ", " + size + " people",
            SMALL_REPLICATES,
            seed -> design.sample(size, seed).grid(),
            Grids.truth(design, design.sample(1, 1).grid()));
      }
    }
    double papers = Math.exp(study.sumOfLogRatios / study.designs);
    Grid testis = Grid.of(Reference.TESTIS.table(), Plane.AGE_COHORT);
    study.redraw(
        "testis, smoothed",
        testis,
        Smoother.defaults().withPenalties(Penalties.of(10)).fit(testis)::rate);
    study.redraw(
        "flat, with 4 cohorts at 1.5",
        testis,
        cell ->
            35e-5
                * (within(Objects.requireNonNull(testis.block(cell).cohort()).midpoint(), 1930, 4)
                    ? 1.5
                    : 1));
    study.redraw(
        "flat, with 10 periods at 1.5 (a diagonal)",
        testis,
        cell -> 2e-4 * (within(period(testis, cell), 1965, 10) ? 1.5 : 1));
    new Figures()
        .add("errorRatioOnPapersDesigns", papers)
        .add("errorRatio", Math.exp(study.sumOfLogRatios / study.designs))
        .add("spikes", (double) study.spikes)
        .add("chainedSpikes", (double) study.chainedSpikes)
        .print();
  }

  private static double period(Grid grid, int cell) {
    return Objects.requireNonNull(grid.block(cell).cohort()).midpoint()
        + Objects.requireNonNull(grid.block(cell).age()).midpoint();
  }

  private static boolean within(double time, double from, double years) {
    return time >= from && time < from + years;
  }

  private void redraw(String name, Grid frame, IntToDoubleFunction truth) {
    compare(name, LARGE_REPLICATES, seed -> Grids.redraw(frame, truth, seed), truth);
  }

  private void compare(
      String name, int replicates, IntFunction<Grid> draw, IntToDoubleFunction truth) {
    List<Grid> grids = IntStream.range(0, replicates).mapToObj(draw).toList();
    Score polished = score(Search.POLISHED, grids, truth);
    Score chained = score(Search.CHAINED, grids, truth);
    Figures.row(name, polished.error / chained.error, polished.spikes, chained.spikes);
    sumOfLogRatios += Math.log(polished.error / chained.error);
    designs++;
    spikes += polished.spikes;
    chainedSpikes += chained.spikes;
  }

  private static Score score(Search search, List<Grid> grids, IntToDoubleFunction truth) {
    List<Segmentation> fits =
        grids.parallelStream().map(Segmenter.defaults().withSearch(search)::fit).toList();
    return new Score(
        fits.stream().mapToDouble(fit -> Grids.error(fit, truth)).sum(),
        fits.stream().mapToLong(fit -> Grids.spikes(fit, truth)).sum());
  }
}
