package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Lifelines;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.internal.files.labels.AgeLabels;
import org.cohortwatch.internal.files.labels.YearLabels;

/**
 * Exact sums by one-year Lexis triangle. They are kept in pages along each cohort, so that a life
 * runs through adjacent memory and a small stratum takes little.
 */
final class TriangleSums implements Lifelines.Sink {

  private static final int AGES_IN_PAGE = 16;
  private static final int FIRST_COHORT = YearLabels.FIRST_YEAR - AgeLabels.OLDEST - 1;

  /** By cohort, page, then age, lower or upper triangle, and cases or units. */
  private final long[][][] sums = new long[YearLabels.LAST_YEAR - FIRST_COHORT + 1][][];

  @Override
  public void accept(int age, int period, int cohort, int cases, long units) {
    long[][] pages = sums[cohort - FIRST_COHORT];
    if (pages == null) {
      pages = new long[AgeLabels.OLDEST / AGES_IN_PAGE + 1][];
      sums[cohort - FIRST_COHORT] = pages;
    }
    long[] page = pages[age / AGES_IN_PAGE];
    if (page == null) {
      page = new long[4 * AGES_IN_PAGE];
      pages[age / AGES_IN_PAGE] = page;
    }
    int at = 4 * (age % AGES_IN_PAGE) + 2 * (period - cohort - age);
    page[at] += cases;
    page[at + 1] += units;
  }

  /** Returns the triangles that hold anything. Those of lone cases have no person-years. */
  List<Row> rows(boolean followed) {
    List<Row> rows = new ArrayList<>();
    for (int index = 0; index < sums.length; index++) {
      int cohort = FIRST_COHORT + index;
      for (int number = 0; sums[index] != null && number < sums[index].length; number++) {
        long[] page = sums[index][number];
        for (int at = 0; page != null && at < page.length; at += 2) {
          if (page[at] > 0 || page[at + 1] > 0) {
            int age = number * AGES_IN_PAGE + at / 4;
            double years = followed ? (double) page[at + 1] / Lifelines.UNITS_PER_YEAR : Double.NaN;
            Block block = Block.triangle(age, cohort + age + at / 2 % 2, cohort);
            rows.add(new Row(block, (double) page[at], years));
          }
        }
      }
    }
    return rows;
  }
}
