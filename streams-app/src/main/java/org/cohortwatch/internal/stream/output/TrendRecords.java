package org.cohortwatch.internal.stream.output;

import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.trends.Figure;
import org.cohortwatch.estimator.trends.StandardPopulation;
import org.cohortwatch.estimator.trends.TrendAnalysis;
import org.cohortwatch.estimator.trends.Trends;
import org.cohortwatch.internal.base.config.Config;
import org.jspecify.annotations.Nullable;

/** The flat rows of a stratum's trends, as the topic and {@code trends.csv} hold them. */
public final class TrendRecords {

  /** The measure of a row that holds a sentence and no figure. */
  public static final String NOTE = "note";

  /** The standard populations that need no file. */
  public static final List<StandardPopulation> STANDARDS =
      List.of(StandardPopulation.WORLD, StandardPopulation.EUROPE_2013, StandardPopulation.US_2000);

  private TrendRecords() {}

  /** Returns the monitor's analysis, which uses every standard. */
  public static TrendAnalysis analysis(Config config) {
    Config.Trends settings = config.trends();
    List<StandardPopulation> standards = new ArrayList<>(STANDARDS);
    if (settings.custom() != null) {
      standards.add(settings.custom());
    }
    TrendAnalysis analysis = TrendAnalysis.defaults().withStandards(standards);
    if (settings.referenceCohort() != null) {
      analysis = analysis.withReferenceCohort(settings.referenceCohort());
    }
    if (settings.referencePeriod() != null) {
      analysis = analysis.withReferencePeriod(settings.referencePeriod());
    }
    return analysis;
  }

  /** Returns the rows of a whole table, with the default references and the built-in standards. */
  public static List<Trend> of(String stratum, Table table) {
    return of(stratum, TrendAnalysis.defaults().withStandards(STANDARDS).analyse(table));
  }

  /** Returns the rows that the monitor publishes for a table that is closed through a year. */
  public static List<Trend> of(String stratum, Table table, int closedThroughYear, Config config) {
    return of(stratum, analysis(config).analyse(closedPart(table, closedThroughYear, config)));
  }

  /** Returns a row for each figure, and then one for each note. */
  public static List<Trend> of(String stratum, Trends trends) {
    List<Trend> rows = new ArrayList<>();
    trends.figures().forEach(figure -> rows.add(row(stratum, figure)));
    for (String note : trends.notes()) {
      rows.add(Trend.newBuilder().setStratum(stratum).setMeasure(NOTE).setNote(note).build());
    }
    return rows;
  }

  /** The closed years, at the ages that the monitor is set to keep. */
  static Table closedPart(Table table, int closedThroughYear, Config config) {
    Span kept = config.fit().ages();
    return table
        .through(closedThroughYear)
        .filter(
            row -> {
              Span ages = row.block().extent(Dimension.AGE);
              return kept == null || (ages != null && kept.contains(ages));
            });
  }

  private static Trend row(String stratum, Figure figure) {
    Trend row = new Trend();
    row.setStratum(stratum);
    row.setMeasure(figure.measure().toString());
    row.setAt(finite(figure.at()));
    row.setValue(finite(figure.value()));
    row.setLower(finite(figure.lower()));
    row.setUpper(finite(figure.upper()));
    row.setAgeFrom(figure.ages().from());
    row.setAgeTo(finite(figure.ages().to()));
    row.setPeriodFrom(figure.period().from());
    row.setPeriodTo(figure.period().to());
    row.setCohort(finite(figure.cohort()));
    row.setStandard(figure.standard());
    row.setCases(finite(figure.cases()));
    row.setPersonYears(finite(figure.personYears()));
    return row;
  }

  private static @Nullable Double finite(double number) {
    return Double.isFinite(number) ? number : null;
  }
}
