package org.cohortwatch.internal.base.config;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.trends.StandardPopulation;
import org.cohortwatch.internal.base.support.BadInput;

/**
 * Reads a standard population from a CSV file with the columns {@code age_from,age_to,weight}, or
 * {@code age,weight} with ages such as 0, 1-4 and 85+.
 */
public final class StandardFile {

  private static final String NAME = "custom";
  private static final long LARGEST_BYTES = 100_000;
  private static final List<String> BY_LIMITS = List.of("age_from", "age_to", "weight");
  private static final List<String> BY_LABEL = List.of("age", "weight");
  private static final Pattern LABEL = Pattern.compile("(\\d{1,3})(?:(\\+)|-(\\d{1,3}))?");

  private StandardFile() {}

  /**
   * Returns the file's population, named {@code custom}.
   *
   * @throws BadInput naming the file, the line if there is one, and the cause
   */
  public static StandardPopulation read(Path file) {
    List<CsvRecord> lines = lines(file);
    List<String> header = lines.isEmpty() ? List.of() : fields(lines.get(0));
    if (!header.equals(BY_LIMITS) && !header.equals(BY_LABEL)) {
      throw new BadInput(file + ": the header must be age_from,age_to,weight or age,weight");
    }
    Map<Span, Double> weights = new HashMap<>();
    for (CsvRecord line : lines.subList(1, lines.size())) {
      try {
        add(fields(line), header.size(), weights);
      } catch (IllegalArgumentException invalid) {
        throw new BadInput(
            file + ", line " + line.getStartingLineNumber() + ": " + invalid.getMessage(), invalid);
      }
    }
    try {
      return StandardPopulation.of(NAME, weights);
    } catch (IllegalArgumentException invalid) {
      throw new BadInput(file + ": " + invalid.getMessage(), invalid);
    }
  }

  private static void add(List<String> fields, int columns, Map<Span, Double> weights) {
    if (fields.size() != columns) {
      throw new IllegalArgumentException(
          "there are " + fields.size() + " fields, and the header has " + columns);
    }
    Span ages = columns == BY_LABEL.size() ? labelled(fields.get(0)) : limited(fields);
    if (weights.put(ages, number("weight", fields.get(columns - 1))) != null) {
      throw new IllegalArgumentException("the ages " + ages + " are given twice");
    }
  }

  private static Span limited(List<String> fields) {
    double from = number("age_from", fields.get(0));
    return fields.get(1).isEmpty()
        ? Span.open(from)
        : new Span(from, number("age_to", fields.get(1)));
  }

  private static Span labelled(String text) {
    Matcher label = LABEL.matcher(text);
    if (!label.matches()) {
      throw new IllegalArgumentException("age must be written as 0, 1-4 or 85+");
    }
    int from = Integer.parseInt(label.group(1));
    int last = label.group(3) == null ? from : Integer.parseInt(label.group(3));
    return label.group(2) != null ? Span.open(from) : new Span(from, last + 1);
  }

  private static double number(String column, String text) {
    if (!text.matches("\\d*\\.?\\d+(e[+-]?\\d{1,3})?")) {
      throw new IllegalArgumentException(column + " must be a number, such as 5 or 0.25");
    }
    return Double.parseDouble(text);
  }

  private static List<String> fields(CsvRecord line) {
    return line.getFields().stream().map(text -> text.strip().toLowerCase(Locale.ROOT)).toList();
  }

  private static List<CsvRecord> lines(Path file) {
    try {
      if (!Files.isRegularFile(file) || Files.size(file) > LARGEST_BYTES) {
        throw new BadInput(file + ": a standard population must be a file of at most 100 kB");
      }
      try (CsvReader<CsvRecord> csv =
          CsvReader.builder()
              .detectBomHeader(true)
              .allowExtraFields(true)
              .allowMissingFields(true)
              .ofCsvRecord(file)) {
        return csv.stream().toList();
      }
    } catch (IOException | UncheckedIOException | CsvParseException unreadable) {
      throw new BadInput(file + ": cannot be read as CSV: " + unreadable.getMessage(), unreadable);
    }
  }
}
