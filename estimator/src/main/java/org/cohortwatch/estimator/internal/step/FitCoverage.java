package org.cohortwatch.estimator.internal.step;

import java.util.NavigableSet;
import java.util.TreeSet;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.jspecify.annotations.Nullable;

/**
 * How much of a stratum's table can be fitted.
 *
 * @param firstYear the first calendar year that is fitted; null if none is, or there are no years
 * @param awaitsPersonYears true if there are cases later than all the person-years
 */
public record FitCoverage(
    double cases,
    double personYears,
    double casesNotFitted,
    double personYearsNotFitted,
    @Nullable Integer firstYear,
    @Nullable Integer throughYear,
    boolean awaitsPersonYears) {

  /** Describes a table, of whose rows only those within some ages are fitted. */
  public static FitCoverage of(Table table, @Nullable Span ages) {
    double[] cases = new double[2];
    double[] personYears = new double[2];
    double start = Double.POSITIVE_INFINITY;
    double end = 0;
    double casesEnd = 0;
    double personYearsEnd = 0;
    for (Row row : table.rows()) {
      int part = row.isUsable() && isWithin(row, ages) ? 0 : 1;
      cases[part] += Double.isNaN(row.cases()) ? 0 : row.cases();
      personYears[part] += Double.isNaN(row.personYears()) ? 0 : row.personYears();
      Span period = row.block().extent(Dimension.PERIOD);
      if (period != null) {
        casesEnd = row.cases() > 0 ? Math.max(casesEnd, period.to()) : casesEnd;
        personYearsEnd =
            row.personYears() > 0 ? Math.max(personYearsEnd, period.to()) : personYearsEnd;
        start = part == 0 ? Math.min(start, period.from()) : start;
        end = part == 0 ? Math.max(end, period.to()) : end;
      }
    }
    boolean dated = start < end;
    return new FitCoverage(
        cases[0],
        personYears[0],
        cases[1],
        personYears[1],
        dated ? (int) Math.floor(start) : null,
        dated ? lastYear(end) : null,
        casesEnd > personYearsEnd);
  }

  /** Returns the last calendar year of each period that has a usable row. */
  public static NavigableSet<Integer> periodEnds(Table table) {
    NavigableSet<Integer> years = new TreeSet<>();
    for (Row row : table.rows()) {
      Span period = row.block().extent(Dimension.PERIOD);
      if (period != null && row.isUsable()) {
        years.add(lastYear(period.to()));
      }
    }
    return years;
  }

  static boolean isWithin(Row row, @Nullable Span ages) {
    if (ages == null) {
      return true;
    }
    Span age = row.block().extent(Dimension.AGE);
    return age != null && ages.contains(age);
  }

  private static int lastYear(double end) {
    return (int) Math.ceil(end) - 1;
  }
}
