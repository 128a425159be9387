package org.cohortwatch.estimator.fit;

import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.internal.solver.Ridge;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/** One search for the penalty of the smooth ridge. */
final class SmoothSearch {

  private final Grid grid;
  private final EstimatorSettings settings;
  private final Penalties penalties;
  private final Lattice lattice;
  private final Ridge ridge;
  private final @Nullable CrossValidation validation;
  private final SortedMap<Integer, PathPoint> path = new TreeMap<>();
  private @Nullable PathPoint best;
  private double[] bestRates = new double[0];

  SmoothSearch(Sample sample, EstimatorSettings given, boolean wholeRectangle) {
    grid = sample.grid();
    settings = given.on(sample);
    penalties = settings.penalties();
    lattice = settings.plainLattice(grid, wholeRectangle);
    ridge = new Ridge(lattice);
    validation =
        settings.criterion() == Criterion.CV
            ? new CrossValidation(sample, lattice, settings, this::predict)
            : null;
  }

  /** Goes from the flattest surface down, which is the nearest to Newton's flat start. */
  Smoothing all() {
    for (int index = penalties.count() - 1; index >= 0; index--) {
      improves(index);
    }
    return result();
  }

  Smoothing near(double penalty) {
    int start = penalties.nearest(penalty);
    improves(start);
    int index = start + 1;
    while (index < penalties.count() && improves(index)) {
      index++;
    }
    if (index == start + 1) {
      index = start - 1;
      while (index >= 0 && improves(index)) {
        index--;
      }
    }
    return result();
  }

  /** Fits one penalty, and tells whether it is the best so far. */
  private boolean improves(int index) {
    boolean converged = ridge.fit(penalties.get(index));
    PathPoint point =
        new PathPoint(
            penalties.get(index),
            ridge.effectiveParameters(),
            ridge.negativeLogLikelihood(),
            validation == null ? Double.NaN : validation.score(index),
            converged,
            settings.scoring(grid));
    path.put(index, point);
    if (best != null && !point.isBetterThan(best)) {
      return false;
    }
    best = point;
    bestRates = ridge.rates();
    return true;
  }

  private int predict(Grid training, ObjIntConsumer<double[]> ratesAtPenalty) {
    Ridge trained = new Ridge(lattice.with(training));
    for (int index = penalties.count() - 1; index >= 0; index--) {
      trained.fit(penalties.get(index));
      ratesAtPenalty.accept(trained.rates(), index);
    }
    return trained.solves();
  }

  private Smoothing result() {
    int solves = ridge.solves() + (validation == null ? 0 : validation.solves());
    PathPoint chosen = Objects.requireNonNull(best);
    return new Smoothing(
        grid,
        bestRates,
        new ChosenPenalty(settings, List.copyOf(path.values()), chosen, false, solves));
  }
}
