package org.cohortwatch.estimator.surveillance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.cohortwatch.estimator.internal.solver.MainEffects;
import org.cohortwatch.estimator.lexis.Span;

/**
 * The counts of one look as Gaussian observations of log rates. Never changed.
 *
 * <p>Each observation is the log of a cell's rate over the rate that age and period explain. A
 * count O is linearised around a rough local fit m: it enters as log m + (O - m) / w with the
 * variance 1 / w, where w = (2m + O) / 3. With that weight (O - m)² / w equals the Poisson deviance
 * to the third order, so that small counts, zeros too, are weighed as a likelihood ratio would.
 */
final class Observations {

  /** The rough fit takes the cells within so many years of age and of time. */
  private static final double NEIGHBOURHOOD_YEARS = 5;

  /** Where a neighbourhood has fewer cases than this, the rough fit leans on age and period. */
  private static final double NEIGHBOURHOOD_CASES = 5;

  final List<LexisCell> cells;
  final Levels ages;
  final Levels periods;
  final int[][] cellsOfPeriod;

  /** The cases that age and period explain. */
  final double[] agePeriod;

  final double[] logRatio;
  final double[] weight;

  /** The dates of birth of all the cells. */
  final Span cohorts;

  Observations(List<LexisCell> cells) {
    this.cells = cells;
    this.ages = Levels.of(cells, LexisCell::age);
    this.periods = Levels.of(cells, LexisCell::period);
    this.cellsOfPeriod = periods.members();
    this.cohorts = cells.stream().map(LexisCell::cohort).reduce(Spans::hull).orElseThrow();
    double[] cases = cells.stream().mapToDouble(LexisCell::cases).toArray();
    double[] personYears = cells.stream().mapToDouble(LexisCell::personYears).toArray();
    this.agePeriod = MainEffects.expected(ages.of, periods.of, cases, personYears);
    this.logRatio = new double[cases.length];
    this.weight = new double[cases.length];
    double[] nearCases = neighbourhoodSums(cases);
    double[] nearExpected = neighbourhoodSums(agePeriod);
    for (int i = 0; i < cases.length; i++) {
      double local = (nearCases[i] + NEIGHBOURHOOD_CASES) / (nearExpected[i] + NEIGHBOURHOOD_CASES);
      double rough = agePeriod[i] * local;
      weight[i] = (2 * rough + cases[i]) / 3;
      logRatio[i] = Math.log(local) + (cases[i] - rough) / weight[i];
    }
  }

  int size() {
    return cells.size();
  }

  /** Returns the calendar year in which a period starts. */
  int firstYearOf(int period) {
    return (int) Math.floor(periods.get(period).from());
  }

  /** Returns the first period that ends after the start of a year; the count if there is none. */
  int periodOf(double year) {
    int period = 0;
    while (period < periods.count() && periods.get(period).to() <= year) {
      period++;
    }
    return period;
  }

  /** Returns the years from the period before to this one. */
  double yearsBefore(int period) {
    return periods.get(period).midpoint() - periods.get(period - 1).midpoint();
  }

  /** Returns the dates of birth of a period's cells. */
  Span cohortsOf(int period) {
    return Arrays.stream(cellsOfPeriod[period])
        .mapToObj(cell -> cells.get(cell).cohort())
        .reduce(Spans::hull)
        .orElseThrow();
  }

  double median(ToDoubleFunction<LexisCell> value) {
    int[] latest = cellsOfPeriod[periods.count() - 1];
    return Arrays.stream(latest)
        .mapToDouble(cell -> value.applyAsDouble(cells.get(cell)))
        .sorted()
        .toArray()[latest.length / 2];
  }

  /**
   * Joins the age groups whose middles share so many years. Their expected cases stand in for
   * person-years, so that a big cohort passing through a group does not move its rate.
   */
  Observations pooled(double years) {
    double youngest = ages.get(0).from();
    ToIntFunction<Span> group = age -> (int) ((age.midpoint() - youngest) / years);
    Map<Integer, Span> groups = new HashMap<>();
    ages.values.forEach(age -> groups.merge(group.applyAsInt(age), age, Spans::hull));
    List<LexisCell> pooled = new ArrayList<>();
    for (int[] period : cellsOfPeriod) {
      Map<Integer, LexisCell> joined = new TreeMap<>();
      for (int i : period) {
        LexisCell cell = cells.get(i);
        int key = group.applyAsInt(cell.age());
        joined.merge(
            key, cell.within(groups.getOrDefault(key, cell.age()), agePeriod[i]), LexisCell::plus);
      }
      pooled.addAll(joined.values());
    }
    return new Observations(pooled);
  }

  private double[] neighbourhoodSums(double[] amounts) {
    double[][] below = new double[ages.count() + 1][periods.count() + 1];
    for (int i = 0; i < amounts.length; i++) {
      below[ages.of[i] + 1][periods.of[i] + 1] += amounts[i];
    }
    PrefixSums.accumulate(below);
    int[][] nearAges = neighbours(ages);
    int[][] nearPeriods = neighbours(periods);
    double[] sums = new double[amounts.length];
    for (int i = 0; i < sums.length; i++) {
      int[] rows = nearAges[ages.of[i]];
      int[] columns = nearPeriods[periods.of[i]];
      sums[i] = Math.max(0, PrefixSums.within(below, rows[0], rows[1], columns[0], columns[1]));
    }
    return sums;
  }

  /** Returns the first level near each, and the end of those levels. */
  private static int[][] neighbours(Levels levels) {
    int[][] ranges = new int[levels.count()][];
    int from = 0;
    int to = 0;
    for (int level = 0; level < ranges.length; level++) {
      double middle = levels.get(level).midpoint();
      while (levels.get(from).midpoint() <= middle - NEIGHBOURHOOD_YEARS) {
        from++;
      }
      while (to < ranges.length && levels.get(to).midpoint() < middle + NEIGHBOURHOOD_YEARS) {
        to++;
      }
      ranges[level] = new int[] {from, to};
    }
    return ranges;
  }
}
