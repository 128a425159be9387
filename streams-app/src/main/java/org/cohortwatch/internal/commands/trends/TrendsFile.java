package org.cohortwatch.internal.commands.trends;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.trends.Figure;
import org.cohortwatch.estimator.trends.TrendAnalysis;
import org.cohortwatch.estimator.trends.Trends;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.WorkerPool;
import org.cohortwatch.internal.files.Dataset;
import org.cohortwatch.internal.files.writing.CsvOutput;

/** Analyses the complete years of each stratum, and writes the figures to {@code trends.csv}. */
public final class TrendsFile {

  private static final List<String> COLUMNS =
      List.of(
          "stratum",
          "measure",
          "at",
          "value",
          "lower",
          "upper",
          "age_from",
          "age_to",
          "period_from",
          "period_to",
          "cohort",
          "standard",
          "cases",
          "person_years");

  private final TrendAnalysis analysis;
  private final PrintWriter summaries;
  private final PrintWriter notes;
  private int strataWithFigures;

  public TrendsFile(TrendAnalysis analysis, PrintWriter summaries, PrintWriter notes) {
    this.analysis = analysis;
    this.summaries = summaries;
    this.notes = notes;
  }

  /** Writes the file in a folder, which it creates, and returns the strata that have figures. */
  public int write(Dataset data, Path folder) throws IOException {
    try (CsvOutput csv = create(folder);
        WorkerPool pool = new WorkerPool(Runtime.getRuntime().availableProcessors())) {
      csv.row(COLUMNS);
      pool.inOrder(
          data.tables().entrySet(),
          each ->
              Map.entry(
                  each.getKey(), analyse(each.getValue(), data.lastCompleteYear(each.getKey()))),
          each -> add(each.getKey(), each.getValue(), csv));
    }
    return strataWithFigures;
  }

  /** A part-year's cases over a whole year's population would end every series with a fall. */
  private Trends analyse(Table table, OptionalInt lastCompleteYear) {
    Table complete = table.through(lastCompleteYear.orElse(Integer.MIN_VALUE));
    if (lastCompleteYear.isEmpty() && table.rows().stream().anyMatch(Row::isUsable)) {
      return new Trends(List.of(), List.of("There are no trends: no calendar year is complete."));
    }
    Trends trends = analysis.analyse(complete);
    List<String> remarks = new ArrayList<>(trends.notes());
    if (complete.usableRows().size() < table.usableRows().size()) {
      remarks.add(
          "The years after %s are left out, since they are not complete."
              .formatted(lastCompleteYear.getAsInt()));
    }
    return new Trends(trends.figures(), remarks);
  }

  private void add(String stratum, Trends trends, CsvOutput csv) {
    for (Figure figure : trends.figures()) {
      csv.row(
          stratum,
          figure.measure(),
          figure.at(),
          figure.value(),
          figure.lower(),
          figure.upper(),
          figure.ages().from(),
          figure.ages().to(),
          figure.period().from(),
          figure.period().to(),
          figure.cohort(),
          figure.standard(),
          figure.cases(),
          figure.personYears());
    }
    if (!trends.figures().isEmpty()) {
      strataWithFigures++;
      summaries.println(stratum);
      TrendSummary.lines(trends).forEach(line -> summaries.println("  " + line));
    }
    trends.notes().forEach(note -> notes.println(stratum + ": " + note));
  }

  private static CsvOutput create(Path folder) {
    try {
      return CsvOutput.create(Files.createDirectories(folder).resolve("trends.csv"));
    } catch (IOException | UncheckedIOException problem) {
      throw new BadInput("--out: cannot write in " + folder + ": " + problem, problem);
    }
  }
}
