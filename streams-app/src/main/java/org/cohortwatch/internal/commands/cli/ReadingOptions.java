package org.cohortwatch.internal.commands.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.ProgressDisplay;
import org.cohortwatch.internal.files.DataReader;
import org.cohortwatch.internal.files.Dataset;
import org.cohortwatch.internal.files.InputFile;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.FileMeasure;
import org.cohortwatch.internal.files.settings.RowSelection;
import org.cohortwatch.internal.files.tally.CountedPerson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files of a command, and the options that say what to take from them. */
final class ReadingOptions {

  private static final Path STANDARD_INPUT = Path.of("-");

  @Parameters(
      paramLabel = "FILE",
      description = "Tables, case listings or follow-up files; - is standard input.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--cases",
      paramLabel = "FILE",
      description = "A file of cases that does not say so.")
  private List<Path> caseFiles = new ArrayList<>();

  @Option(
      names = "--person-years",
      paramLabel = "FILE",
      description = "A file of person-years or population that does not say so.")
  private List<Path> populationFiles = new ArrayList<>();

  @Option(
      names = "--by",
      paramLabel = "HEADER",
      split = ",",
      description = "The columns that make strata; the rest are pooled. 'none' pools all.")
  private @Nullable List<String> by;

  @Option(
      names = "--where",
      paramLabel = "HEADER=LABEL",
      description = "Keeps the rows that have a label. Repeat it to keep several.")
  private List<String> where = new ArrayList<>();

  @Option(names = "--ages", paramLabel = "FROM:TO", description = "Keeps the ages in [FROM, TO).")
  private @Nullable String ages;

  @Option(
      names = "--stratum",
      paramLabel = "NAME",
      description = "Names the stratum, or goes before the name of each.")
  private @Nullable String stratum;

  @Option(
      names = "--complete-through",
      paramLabel = "YEAR",
      description = "The last complete year (default: the last that is whole and final).")
  private @Nullable Integer completeThrough;

  @Option(names = "--skip-invalid", description = "Goes on past invalid rows, and saves them.")
  private boolean skipInvalid;

  @Option(
      names = "--rejects",
      paramLabel = "FILE",
      description = "Where --skip-invalid saves them (default: ${DEFAULT-VALUE}).")
  private Path rejects = Path.of("rejected-rows.csv");

  @SuppressWarnings("UnusedVariable") // The preprocessor puts the options in the file's place.
  @Option(
      names = "--options",
      paramLabel = "FILE",
      preprocessor = ReadingOptionsFile.class,
      description = "A file of these options, one to a line, so that each release is read alike.")
  private List<Path> optionFiles = new ArrayList<>();

  @Mixin private ConventionOptions conventions;

  /** Reads the files and prints the account. */
  Dataset read(PrintWriter err) {
    try (DataReader reader = reader()) {
      return read(reader, err);
    }
  }

  /** Also hands over each row of a case listing or a follow-up file, once. */
  Dataset read(PrintWriter err, Consumer<CountedPerson> lives) {
    try (DataReader reader = reader()) {
      Dataset data = read(reader, err);
      reader.forEachLife(lives);
      return data;
    }
  }

  /** Returns a reader, for a command that goes through the people more than once. */
  DataReader reader() {
    return new DataReader(conventions.conventions(), selection(), skipInvalid ? rejects : null);
  }

  Dataset read(DataReader reader, PrintWriter err) {
    ProgressDisplay progress = ProgressDisplay.on(err);
    List<InputFile> inputs = new ArrayList<>();
    Map<FileMeasure, List<Path>> paths = new LinkedHashMap<>();
    paths.put(FileMeasure.UNSTATED, files);
    paths.put(FileMeasure.CASES, caseFiles);
    paths.put(FileMeasure.PERSON_YEARS, populationFiles);
    paths.forEach(
        (measure, group) ->
            group.forEach(
                path ->
                    inputs.add(
                        new InputFile(source(path, reader).reportingTo(progress), measure))));
    if (inputs.isEmpty()) {
      throw new BadInput("name at least one file, or - for standard input");
    }
    Dataset data = reader.read(inputs);
    data.account().forEach(err::println);
    return data;
  }

  boolean hasFiles() {
    return !files.isEmpty() || !caseFiles.isEmpty() || !populationFiles.isEmpty();
  }

  private Source source(Path path, DataReader reader) {
    try {
      if (path.equals(STANDARD_INPUT)) {
        return Source.stream("standard input", System.in, reader.scratch());
      }
      Source file = Source.file(path);
      if (skipInvalid && Files.exists(rejects) && Files.isSameFile(rejects, path)) {
        throw new BadInput(path + ": the rejected rows would overwrite it; see --rejects");
      }
      if (Files.isRegularFile(path)) {
        return file;
      }
      try (InputStream pipe = Files.newInputStream(path)) {
        return Source.stream(path.toString(), pipe, reader.scratch());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private RowSelection selection() {
    Map<String, List<String>> labels = new LinkedHashMap<>();
    for (String condition : where) {
      Map.Entry<String, String> pair = ConventionOptions.pair("--where", "HEADER=LABEL", condition);
      labels.computeIfAbsent(pair.getKey(), key -> new ArrayList<>()).add(pair.getValue());
    }
    if (stratum != null && Words.tidy(stratum).isEmpty()) {
      throw new BadInput("--stratum: the name is empty");
    }
    return new RowSelection(
        stratum == null ? null : Words.tidy(stratum),
        by == null
            ? null
            : by.stream()
                .filter(name -> !name.isBlank() && !name.equalsIgnoreCase("none"))
                .toList(),
        labels,
        ages == null ? null : ages(ages),
        ConventionOptions.year("--complete-through", completeThrough));
  }

  private static Span ages(String range) {
    String[] ends = range.split(":", -1);
    if (range.matches("\\d{0,9}:\\d{0,9}")) {
      double from = ends[0].isEmpty() ? 0 : Double.parseDouble(ends[0]);
      double to = ends[1].isEmpty() ? Double.POSITIVE_INFINITY : Double.parseDouble(ends[1]);
      if (from < to) {
        return new Span(from, to);
      }
    }
    throw new BadInput(
        "--ages: " + Words.quote(range) + " is not FROM:TO in rising whole numbers, such as 20:85");
  }
}
