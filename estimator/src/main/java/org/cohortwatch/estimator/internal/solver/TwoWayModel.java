package org.cohortwatch.estimator.internal.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The Poisson regression of a table on its two margins: rate(i, j) = first(i) second(j).
 *
 * <p>The second effects follow from the first in closed form, so Newton's method runs on the first
 * alone, which should be the fewer. Proportional fitting would take thousands of sweeps on the
 * narrow diagonal band that a few periods make in the age-cohort plane.
 */
final class TwoWayModel {

  private static final double TOLERANCE = 1e-5;
  private static final int MAX_STEPS = 100;

  /** Added to the diagonal in proportion, since the effects are only known up to a factor. */
  private static final double REGULARISATION = 1e-9;

  /** By second level, then by first. */
  private final double[][] personYears;

  private final double[] firstCases;
  private final double[] secondCases;
  private final double[] first;
  private final double[] second;

  /** Takes the cases of the two margins, and the person-years by second and then first level. */
  TwoWayModel(double[] firstCases, double[] secondCases, double[][] personYears) {
    this.firstCases = firstCases;
    this.secondCases = secondCases;
    this.personYears = personYears;
    first = new double[firstCases.length];
    second = new double[secondCases.length];
    for (int i = 0; i < first.length; i++) {
      int level = i;
      double time = Arrays.stream(personYears).mapToDouble(line -> line[level]).sum();
      first[i] = firstCases[i] > 0 ? firstCases[i] / time : 0;
    }
    matchSecond();
  }

  /** Fits the effects, and tells whether they converged. A level without cases gets 0. */
  boolean fit() {
    for (int steps = 0; steps < MAX_STEPS; steps++) {
      double largest = step();
      if (!Double.isFinite(largest)) {
        return false;
      }
      if (largest < TOLERANCE) {
        return true;
      }
    }
    return false;
  }

  /**
   * Takes one step of Newton's method on the person-years as they now stand, and returns its
   * length. If that is not finite, the first effects stay as they were.
   */
  double step() {
    Cancellation.check();
    matchSecond();
    double[] step = direction();
    double largest = Arrays.stream(step).map(Math::abs).max().orElseThrow();
    if (Double.isFinite(largest)) {
      Arrays.setAll(first, i -> first[i] * Math.exp(step[i] / Math.max(1, largest)));
      matchSecond();
    }
    return largest;
  }

  double[] first() {
    return first.clone();
  }

  double[] second() {
    return second.clone();
  }

  private void matchSecond() {
    for (int j = 0; j < second.length; j++) {
      double exposure = 0;
      for (int i = 0; i < first.length; i++) {
        exposure += personYears[j][i] * first[i];
      }
      second[j] = secondCases[j] > 0 ? secondCases[j] / exposure : 0;
    }
  }

  /** The Hessian is diag(sum of mu over j), less the sum over j of mu mu' / cases(j). */
  private double[] direction() {
    int size = first.length;
    DMatrixRMaj hessian = new DMatrixRMaj(size, size);
    DMatrixRMaj score = new DMatrixRMaj(firstCases);
    double[] expected = new double[size];
    for (int j = 0; j < second.length; j++) {
      for (int i = 0; i < size; i++) {
        expected[i] = personYears[j][i] * first[i] * second[j];
      }
      for (int i = 0; i < size; i++) {
        score.data[i] -= expected[i];
        hessian.data[i * size + i] += expected[i] * (1 + REGULARISATION);
        if (expected[i] > 0) {
          double share = expected[i] / secondCases[j];
          for (int k = 0; k < size; k++) {
            hessian.data[i * size + k] -= share * expected[k];
          }
        }
      }
    }
    for (int i = 0; i < size; i++) {
      hessian.data[i * size + i] += firstCases[i] > 0 ? 0 : 1;
    }
    DMatrixRMaj step = new DMatrixRMaj(size, 1);
    if (!CommonOps_DDRM.solveSPD(hessian, score, step)) {
      step.fill(Double.NaN);
    }
    return step.data;
  }
}
