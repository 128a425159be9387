package org.cohortwatch.estimator.fit;

import org.cohortwatch.estimator.internal.numbers.PoissonLimits;

/**
 * A connected area with one rate. Its 95% interval is the exact Poisson one (Garwood's), of the
 * cases and person-years divided by their {@linkplain #dispersion dispersion}. It takes the area as
 * given; a {@link Bootstrap} also counts the uncertainty of its borders. Immutable.
 */
public final class Segment {

  private final double cases;
  private final double personYears;
  private final int cellCount;
  private final double dispersion;

  Segment(double cases, double personYears, int cellCount, double dispersion) {
    this.cases = cases;
    this.personYears = personYears;
    this.cellCount = cellCount;
    this.dispersion = dispersion;
  }

  public double cases() {
    return cases;
  }

  public double personYears() {
    return personYears;
  }

  /** Returns the number of its cells that have data. */
  public int cellCount() {
    return cellCount;
  }

  /** Returns the cases over the person-years, without any penalty. */
  public double rate() {
    return cases / personYears;
  }

  /** Returns the variance of its cases over their mean, which is 1 for Poisson counts. */
  public double dispersion() {
    return dispersion;
  }

  public double lower() {
    return PoissonLimits.lower(cases / dispersion) / (personYears / dispersion);
  }

  public double upper() {
    return PoissonLimits.upper(cases / dispersion) / (personYears / dispersion);
  }

  @Override
  public String toString() {
    return cases + " cases in " + personYears + " person-years and " + cellCount + " cells";
  }
}
