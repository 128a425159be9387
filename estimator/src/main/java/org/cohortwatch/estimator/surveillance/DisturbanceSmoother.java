package org.cohortwatch.estimator.surveillance;

import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Goes back through a run of the filter, one cell at a time.
 *
 * <p>For a cell with loading z, forecast error v of variance F, and gain K, it sets r to r + z (v /
 * F - K'r), and N to zz' / F + (I - zK') N (I - Kz'). At the start of a period, r is then the score
 * of a shift of the state in that period, and N its information (de Jong and Penzer, 1998).
 */
final class DisturbanceSmoother {

  private final KalmanFilter filter;
  private final double[] score;
  private final double @Nullable [][] information;

  /** Takes probes, which are elements after the state that the filter has held at zero. */
  DisturbanceSmoother(KalmanFilter filter, int probes, boolean withInformation) {
    this.filter = filter;
    this.score = new double[filter.size + probes];
    this.information = withInformation ? new double[score.length][score.length] : null;
  }

  /** Returns the cases that the model gives each cell in the light of all the data. */
  static double[] fitted(KalmanFilter filter) {
    Observations data = filter.model.data;
    DisturbanceSmoother smoother = new DisturbanceSmoother(filter, 0, false);
    double[] fitted = new double[data.size()];
    for (int period = data.periods.count() - 1; period >= 0; period--) {
      double[] residuals = smoother.takeIn(period, cell -> filter.loadings[cell]);
      for (int i = 0; i < residuals.length; i++) {
        int cell = data.cellsOfPeriod[period][i];
        double noise = residuals[i] * filter.model.noise(cell, filter.variances);
        fitted[cell] = data.agePeriod[cell] * Math.exp(data.logRatio[cell] - noise);
      }
    }
    return fitted;
  }

  double[] score() {
    return score;
  }

  double[][] information() {
    return Objects.requireNonNull(information);
  }

  /** Takes in a period after all the later ones, and returns v / F - K'r for each of its cells. */
  double[] takeIn(int period, IntFunction<Loading> loadings) {
    if (period + 1 < filter.whitened.length) {
      filter.model.retreat(period + 1, score, information);
    }
    int size = filter.size;
    int[] cells = filter.model.data.cellsOfPeriod[period];
    double[] residuals = new double[cells.length];
    for (int i = cells.length - 1; i >= 0; i--) {
      double[] row = filter.whitened[period][i];
      double root = row[size + 1 + i];
      Loading loading = loadings.apply(cells[i]);
      residuals[i] = (row[size] - dot(row, score, size)) / root;
      loading.addTo(score, residuals[i]);
      if (information != null) {
        addInformation(information, row, root, loading);
      }
    }
    return residuals;
  }

  /** The gain is the row over its root. With g = NK, N gains (K'g + 1 / F) zz' - zg' - gz'. */
  private void addInformation(double[][] matrix, double[] row, double root, Loading loading) {
    double[] g = new double[score.length];
    MatrixRows.addAll(g, row, matrix, filter.size, g.length);
    loading.addTo(g, -(dot(row, g, filter.size) + 1) / (2 * root));
    for (int k = 0; k < loading.index.length; k++) {
      MatrixRows.add(matrix[loading.index[k]], -loading.weight[k] / root, g, g.length);
    }
    for (int j = 0; j < g.length; j++) {
      loading.addTo(matrix[j], -g[j] / root);
    }
  }

  private static double dot(double[] one, double[] other, int length) {
    double sum = 0;
    for (int j = 0; j < length; j++) {
      sum += one[j] * other[j];
    }
    return sum;
  }
}
