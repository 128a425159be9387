package org.cohortwatch.internal.commands.cli;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.labels.DateStyle;
import org.cohortwatch.internal.files.labels.DecimalMark;
import org.cohortwatch.internal.files.labels.Moment;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.labels.YearLabels;
import org.cohortwatch.internal.files.settings.Conventions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a file leaves open. */
final class ConventionOptions {

  @Option(
      names = "--column",
      paramLabel = "ROLE=HEADER",
      description =
          "Names a column that is not recognised. Roles: age, period, cohort, cases, person_years,"
              + " id, birth, diagnosis, entry, exit, event, age_from, age_to and the like.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--width",
      paramLabel = "SCALE=YEARS",
      description = "The width of groups that are given by one number, such as age=5 or period=1.")
  private Map<Dimension, Double> widths = new EnumMap<>(Dimension.class);

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of text without a byte-order mark, such as windows-1251.")
  private @Nullable String encoding;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark: point or comma.")
  private @Nullable DecimalMark decimalMark;

  @Option(
      names = "--dates",
      paramLabel = "STYLE",
      description = "day-first, month-first, or serial for a spreadsheet's count of days.")
  private @Nullable DateStyle dateStyle;

  @Option(
      names = "--short-years-until",
      paramLabel = "YEAR",
      description = "The latest year that two digits can stand for.")
  private @Nullable Integer shortYearsUntil;

  @Option(
      names = "--repair-ages",
      description =
          "Reads dates such as 5-Sep as the age groups that a spreadsheet made them from.")
  private boolean repairAges;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description =
          "The sheet of a workbook, or the file in a zip (default: all that show a known layout).")
  private @Nullable String sheet;

  @Option(
      names = "--label",
      paramLabel = "TEXT=MEANING",
      description =
          "Reads a cell or a header with that text as if it said MEANING; HEADER:TEXT=MEANING does so in one column. Repeat it for more.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "MEANING",
      description = "What a cell that a table of cases leaves out is: unknown (default) or zero.")
  private Missing missing = Missing.UNKNOWN;

  @Option(
      names = "--study-end",
      paramLabel = "DATE",
      description = "The exit of those who have none, as YYYY-MM-DD or a decimal year.")
  private @Nullable String studyEnd;

  private enum Missing {
    UNKNOWN,
    ZERO
  }

  Conventions conventions() {
    Map<Role, List<String>> roles = new EnumMap<>(Role.class);
    for (String column : columns) {
      Map.Entry<String, String> pair = pair("--column", "ROLE=HEADER", column);
      try {
        roles
            .computeIfAbsent(Role.named(pair.getKey()), key -> new ArrayList<>())
            .add(pair.getValue());
      } catch (IllegalArgumentException e) {
        throw new BadInput("--column: " + e.getMessage(), e);
      }
    }
    if (!widths.values().stream().allMatch(width -> width >= 0.001 && width <= 150)) {
      throw new BadInput("--width: the years must lie between 0.001 and 150");
    }
    return new Conventions(
        roles,
        widths,
        charset(),
        decimalMark,
        dateStyle,
        year("--short-years-until", shortYearsUntil),
        repairAges,
        sheet,
        meanings(),
        missing == Missing.ZERO,
        studyEnd == null ? null : moment(studyEnd));
  }

  /** The last equals sign counts, since a text such as {@code >=85} may have one of its own. */
  private Map<String, String> meanings() {
    Map<String, String> meanings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String label : labels) {
      int equals = label.lastIndexOf('=');
      if (equals < 1 || label.substring(0, equals).isBlank()) {
        throw new BadInput("--label: " + Words.quote(label) + " is not TEXT=MEANING");
      }
      String text = label.substring(0, equals).strip();
      if (meanings.put(text, label.substring(equals + 1).strip()) != null) {
        throw new BadInput("--label: " + Words.quote(text) + " is given twice");
      }
    }
    return meanings;
  }

  private static Moment moment(String text) {
    try {
      Moment end =
          text.matches("\\d{4}\\.\\d+")
              ? new Moment.Decimal(Double.parseDouble(text))
              : Moment.Day.exactly(LocalDate.parse(text));
      year("--study-end", (int) end.decimalYear());
      return end;
    } catch (DateTimeException e) {
      throw new BadInput(
          "--study-end: "
              + Words.quote(text)
              + " is not a date such as 2020-12-31 or a decimal year such as 2021.0",
          e);
    }
  }

  private @Nullable Charset charset() {
    try {
      return encoding == null ? null : Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw new BadInput("--encoding: Java knows no encoding named '" + encoding + "'", e);
    }
  }

  static Map.Entry<String, String> pair(String option, String form, String text) {
    int equals = text.indexOf('=');
    if (equals < 1) {
      throw new BadInput(option + ": " + Words.quote(text) + " is not " + form);
    }
    return Map.entry(text.substring(0, equals).strip(), text.substring(equals + 1).strip());
  }

  static @Nullable Integer year(String option, @Nullable Integer year) {
    if (year != null && (year < YearLabels.FIRST_YEAR || year > YearLabels.LAST_YEAR)) {
      throw new BadInput(
          option
              + ": "
              + year
              + " is not within "
              + YearLabels.FIRST_YEAR
              + " to "
              + YearLabels.LAST_YEAR);
    }
    return year;
  }
}
