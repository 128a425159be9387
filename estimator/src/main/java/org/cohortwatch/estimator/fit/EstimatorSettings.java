package org.cohortwatch.estimator.fit;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.cohortwatch.estimator.internal.solver.BorderLengths;
import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.internal.solver.Scatter;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/**
 * What the two penalised estimators have in common.
 *
 * @param sampleSize n in BIC and EBIC, or 0 to take it from the data
 */
record EstimatorSettings(
    Criterion criterion,
    Penalties penalties,
    Map<Dimension, Double> axisWeights,
    double sampleSize,
    int folds,
    long seed) {

  private static final int MAX_FOLDS = 100;

  EstimatorSettings {
    Objects.requireNonNull(criterion);
    Objects.requireNonNull(penalties);
  }

  static EstimatorSettings of(Criterion criterion, Penalties penalties) {
    return new EstimatorSettings(criterion, penalties, Map.of(), 0, 10, 1);
  }

  EstimatorSettings withCriterion(Criterion value) {
    return new EstimatorSettings(value, penalties, axisWeights, sampleSize, folds, seed);
  }

  EstimatorSettings withPenalties(Penalties value) {
    return new EstimatorSettings(criterion, value, axisWeights, sampleSize, folds, seed);
  }

  EstimatorSettings withAxisWeight(Dimension dimension, double weight) {
    if (!(weight >= 1e-6 && weight <= 1e6)) {
      throw new IllegalArgumentException("a weight must lie between 1e-6 and 1e6, not " + weight);
    }
    Map<Dimension, Double> weights = new HashMap<>(axisWeights);
    weights.put(dimension, weight);
    return new EstimatorSettings(
        criterion, penalties, Map.copyOf(weights), sampleSize, folds, seed);
  }

  EstimatorSettings withSampleSize(double value) {
    if (!(value >= 1) || Double.isInfinite(value)) {
      throw new IllegalArgumentException("a sample size must be 1 or more, not " + value);
    }
    return new EstimatorSettings(criterion, penalties, axisWeights, value, folds, seed);
  }

  EstimatorSettings withFolds(int value) {
    if (value < 2 || value > MAX_FOLDS) {
      throw new IllegalArgumentException("there can be 2 to " + MAX_FOLDS + " folds, not " + value);
    }
    return new EstimatorSettings(criterion, penalties, axisWeights, sampleSize, value, seed);
  }

  EstimatorSettings withSeed(long value) {
    return new EstimatorSettings(criterion, penalties, axisWeights, sampleSize, folds, value);
  }

  /** Takes the sample size from the data, unless it was set. */
  EstimatorSettings on(Sample sample) {
    return sampleSize > 0 ? this : withSampleSize(Math.max(1, sample.size()));
  }

  /** The lattice of the papers: Poisson counts, and cells whose sides all count alike. */
  Lattice plainLattice(Grid grid, boolean wholeRectangle) {
    requirePersonYears(grid);
    BorderLengths lengths =
        BorderLengths.inCells(grid, weight(grid.plane().columns()), weight(grid.plane().rows()));
    return wholeRectangle ? Lattice.rectangle(grid, lengths) : Lattice.observed(grid, lengths);
  }

  /** The lattice of the polished search. */
  Lattice polishedLattice(Grid grid, SegmentRules rules) {
    requirePersonYears(grid);
    BorderLengths lengths =
        BorderLengths.inYears(grid, weight(grid.plane().columns()), weight(grid.plane().rows()));
    return rules.overdispersion()
        ? Lattice.observed(grid, lengths).weighted(Scatter.of(grid), rules.leastScatter())
        : Lattice.observed(grid, lengths);
  }

  Scoring scoring(Grid grid) {
    return new Scoring(criterion, sampleSize, grid.size());
  }

  @Override
  public String toString() {
    return criterion
        + " over "
        + penalties
        + (axisWeights.isEmpty() ? "" : ", weights " + new TreeMap<>(axisWeights))
        + (sampleSize > 0 ? ", sample size " + sampleSize : "")
        + (criterion == Criterion.CV ? ", " + folds + " folds with seed " + seed : "");
  }

  private static void requirePersonYears(Grid grid) {
    if (grid.cellsWithData() == 0) {
      throw new IllegalArgumentException("the grid has no person-years");
    }
  }

  private double weight(@Nullable Dimension dimension) {
    return dimension == null ? 1 : axisWeights.getOrDefault(dimension, 1.0);
  }
}
