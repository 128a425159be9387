package org.cohortwatch.estimator.internal.step;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortwatch.estimator.internal.solver.MainEffects;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/** The cases that the Poisson model of age and period alone expects in each row of a table. */
final class AgePeriodExpectation {

  /** Upper and lower Lexis triangles of one age differ in their mean age, and so in their level. */
  private record AgeLevel(@Nullable Span ages, double yearsSinceBirth) {

    static AgeLevel of(Block block) {
      Span period = block.period();
      Span cohort = block.cohort();
      return new AgeLevel(
          block.extent(Dimension.AGE),
          period == null || cohort == null ? 0 : period.midpoint() - cohort.midpoint());
    }
  }

  private record PeriodLevel(@Nullable Span years) {}

  private AgePeriodExpectation() {}

  /** Returns the expected cases of usable rows: 0 in an age or a period without any case. */
  static double[] of(List<Row> rows) {
    return MainEffects.expected(
        levels(rows, AgeLevel::of),
        levels(rows, block -> new PeriodLevel(block.extent(Dimension.PERIOD))),
        rows.stream().mapToDouble(Row::cases).toArray(),
        rows.stream().mapToDouble(Row::personYears).toArray());
  }

  private static int[] levels(List<Row> rows, Function<Block, Object> levelOf) {
    Map<Object, Integer> numbers = new HashMap<>();
    return rows.stream()
        .mapToInt(row -> numbers.computeIfAbsent(levelOf.apply(row.block()), key -> numbers.size()))
        .toArray();
  }
}
