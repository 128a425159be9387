package org.cohortwatch.internal.commands.ingest;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.GridTooLargeException;
import org.cohortwatch.estimator.lexis.Resolution;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.labels.Words;

/** Refuses a stratum that the monitor would store, and then fail to fit at every try. */
final class GridCheck {

  /** Beyond these the monitor holds blocks back, as TOO_MANY_BLOCKS. */
  private static final int MOST_PERIODS = 2000;

  private static final int MOST_BLOCKS_IN_A_PERIOD = 5000;

  private final Config.Fitting fit;
  private final String stratum;

  GridCheck(Config.Fitting fit, String stratum) {
    this.fit = fit;
    this.stratum = stratum;
  }

  /** Checks the blocks that one topic will hold. */
  void requireStorable(Collection<? extends SpecificRecord> sent, List<BlockValue> staying) {
    Map<Span, Integer> periods = new HashMap<>();
    Stream.concat(sent.stream().map(BlockValue::of).filter(Objects::nonNull), staying.stream())
        .forEach(value -> periods.merge(value.period(), 1, Integer::sum));
    if (periods.size() > MOST_PERIODS
        || periods.values().stream().anyMatch(count -> count > MOST_BLOCKS_IN_A_PERIOD)) {
      throw refusal(
          String.format(
              Locale.ROOT,
              "a monitor takes %,d periods of %,d blocks each at most; add the table up to wider cells",
              MOST_PERIODS,
              MOST_BLOCKS_IN_A_PERIOD));
    }
  }

  /** Checks the grid of the files together with the blocks that stay beside them. */
  void requireFittable(Table files, List<BlockValue> cases, List<BlockValue> personYears) {
    Table table =
        cases.isEmpty() && personYears.isEmpty() ? files : join(files, cases, personYears);
    Span ages = fit.ages();
    Table fitted =
        table.filter(
            row -> {
              Span age = row.block().extent(Dimension.AGE);
              return row.isUsable() && (ages == null || (age != null && ages.contains(age)));
            });
    if (fitted.rows().isEmpty()) {
      return;
    }
    try {
      Grid.of(fitted, fit.plane(), resolution());
    } catch (GridTooLargeException large) {
      throw refusal(
          "it could not be fitted: "
              + large.getMessage()
              + "; set fit.age.width or fit.period.width, for both serve and ingest");
    }
  }

  private static Table join(Table files, List<BlockValue> cases, List<BlockValue> personYears) {
    Table.Builder table = Table.builder();
    for (Row row : files.rows()) {
      if (!Double.isNaN(row.cases())) {
        table.addCases(row.block(), row.cases());
      }
      if (!Double.isNaN(row.personYears())) {
        table.addPersonYears(row.block(), row.personYears());
      }
    }
    cases.forEach(value -> table.addCases(value.block(), value.amount()));
    personYears.forEach(value -> table.addPersonYears(value.block(), value.amount()));
    return table.build();
  }

  private Resolution resolution() {
    Resolution resolution = Resolution.finest();
    if (fit.ageWidth() != null) {
      resolution = resolution.withWidth(Dimension.AGE, fit.ageWidth());
    }
    Double width = fit.periodWidth();
    return width == null
        ? resolution
        : resolution.withWidth(Dimension.PERIOD, width).withWidth(Dimension.COHORT, width);
  }

  private BadInput refusal(String problem) {
    return new BadInput("stratum " + Words.quote(stratum) + ": " + problem + "; nothing was sent");
  }
}
