package org.cohortwatch.harness.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.fit.Penalties;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.reference.Grids;
import org.cohortwatch.estimator.reference.Reference;
import org.cohortwatch.harness.rig.Figures;

/**
 * Replays the testis data year by year in one unbroken chain of warm refits, and fits each year
 * cold beside it. Copies drawn from the smoothed rates show which of the two is nearer the truth.
 */
public final class DriftStudy {

  private static final int COPIES = 4;

  private record Year(int year, Segmentation warm, Segmentation cold) {

    double gap() {
      return warm.criterionValue() - cold.criterionValue();
    }
  }

  private DriftStudy() {}

  public static void main(String[] args) {
    Grid whole = Grid.of(Reference.TESTIS.table(), Plane.AGE_COHORT);
    IntToDoubleFunction truth =
        Smoother.defaults().withPenalties(Penalties.of(10)).fit(whole)::rate;
    List<Year> real = replay(whole);
    List<Year> drawn =
        IntStream.range(0, COPIES)
            .parallel()
            .mapToObj(seed -> replay(Grids.redraw(whole, truth, seed)))
            .flatMap(List::stream)
            .toList();
    Figures.header("Years", "EBIC, warm - cold", "Worst", "Error, warm / cold");
    for (int from = 1943; from < 1997; from += 18) {
      List<Year> part = between(real, from, from + 18);
      Figures.row(
          from + "-" + (from + 17),
          mean(part, Year::gap),
          part.stream().mapToDouble(Year::gap).max().orElseThrow(),
          errorRatio(between(drawn, from, from + 18), truth));
    }
    new Figures()
        .add("refits", real.size())
        .add("agreed", mean(real, year -> year.warm.agreesWith(year.cold) ? 1 : 0))
        .add("meanGap", mean(real, Year::gap))
        .add("errorRatio", errorRatio(drawn, truth))
        .add("warmChurn", churn(real.stream().map(Year::warm).toList()))
        .add("coldChurn", churn(real.stream().map(Year::cold).toList()))
        .print();
  }

  private static List<Year> replay(Grid whole) {
    Segmenter segmenter = Segmenter.defaults();
    List<Year> years = new ArrayList<>();
    Segmentation warm = segmenter.fit(through(whole, 1943));
    for (int year = 1944; year < 1997; year++) {
      Grid grid = through(whole, year);
      warm = segmenter.refit(grid, warm.warmStart());
      years.add(new Year(year, warm, segmenter.fit(grid)));
    }
    return years;
  }

  private static Grid through(Grid whole, int year) {
    return Grids.with(
        whole,
        cell -> isBy(whole, cell, year) ? whole.cases(cell) : 0,
        cell -> isBy(whole, cell, year) ? whole.personYears(cell) : 0);
  }

  private static boolean isBy(Grid grid, int cell, int year) {
    return Objects.requireNonNull(grid.block(cell).extent(Dimension.PERIOD)).midpoint() < year + 1;
  }

  /** The share of the borders of two successive fits that only one of them has, on average. */
  private static double churn(List<Segmentation> fits) {
    return IntStream.range(1, fits.size())
        .mapToDouble(i -> churn(fits.get(i - 1), fits.get(i)))
        .average()
        .orElseThrow();
  }

  private static double churn(Segmentation before, Segmentation after) {
    Grid grid = before.grid();
    double either = 0;
    double one = 0;
    for (int cell : Grids.withData(grid).toArray()) {
      int next = (cell + 1) % grid.columnCount() == 0 ? grid.size() : cell + 1;
      for (int other : new int[] {next, cell + grid.columnCount()}) {
        if (other < grid.size() && grid.hasData(other)) {
          boolean was = before.segmentOf(cell) != before.segmentOf(other);
          boolean is = after.segmentOf(cell) != after.segmentOf(other);
          either += was || is ? 1 : 0;
          one += was != is ? 1 : 0;
        }
      }
    }
    return one / Math.max(1, either);
  }

  private static double errorRatio(List<Year> years, IntToDoubleFunction truth) {
    return mean(years, year -> Grids.error(year.warm, truth))
        / mean(years, year -> Grids.error(year.cold, truth));
  }

  private static List<Year> between(List<Year> years, int from, int to) {
    return years.stream().filter(each -> each.year >= from && each.year < to).toList();
  }

  private static double mean(List<Year> years, ToDoubleFunction<Year> value) {
    return years.stream().mapToDouble(value).average().orElseThrow();
  }
}
