package org.cohortwatch.estimator.surveillance;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.cohortwatch.estimator.lexis.Span;

/** Evenly spaced points, between which a function of age or of the date of birth is straight. */
record EvenKnots(double first, double spacing, int count) {

  static EvenKnots over(Span span, double spacing) {
    return new EvenKnots(span.from(), spacing, (int) Math.ceil(span.width() / spacing - 1e-9) + 1);
  }

  /** Returns the weight of each knot in the function's mean over a span. */
  double[] mean(Span span) {
    double[] weights = new double[count];
    double from = Math.max(0, Math.min(count - 1 - 1e-9, (span.from() - first) / spacing));
    double to = Math.max(from + 1e-9, Math.min(count - 1, (span.to() - first) / spacing));
    for (int knot = (int) from; knot < Math.min(to, count - 1); knot++) {
      double start = Math.max(from, knot);
      double end = Math.min(to, knot + 1);
      double share = (end - start) / (to - from);
      double towardsNext = (start + end) / 2 - knot;
      weights[knot] += share * (1 - towardsNext);
      weights[knot + 1] += share * towardsNext;
    }
    return weights;
  }

  /** Returns the correlations of the knots, given as a function of their distance. */
  double[][] correlations(DoubleUnaryOperator byDistance) {
    double[] byLag = new double[count];
    Arrays.setAll(byLag, lag -> byDistance.applyAsDouble(lag * spacing));
    double[][] matrix = new double[count][count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        matrix[i][j] = byLag[Math.abs(i - j)];
      }
    }
    return matrix;
  }
}
