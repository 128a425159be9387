package org.cohortwatch.estimator.surveillance;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;

/** Chooses the cells of a table that the test uses, or says why there are too few. */
final class WatchedCells {

  /** The age pattern of half a century ago says little about today's. */
  static final int WINDOW_YEARS = 50;

  /** Bounds the work where periods are months or weeks. */
  private static final int MOST_PERIODS = 200;

  private static final int FEWEST_LEVELS = 3;
  private static final int FEWEST_DEGREES_OF_FREEDOM = 8;

  private WatchedCells() {}

  /** Returns the usable cells of the last years, less the periods that hold an excluded year. */
  static List<LexisCell> of(Table table, Set<Integer> excludedYears) throws TooLittleDataException {
    List<Row> rows = new ArrayList<>(table.rows().size());
    boolean timeless = false;
    for (Row row : table.rows()) {
      Span period = row.block().extent(Dimension.PERIOD);
      timeless |= period == null;
      if (row.isUsable() && period != null && !isExcluded(period, excludedYears)) {
        rows.add(row);
      }
    }
    List<LexisCell> all = LexisCell.of(rows);
    if (all.isEmpty()) {
      throw new TooLittleDataException(
          timeless || !rows.isEmpty()
              ? "cohorts can only be watched in data that give two of age, period and cohort"
              : "no closed period that is not excluded has both cases and person-years");
    }
    List<LexisCell> cells = informative(recent(all));
    requireEnough(cells);
    return cells;
  }

  private static boolean isExcluded(Span period, Set<Integer> excludedYears) {
    for (int year : excludedYears) {
      if (period.from() < year + 1.0 && period.to() > year) {
        return true;
      }
    }
    return false;
  }

  private static List<LexisCell> recent(List<LexisCell> cells) {
    List<Span> periods = Levels.of(cells, LexisCell::period).values;
    double start =
        Math.max(
            periods.get(periods.size() - 1).to() - WINDOW_YEARS,
            periods.get(Math.max(0, periods.size() - MOST_PERIODS)).midpoint());
    return cells.stream().filter(cell -> cell.period().midpoint() >= start).toList();
  }

  /** An age or a period without any case is fitted by a rate of zero, and tells nothing more. */
  static List<LexisCell> informative(List<LexisCell> cells) {
    double[] cases = cells.stream().mapToDouble(LexisCell::cases).toArray();
    Levels ages = Levels.of(cells, LexisCell::age);
    Levels periods = Levels.of(cells, LexisCell::period);
    double[] byAge = ages.sums(cases);
    double[] byPeriod = periods.sums(cases);
    List<LexisCell> kept = new ArrayList<>(cells.size());
    for (int i = 0; i < cases.length; i++) {
      if (byAge[ages.of[i]] > 0 && byPeriod[periods.of[i]] > 0) {
        kept.add(cells.get(i));
      }
    }
    return kept;
  }

  private static void requireEnough(List<LexisCell> cells) throws TooLittleDataException {
    int ages = Levels.of(cells, LexisCell::age).count();
    int periods = Levels.of(cells, LexisCell::period).count();
    if (ages < FEWEST_LEVELS || periods < FEWEST_LEVELS) {
      throw new TooLittleDataException(
          "alerts need cases in at least %d age groups and %d closed periods, not %d and %d"
              .formatted(FEWEST_LEVELS, FEWEST_LEVELS, ages, periods));
    }
    if (cells.size() - ages - periods + 1 < FEWEST_DEGREES_OF_FREEDOM) {
      throw new TooLittleDataException(
          "%d cells in %d age groups and %d closed periods are too few to measure the noise"
              .formatted(cells.size(), ages, periods));
    }
  }
}
