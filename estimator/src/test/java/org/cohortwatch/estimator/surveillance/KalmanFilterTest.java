package org.cohortwatch.estimator.surveillance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.Variances.Part;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/**
 * Holds the filter and the smoother to the same model written as one Gaussian vector, and solved
 * with EJML's dense algebra.
 */
class KalmanFilterTest {

  private static final BandStep STEP = new BandStep(true, new Span(1950, 1957), 4);
  private static final int NO_JUMPS = 0;

  private final Observations data = new Observations(cells());
  private final StateSpace model = new StateSpace(data, List.of());
  private final DMatrixRMaj y = new DMatrixRMaj(data.logRatio);
  private final DMatrixRMaj covariance = covariance();
  private final KalmanFilter filter =
      new KalmanFilter(model, Variances.TYPICAL, List.of(), NO_JUMPS);

  @Test
  void theLikelihoodIsThatOfTheWholeVector() {
    double direct =
        -(CommonOps_DDRM.dot(y, solve(y)) + Math.log(CommonOps_DDRM.det(covariance))) / 2;

    assertThat(filter.logLikelihood()).isCloseTo(direct, within(1e-6));
  }

  @Test
  void theFittedCasesAreThePosteriorMeans() {
    DMatrixRMaj residuals = solve(y);

    double[] fitted = DisturbanceSmoother.fitted(filter);

    for (int cell = 0; cell < fitted.length; cell++) {
      double signal = y.get(cell) - model.noise(cell, Variances.TYPICAL) * residuals.get(cell);
      assertThat(Math.log(fitted[cell] / data.agePeriod[cell])).isCloseTo(signal, within(1e-8));
    }
  }

  @Test
  void aStepHasTheScoreAndInformationOfGeneralisedLeastSquares() {
    DMatrixRMaj x =
        new DMatrixRMaj(
            IntStream.range(0, data.size()).mapToDouble(cell -> STEP.share(data, cell)).toArray());
    double score = CommonOps_DDRM.dot(x, solve(y));
    double information = CommonOps_DDRM.dot(x, solve(x));

    DisturbanceSmoother smoother = new DisturbanceSmoother(filter, 1, true);
    for (int period = data.periods.count() - 1; period >= STEP.period(); period--) {
      smoother.takeIn(
          period, cell -> filter.loadings[cell].plus(Loading.of(filter.size, x.get(cell))));
    }
    Posterior size =
        new KalmanFilter(model, Variances.TYPICAL, List.of(STEP), NO_JUMPS).estimate(STEP);

    assertThat(smoother.score()[filter.size]).isCloseTo(score, within(1e-6));
    assertThat(smoother.information()[filter.size][filter.size])
        .isCloseTo(information, within(1e-6));
    assertThat(size.mean()).isCloseTo(score / (information + 1 / StateSpace.FREE), within(1e-8));
  }

  @Test
  void theIntervalOfACountIsGarwoods() {
    // R: poisson.test(10, 5)$conf.int
    Comparison comparison = Comparison.ofCounts(10, 5);

    assertThat(comparison.lower()).isCloseTo(0.9590777, within(1e-6));
    assertThat(comparison.upper()).isCloseTo(3.6780712, within(1e-6));
  }

  /** Adds up the model's parts for each pair of cells, straight from their definitions. */
  private DMatrixRMaj covariance() {
    Variances variances = Variances.TYPICAL;
    double[][] prior = model.prior(variances, 0);
    DMatrixRMaj all = new DMatrixRMaj(data.size(), data.size());
    for (int i = 0; i < data.size(); i++) {
      for (int j = 0; j < data.size(); j++) {
        int one = data.periods.of[i];
        int other = data.periods.of[j];
        double slopes =
            between(model.slopes[data.ages.of[i]], prior, model.slopes[data.ages.of[j]]);
        double walked = 0;
        for (int year = 1; year < Math.min(one, other); year++) {
          walked += (one - year) * (other - year);
        }
        double apart =
            Math.abs(data.cells.get(i).age().midpoint() - data.cells.get(j).age().midpoint());
        all.set(
            i,
            j,
            (one == other ? StateSpace.FREE : 0)
                + (apart == 0 ? StateSpace.FREE : 0)
                + Math.min(one, other) * variances.of(Part.WALK) * Math.exp(-apart / 15)
                + slopes
                    * (one * other
                        + walked * variances.of(Part.SLOPE_WALK) / variances.of(Part.SLOPE))
                + between(
                    model.curve(data.cells.get(i).cohort()),
                    prior,
                    model.curve(data.cells.get(j).cohort()))
                + (i == j ? model.noise(i, variances) : 0));
      }
    }
    return all;
  }

  private static double between(Loading one, double[][] matrix, Loading other) {
    return one.times(Arrays.stream(matrix).mapToDouble(other::times).toArray());
  }

  private DMatrixRMaj solve(DMatrixRMaj vector) {
    DMatrixRMaj solution = new DMatrixRMaj(data.size(), 1);
    CommonOps_DDRM.solve(covariance.copy(), vector, solution);
    return solution;
  }

  private static List<LexisCell> cells() {
    SplittableRandom random = new SplittableRandom(3);
    List<Row> rows = new ArrayList<>();
    for (int age = 40; age < 70; age += 5) {
      for (int year = 2000; year < 2008; year++) {
        rows.add(
            new Row(
                new Block(new Span(age, age + 5), new Span(year, year + 1), null),
                age + random.nextInt(40),
                1e5));
      }
    }
    return LexisCell.of(rows);
  }
}
