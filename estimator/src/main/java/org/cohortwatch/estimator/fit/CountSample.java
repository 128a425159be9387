package org.cohortwatch.estimator.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.cohortwatch.estimator.internal.solver.SeededRandom;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * A table without people. Its cases are taken as independent counts, and its person-years as fixed.
 */
record CountSample(Grid grid) implements Sample {

  /** Up to this many cases are dealt one by one, which is quicker than binomial draws. */
  private static final int FEW = 200;

  @Override
  public double size() {
    return grid.totalCases();
  }

  /** Thins the counts: each case falls into a fold at random, and the person-years are shared. */
  @Override
  public List<Grid> folds(int count, UniformRandomProvider random) {
    double[][] cases = new double[count][grid.size()];
    for (int cell = 0; cell < grid.size(); cell++) {
      double whole = Math.min(Math.floor(grid.cases(cell)), Integer.MAX_VALUE);
      deal((int) whole, cases, cell, random);
      for (double[] fold : cases) {
        fold[cell] += (grid.cases(cell) - whole) / count;
      }
    }
    double[] share = new double[grid.size()];
    Arrays.setAll(share, cell -> grid.personYears(cell) / count);
    return Arrays.stream(cases).map(fold -> grid.with(fold, share)).toList();
  }

  @Override
  public Sample resample(UniformRandomProvider random, double scatter) {
    double[] cases = new double[grid.size()];
    Arrays.setAll(
        cases,
        cell ->
            SeededRandom.poisson(grid.cases(cell) * SeededRandom.factor(scatter, random), random));
    return new CountSample(
        grid.with(cases, IntStream.range(0, grid.size()).mapToDouble(grid::personYears).toArray()));
  }

  private static void deal(int cases, double[][] folds, int cell, UniformRandomProvider random) {
    int left = cases;
    int open = folds.length;
    for (; left > FEW && open > 1; open--) {
      int drawn = BinomialDistribution.of(left, 1.0 / open).createSampler(random).sample();
      folds[open - 1][cell] += drawn;
      left -= drawn;
    }
    if (open == 1) {
      folds[0][cell] += left;
      return;
    }
    for (int i = 0; i < left; i++) {
      folds[random.nextInt(open)][cell]++;
    }
  }
}
