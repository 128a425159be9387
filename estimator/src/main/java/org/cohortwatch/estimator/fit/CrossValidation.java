package org.cohortwatch.estimator.fit;

import java.util.function.ObjIntConsumer;
import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.internal.solver.SeededRandom;
import org.cohortwatch.estimator.lexis.Grid;

/** Scores each penalty by how well the fits to the other folds predict each fold. */
final class CrossValidation {

  /** What is left of a cell's person-years below this share is the rounding of a subtraction. */
  private static final double ROUNDING = 1e-12;

  /** One of the two estimators. */
  @FunctionalInterface
  interface PathFitter {
    /** Reports the rates by cell with the index of each penalty, and returns its solves. */
    int fit(Grid training, ObjIntConsumer<double[]> ratesAtPenalty);
  }

  private final double[] scores;
  private int solves;

  CrossValidation(Sample sample, Lattice lattice, EstimatorSettings settings, PathFitter fitter) {
    scores = new double[settings.penalties().count()];
    for (Grid fold : sample.folds(settings.folds(), SeededRandom.seeded(settings.seed()))) {
      Grid training = without(sample.grid(), fold);
      // Without a case to learn from, every penalty predicts the same.
      if (training.totalCases() > 0) {
        Grid weighted = lattice.weigh(fold);
        solves +=
            fitter.fit(training, (rates, index) -> scores[index] += 2 * loss(weighted, rates));
      }
    }
  }

  double score(int index) {
    return scores[index];
  }

  int solves() {
    return solves;
  }

  private static Grid without(Grid whole, Grid fold) {
    double[] cases = new double[whole.size()];
    double[] personYears = new double[whole.size()];
    for (int cell = 0; cell < cases.length; cell++) {
      cases[cell] = remainder(whole.cases(cell), fold.cases(cell));
      personYears[cell] = remainder(whole.personYears(cell), fold.personYears(cell));
    }
    return whole.with(cases, personYears);
  }

  private static double remainder(double whole, double part) {
    return whole - part > ROUNDING * whole ? whole - part : 0;
  }

  private static double loss(Grid fold, double[] rates) {
    double sum = 0;
    for (int cell = 0; cell < rates.length; cell++) {
      if (fold.hasData(cell)) {
        sum += rates[cell] * fold.personYears(cell);
        sum -= fold.cases(cell) > 0 ? fold.cases(cell) * Math.log(rates[cell]) : 0;
      }
    }
    return sum;
  }
}
