package org.cohortwatch.estimator.surveillance;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.Variances.Part;
import org.jspecify.annotations.Nullable;

/**
 * The model of one table, in state-space form. Never changed.
 *
 * <pre>
 * log rate(age, year) = level(year) + profile(age, year) + curve(year - age) + scatter
 * profile(age, year + 1) = profile(age, year) + slope(age, year) + walk + jump
 * slope(age, year + 1) = slope(age, year) + slope walk
 * </pre>
 *
 * <p>The state holds the level, the profile of each age group, the slope at knots of age, and the
 * curve at knots of the date of birth, in that order.
 */
final class StateSpace {

  static final int LEVEL = 0;
  static final int PROFILE = 1;

  /** The prior variance of what is free. Observations are relative to age and period, so near 0. */
  static final double FREE = 1;

  /** Programmes and diagnostic habits reach some 15 years of age at once. */
  private static final double WALK_RANGE = 15;

  /** Lasting trends differ between the young, the middle-aged and the old. */
  private static final double SLOPE_RANGE = 12;

  /** The broad part of the curve is smooth over a generation. */
  private static final double BROAD_RANGE = 30;

  /**
   * The narrow part is rough, since a war or a vaccine can part one year of birth from the next.
   */
  private static final double NARROW_RANGE = 10;

  /** A known change may move its ages freely in its year, and by a tenth in each of the next. */
  private static final double ROLL_OUT_YEARS = 5;

  private static final double ROLL_OUT_VARIANCE = 0.01;

  /** The curve needs two knots to a cell's cohorts, and no more than this for its narrow part. */
  private static final double CLOSEST_KNOTS = 2;

  /** Bounds the work where dates of birth span centuries. */
  private static final int MOST_KNOTS = 100;

  final Observations data;
  final EvenKnots curveKnots;
  final int slopeStart;
  final int curveStart;
  final int size;

  /** What each cell observes of the state. */
  final Loading[] loadings;

  /** The slope of each age group. */
  final Loading[] slopes;

  /** The correlations of the age groups' walks and jumps. */
  final double[][] walkCorrelation;

  private final List<KnownChange> knownChanges;
  private final double[][] slopeCorrelation;
  private final double[][] broadCorrelation;
  private final double[][] narrowCorrelation;

  StateSpace(Observations data, List<KnownChange> knownChanges) {
    this.data = data;
    this.knownChanges = knownChanges;
    int ages = data.ages.count();
    Span allAges = Spans.hull(data.ages.get(0), data.ages.last());
    EvenKnots slopeKnots = knots(allAges, SLOPE_RANGE * 0.75);
    this.curveKnots =
        knots(
            data.cohorts, Math.max(CLOSEST_KNOTS, data.median(cell -> cell.cohort().width()) / 2));
    this.slopeStart = PROFILE + ages;
    this.curveStart = slopeStart + slopeKnots.count();
    this.size = curveStart + curveKnots.count();
    this.slopes = new Loading[ages];
    Arrays.setAll(slopes, age -> Loading.of(slopeStart, slopeKnots.mean(data.ages.get(age))));
    this.loadings = new Loading[data.size()];
    Map<Span, Loading> byCohort = new HashMap<>();
    for (int i = 0; i < loadings.length; i++) {
      loadings[i] =
          byCohort
              .computeIfAbsent(
                  data.cells.get(i).cohort(), span -> curve(span).plus(Loading.of(LEVEL, 1)))
              .plus(Loading.of(PROFILE + data.ages.of[i], 1));
    }
    this.walkCorrelation = new double[ages][ages];
    for (int i = 0; i < ages; i++) {
      for (int j = 0; j <= i; j++) {
        double distance = data.ages.get(i).midpoint() - data.ages.get(j).midpoint();
        walkCorrelation[i][j] = walkCorrelation[j][i] = Math.exp(-distance / WALK_RANGE);
      }
    }
    this.slopeCorrelation =
        slopeKnots.correlations(years -> Math.exp(-Math.pow(years / SLOPE_RANGE, 2) / 2));
    this.broadCorrelation = curveKnots.correlations(years -> matern(years / BROAD_RANGE));
    this.narrowCorrelation = curveKnots.correlations(years -> Math.exp(-years / NARROW_RANGE));
  }

  /** Returns the mean of the curve over some dates of birth. */
  Loading curve(Span cohorts) {
    return Loading.of(curveStart, curveKnots.mean(cohorts));
  }

  /** Returns the variance of a cell's observation, given the state. */
  double noise(int cell, Variances variances) {
    return (1 + variances.of(Part.CLUSTERING)) / data.weight[cell]
        + variances.of(Part.SCATTER) / data.cells.get(cell).parts();
  }

  /** Returns the covariance of the first state, followed by some free elements. */
  double[][] prior(Variances variances, int freeElements) {
    double[][] covariance = new double[size + freeElements][size + freeElements];
    for (int i = 0; i < covariance.length; i++) {
      covariance[i][i] = i < slopeStart || i >= size ? FREE : 0;
    }
    addBlock(covariance, slopeStart, variances.of(Part.SLOPE), slopeCorrelation);
    addBlock(covariance, curveStart, variances.of(Part.BROAD_CURVE), broadCorrelation);
    addBlock(covariance, curveStart, variances.of(Part.NARROW_CURVE), narrowCorrelation);
    return covariance;
  }

  /** Carries the state's mean and covariance into a period from the one before, without a jump. */
  void advance(int period, double[] mean, double[][] covariance, Variances variances) {
    double years = data.yearsBefore(period);
    moveProfile(mean, years);
    for (int age = 0; age < slopes.length; age++) {
      for (int k = 0; k < slopes[age].index.length; k++) {
        double[] slope = covariance[slopes[age].index[k]];
        MatrixRows.add(
            covariance[PROFILE + age], years * slopes[age].weight[k], slope, mean.length);
      }
    }
    for (int i = PROFILE; i < slopeStart; i++) {
      moveProfile(covariance[i], years);
    }
    for (int j = slopeStart; j < covariance.length; j++) {
      double[] row = covariance[j];
      row[LEVEL] = 0;
      for (int i = PROFILE; i < slopeStart; i++) {
        row[i] = covariance[i][j];
      }
    }
    Arrays.fill(covariance[LEVEL], 0);
    covariance[LEVEL][LEVEL] = FREE;
    addBlock(covariance, PROFILE, years * variances.of(Part.WALK), walkCorrelation);
    addBlock(covariance, slopeStart, years * variances.of(Part.SLOPE_WALK), slopeCorrelation);
    knownChanges.forEach(change -> allowFor(change, period, covariance));
  }

  /** Carries a score and, if there is one, its information back from a period to the one before. */
  void retreat(int period, double[] score, double @Nullable [][] information) {
    double years = data.yearsBefore(period);
    moveSlopes(score, years);
    if (information == null) {
      return;
    }
    for (int age = 0; age < slopes.length; age++) {
      for (int k = 0; k < slopes[age].index.length; k++) {
        double[] profile = information[PROFILE + age];
        MatrixRows.add(
            information[slopes[age].index[k]],
            years * slopes[age].weight[k],
            profile,
            score.length);
      }
    }
    for (double[] row : information) {
      moveSlopes(row, years);
    }
    Arrays.fill(information[LEVEL], 0);
  }

  private void moveProfile(double[] state, double years) {
    state[LEVEL] = 0;
    for (int age = 0; age < slopes.length; age++) {
      state[PROFILE + age] += years * slopes[age].times(state);
    }
  }

  private void moveSlopes(double[] score, double years) {
    score[LEVEL] = 0;
    for (int age = 0; age < slopes.length; age++) {
      slopes[age].addTo(score, years * score[PROFILE + age]);
    }
  }

  private void allowFor(KnownChange change, int period, double[][] covariance) {
    int first = data.periodOf(change.year());
    boolean rollingOut =
        period > first && data.periods.get(period - 1).from() < change.year() + ROLL_OUT_YEARS - 1;
    if (period != first && !rollingOut) {
      return;
    }
    double variance = period == first ? FREE : ROLL_OUT_VARIANCE * data.yearsBefore(period);
    for (int i = 0; i < slopes.length; i++) {
      for (int j = 0; j < slopes.length; j++) {
        if (data.ages.get(i).overlaps(change.ages()) && data.ages.get(j).overlaps(change.ages())) {
          covariance[PROFILE + i][PROFILE + j] += variance * walkCorrelation[i][j];
        }
      }
    }
  }

  static void addBlock(double[][] matrix, int start, double factor, double[][] block) {
    for (int i = 0; i < block.length; i++) {
      double[] row = matrix[start + i];
      for (int j = 0; j < block.length; j++) {
        row[start + j] += factor * block[i][j];
      }
    }
  }

  private static EvenKnots knots(Span span, double spacing) {
    return EvenKnots.over(span, Math.max(spacing, span.width() / MOST_KNOTS));
  }

  /** The Matérn correlation of smoothness 3/2. */
  private static double matern(double distance) {
    double scaled = Math.sqrt(3) * distance;
    return (1 + scaled) * Math.exp(-scaled);
  }
}
