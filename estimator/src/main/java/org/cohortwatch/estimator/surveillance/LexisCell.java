package org.cohortwatch.estimator.surveillance;

import static org.cohortwatch.estimator.internal.numbers.Fingerprints.mix;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * A row with a place on all three time scales.
 *
 * <p>A scale that the row does not give is centred on its midpoint, and is as wide as the wider of
 * the other two. So age 50 in 2000 holds the cohorts [1949.5, 1950.5), ages 50-54 in 2000 hold
 * [1945.5, 1950.5), and the cells of a period tile the cohorts without overlap.
 *
 * @param step the narrower of the spans that were given: how finely such cells locate a cohort
 * @param lastYear the last calendar year that the row reaches into
 * @param parts how many cells, each with a scatter of its own, were pooled into this one
 */
record LexisCell(
    Span age,
    Span period,
    Span cohort,
    double step,
    int lastYear,
    double cases,
    double personYears,
    int parts) {

  /**
   * Places the rows that give at least two time scales. The triangles of one cohort in one period
   * are joined: the season shifts deaths between them, and that says nothing about the cohort.
   */
  static List<LexisCell> of(List<Row> rows) {
    List<LexisCell> cells = new ArrayList<>(rows.size());
    Map<Block, Row> joined = new LinkedHashMap<>();
    for (Row row : rows) {
      Block block = row.block();
      if (block.age() != null && block.period() != null && block.cohort() != null) {
        joined.merge(new Block(null, block.period(), block.cohort()), row, LexisCell::join);
      } else {
        addIfPlaced(row, cells);
      }
    }
    joined.values().forEach(row -> addIfPlaced(row, cells));
    return cells;
  }

  /** Returns this cell as a part of a wider age group, with another measure of exposure. */
  LexisCell within(Span group, double exposure) {
    return new LexisCell(group, period, cohort, step, lastYear, cases, exposure, parts);
  }

  /** Pools this cell with another part of its age group and period. */
  LexisCell plus(LexisCell other) {
    return new LexisCell(
        age,
        period,
        Spans.hull(cohort, other.cohort),
        step,
        Math.max(lastYear, other.lastYear),
        cases + other.cases,
        personYears + other.personYears,
        parts + other.parts);
  }

  /** Hashes all that the test depends on, with arithmetic that is the same in every process. */
  static long fingerprint(List<LexisCell> cells) {
    long hash = cells.size();
    for (LexisCell cell : cells) {
      hash = mix(mix(hash, cell.age.from()), cell.age.to());
      hash = mix(mix(hash, cell.period.from()), cell.period.to());
      hash = mix(mix(mix(hash, cell.cohort.from()), cell.cases), cell.personYears);
    }
    return hash;
  }

  private static Row join(Row one, Row other) {
    Span first = one.block().age();
    Span second = other.block().age();
    Span age =
        first == null || second == null
            ? null
            : new Span(Math.min(first.from(), second.from()), Math.max(first.to(), second.to()));
    return new Row(
        new Block(age, one.block().period(), one.block().cohort()),
        one.cases() + other.cases(),
        one.personYears() + other.personYears());
  }

  private static void addIfPlaced(Row row, List<LexisCell> cells) {
    Block block = row.block();
    Span age = block.age();
    Span period = block.period();
    Span cohort = block.cohort();
    if (period != null && cohort != null) {
      Span middle = centred(period.midpoint() - cohort.midpoint(), period, cohort);
      cells.add(placed(row, within(middle, age), period, cohort, narrower(period, cohort)));
    } else if (age != null && period != null) {
      Span middle = centred(period.midpoint() - age.midpoint(), age, period);
      cells.add(placed(row, age, period, middle, narrower(age, period)));
    } else if (age != null && cohort != null) {
      Span middle = centred(cohort.midpoint() + age.midpoint(), age, cohort);
      cells.add(placed(row, age, middle, cohort, cohort.width()));
    }
  }

  private static LexisCell placed(Row row, Span age, Span period, Span cohort, double step) {
    Span extent = row.block().extent(Dimension.PERIOD);
    int lastYear = (int) Math.ceil((extent == null ? period : extent).to()) - 1;
    return new LexisCell(age, period, cohort, step, lastYear, row.cases(), row.personYears(), 1);
  }

  /** A triangle that has no partner covers only part of the ages, and is a level of its own. */
  private static Span within(Span middle, @Nullable Span given) {
    return given == null || !given.overlaps(middle)
        ? middle
        : new Span(Math.max(middle.from(), given.from()), Math.min(middle.to(), given.to()));
  }

  private static Span centred(double midpoint, Span one, Span other) {
    double half = Math.max(one.width(), other.width()) / 2;
    return new Span(midpoint - half, midpoint + half);
  }

  private static double narrower(Span one, Span other) {
    return Math.min(one.width(), other.width());
  }
}
