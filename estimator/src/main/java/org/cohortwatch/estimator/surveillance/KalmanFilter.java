package org.cohortwatch.estimator.surveillance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Span;

/**
 * One run of the Kalman filter through all the periods. Afterwards it holds the posterior of the
 * last state, which includes the whole cohort curve and the size of each given step.
 *
 * <p>With forecast errors v, their covariance S = HPH' + D = LL', and B = L⁻¹HP, a period adds
 * B'L⁻¹v to the mean and takes B'B from the covariance P. Row i of B belongs to the period's cell i
 * given the cells before it, which lets {@link DisturbanceSmoother} go back one cell at a time.
 */
final class KalmanFilter {

  final StateSpace model;
  final Variances variances;
  final List<BandStep> steps;
  final int size;
  final Loading[] loadings;
  final double[] mean;
  final double[][] covariance;

  /** For each period, the rows [B | L⁻¹v | L']. */
  final double[][][] whitened;

  private int lastJump = -1;
  private double logLikelihood;

  /**
   * Runs the filter.
   *
   * @param steps each adds its size to the state, with a free prior
   * @param calmFrom the first period in which the profile may no longer jump
   */
  KalmanFilter(StateSpace model, Variances variances, List<BandStep> steps, int calmFrom) {
    this.model = model;
    this.variances = variances;
    this.steps = steps;
    this.size = model.size + steps.size();
    this.loadings = loadingsWithSteps();
    this.mean = new double[size];
    this.covariance = model.prior(variances, steps.size());
    this.whitened = new double[model.data.periods.count()][][];
    for (int period = 0; period < whitened.length; period++) {
      if (period > 0) {
        model.advance(period, mean, covariance, variances);
      }
      observe(period, period > 0 && period < calmFrom);
    }
  }

  KalmanFilter(StateSpace model, Variances variances, List<BandStep> steps) {
    this(model, variances, steps, Integer.MAX_VALUE);
  }

  /** Returns the log marginal likelihood, up to a constant. */
  double logLikelihood() {
    return logLikelihood;
  }

  /** Returns this model's run without jumps from a period on. */
  KalmanFilter calmFrom(int period) {
    return lastJump < period ? this : new KalmanFilter(model, variances, steps, period);
  }

  KalmanFilter withSteps(List<BandStep> others) {
    return others.equals(steps) ? this : new KalmanFilter(model, variances, others);
  }

  KalmanFilter plus(BandStep step) {
    return withSteps(Stream.concat(steps.stream(), Stream.of(step)).toList());
  }

  /** Returns the mean of the cohort curve over some dates of birth, with its lifelong steps. */
  Loading curve(Span cohorts) {
    double[] shares =
        steps.stream()
            .mapToDouble(
                step ->
                    step.ofCohorts() && step.period() == 0 ? Spans.share(cohorts, step.band()) : 0)
            .toArray();
    return model.curve(cohorts).plus(Loading.of(model.size, shares));
  }

  Posterior estimate(Loading loading) {
    return new Posterior(loading.times(mean), loading.variance(covariance));
  }

  Posterior estimate(BandStep step) {
    return estimate(Loading.of(model.size + steps.indexOf(step), 1));
  }

  private Loading[] loadingsWithSteps() {
    Loading[] all = model.loadings.clone();
    for (int k = 0; k < steps.size(); k++) {
      for (int cell = 0; cell < all.length; cell++) {
        double share = steps.get(k).share(model.data, cell);
        if (share > 0) {
          all[cell] = all[cell].plus(Loading.of(model.size + k, share));
        }
      }
    }
    return all;
  }

  private void observe(int period, boolean mayJump) {
    int[] cells = model.data.cellsOfPeriod[period];
    double[][] forecast = forecast(cells);
    double[][] rows = forecast;
    if (mayJump) {
      Jumps.Choice jump =
          Jumps.choose(lastJump == period - 1, variance -> likelihood(forecast, cells, variance));
      logLikelihood += jump.logLikelihood();
      if (jump.variance() > 0) {
        lastJump = period;
        StateSpace.addBlock(covariance, StateSpace.PROFILE, jump.variance(), model.walkCorrelation);
        rows = forecast(cells);
      }
    }
    double fit = whitenedLikelihood(rows, size);
    logLikelihood += mayJump ? 0 : fit;
    whitened[period] = rows;
    update(rows);
  }

  /** Returns the rows [HP | v | S]. */
  private double[][] forecast(int[] cells) {
    double[][] rows = new double[cells.length][size + 1 + cells.length];
    for (int i = 0; i < cells.length; i++) {
      Loading loading = loadings[cells[i]];
      double[] row = rows[i];
      for (int k = 0; k < loading.index.length; k++) {
        MatrixRows.add(row, loading.weight[k], covariance[loading.index[k]], size);
      }
      row[size] = model.data.logRatio[cells[i]] - loading.times(mean);
      for (int j = i; j < cells.length; j++) {
        row[size + 1 + j] = loadings[cells[j]].times(row);
      }
      row[size + 1 + i] += model.noise(cells[i], variances);
    }
    return rows;
  }

  private double likelihood(double[][] forecast, int[] cells, double jumpVariance) {
    int[] age = model.data.ages.of;
    double[][] rows = new double[cells.length][];
    for (int i = 0; i < cells.length; i++) {
      rows[i] = Arrays.copyOfRange(forecast[i], size, size + 1 + cells.length);
      double[] correlation = model.walkCorrelation[age[cells[i]]];
      for (int j = i; j < cells.length; j++) {
        rows[i][1 + j] += jumpVariance * correlation[age[cells[j]]];
      }
    }
    return whitenedLikelihood(rows, 0);
  }

  /** Whitens rows whose forecast errors stand in a column, with S after it. */
  private static double whitenedLikelihood(double[][] rows, int column) {
    double fit = -MatrixRows.whiten(rows, rows.length, column + 1);
    for (double[] row : rows) {
      fit -= row[column] * row[column] / 2;
    }
    return fit;
  }

  private void update(double[][] rows) {
    double[] factors = new double[rows.length];
    for (double[] row : rows) {
      MatrixRows.add(mean, row[size], row, size);
    }
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < rows.length; k++) {
        factors[k] = -rows[k][i];
      }
      MatrixRows.addAll(covariance[i], factors, rows, rows.length, i + 1);
      for (int j = 0; j < i; j++) {
        covariance[j][i] = covariance[i][j];
      }
    }
  }
}
