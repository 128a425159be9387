package org.cohortwatch.internal.files.strata;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;

/**
 * Finds each stratum's last complete year: the last that has both its cases and its person-years,
 * and is neither called provisional nor so short of cases that it must be a part-year.
 */
public final class Completeness {

  /** Real rates do not fall this far in a year; eight months of cases do. */
  private static final double SHORT = 0.7;

  private static final double STANDARD_ERRORS = 4;
  private static final double MOST_GROWTH = 1.1;

  /** The cases of a year, and those that the rates of the year before would give. */
  private record Comparison(double observed, double expected) {

    Comparison plus(Comparison other) {
      return new Comparison(observed + other.observed, expected + other.expected);
    }

    boolean isShort() {
      return observed < SHORT * expected && expected - observed > margin();
    }

    boolean isClearlyWhole() {
      return observed - SHORT * expected > margin() / 2;
    }

    private double margin() {
      return STANDARD_ERRORS * Math.sqrt(observed + expected);
    }
  }

  private Completeness() {}

  /**
   * Returns the years by stratum, and adds a line to the account for any part-year that it finds.
   */
  public static Map<String, Integer> of(
      Map<String, StratumInput> strata, Map<String, Table> tables, List<String> account) {
    Map<String, Integer> years = new HashMap<>();
    Map<String, Comparison> own = new HashMap<>();
    Map<Integer, Comparison> pooled = new HashMap<>();
    strata.forEach(
        (name, stratum) -> {
          double last =
              Math.min(
                  stratum.cases().lastCompleteYear(), stratum.personYears().lastCompleteYear());
          Table table = tables.get(name);
          if (Double.isFinite(last) && table != null) {
            years.put(name, (int) last);
            if (!stratum.cases().isListed()) {
              Comparison comparison = compare(table, (int) last);
              own.put(name, comparison);
              pooled.merge((int) last, comparison, Comparison::plus);
            }
          }
        });
    Set<String> shortened = new TreeSet<>();
    own.forEach(
        (name, comparison) -> {
          // A small stratum cannot show a part-year by itself, but shares it with the others.
          Comparison all = pooled.getOrDefault(years.get(name), comparison);
          if (comparison.isShort() || (all.isShort() && !comparison.isClearlyWhole())) {
            shortened.add(name);
            years.merge(name, -1, Integer::sum);
          }
        });
    if (!shortened.isEmpty()) {
      account.add(
          "The last year of "
              + StrataAssembly.some(shortened)
              + " has under 70% of the cases that the year before leads one to expect, and is"
              + " taken for a part-year; --complete-through says otherwise.");
    }
    return years;
  }

  private static Comparison compare(Table table, int year) {
    Span last = new Span(year, year + 1);
    Span before = new Span(year - 1, year);
    Map<Span, double[]> byAge = new HashMap<>();
    for (Row row : table.rows()) {
      Span period = row.block().period();
      if ((last.equals(period) || before.equals(period)) && !Double.isNaN(row.cases())) {
        double[] sums = byAge.computeIfAbsent(row.block().age(), age -> new double[4]);
        int at = last.equals(period) ? 0 : 2;
        sums[at] += row.cases();
        sums[at + 1] += row.personYears();
      }
    }
    Comparison total = new Comparison(0, 0);
    for (double[] sums : byAge.values()) {
      if (sums[1] != 0 && sums[3] != 0) {
        // Person-years that leap up are more likely noisy than a sign of missing cases.
        double growth = Math.min(sums[1] / sums[3], MOST_GROWTH);
        total = total.plus(new Comparison(sums[0], sums[2] * (Double.isNaN(growth) ? 1 : growth)));
      }
    }
    return total;
  }
}
