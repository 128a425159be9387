package org.cohortwatch.estimator.surveillance;

/** The inner loops of the filter, written over whole rows so that the JIT vectorises them. */
final class MatrixRows {

  private MatrixRows() {}

  /** Adds a multiple of a row to the start of another. */
  static void add(double[] target, double factor, double[] row, int length) {
    for (int j = 0; j < length; j++) {
      target[j] += factor * row[j];
    }
  }

  /** Adds the sum of factors[k] times rows[k], over the first rows, to the start of a row. */
  static void addAll(double[] target, double[] factors, double[][] rows, int count, int length) {
    int k = 0;
    for (; k + 3 < count; k += 4) {
      addFour(target, factors, rows, k, length);
    }
    for (; k < count; k++) {
      add(target, factors[k], rows[k], length);
    }
  }

  private static void addFour(double[] target, double[] factors, double[][] rows, int k, int n) {
    double a = factors[k];
    double b = factors[k + 1];
    double c = factors[k + 2];
    double d = factors[k + 3];
    double[] first = rows[k];
    double[] second = rows[k + 1];
    double[] third = rows[k + 2];
    double[] fourth = rows[k + 3];
    for (int j = 0; j < n; j++) {
      target[j] += a * first[j] + b * second[j] + c * third[j] + d * fourth[j];
    }
  }

  /**
   * Turns the rows [X | S] into [L⁻¹X | L'] in place, where S = LL' starts at a column.
   *
   * @return half the log determinant of S
   */
  static double whiten(double[][] rows, int count, int column) {
    double[] factors = new double[count];
    double halfLogDeterminant = 0;
    for (int i = 0; i < count; i++) {
      for (int k = 0; k < i; k++) {
        factors[k] = -rows[k][column + i];
      }
      double[] row = rows[i];
      addAll(row, factors, rows, i, column + count);
      double scale = 1 / Math.sqrt(row[column + i]);
      for (int j = 0; j < column + count; j++) {
        row[j] *= scale;
      }
      halfLogDeterminant -= Math.log(scale);
    }
    return halfLogDeterminant;
  }
}
