package org.cohortwatch.internal.commands.fit;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cohortwatch.internal.commands.cli.Main;

/**
 * Runs {@code fit} and {@code simulate} in a folder, as a user would, and reads what they write.
 */
final class Shell {

  private final Path folder;
  String out = "";
  String err = "";

  Shell(Path folder) {
    this.folder = folder;
  }

  Path input() {
    return folder.resolve("input.csv");
  }

  Path result(String name) {
    return folder.resolve("out").resolve(name);
  }

  void give(CharSequence text) throws IOException {
    Files.writeString(input(), text);
  }

  /** Writes the input. Options are separated by spaces. */
  int simulate(String options) {
    return run(options, "simulate", "--out", input().toString());
  }

  int fit(String options) {
    return run(options, "fit", input().toString(), "--out", result("").toString());
  }

  int run(String options, String... first) {
    List<String> arguments = new ArrayList<>(List.of(first));
    arguments.addAll(options.isEmpty() ? List.of() : List.of(options.split(" ", -1)));
    StringWriter results = new StringWriter();
    StringWriter warnings = new StringWriter();
    int code =
        Main.run(
            new PrintWriter(results), new PrintWriter(warnings), arguments.toArray(String[]::new));
    out = results.toString();
    err = warnings.toString();
    return code;
  }

  /** Returns the rows of a result, each of which must be as long as the header. */
  List<Map<String, String>> rows(String name) throws IOException {
    try (CsvReader<NamedCsvRecord> csv = CsvReader.builder().ofNamedCsvRecord(result(name))) {
      return csv.stream().map(NamedCsvRecord::getFieldsAsMap).toList();
    }
  }

  List<String> column(String name, String column) throws IOException {
    return rows(name).stream().map(row -> row.get(column)).toList();
  }

  static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
