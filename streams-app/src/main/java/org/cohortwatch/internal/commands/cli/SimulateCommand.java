package org.cohortwatch.internal.commands.cli;

import static org.cohortwatch.internal.commands.cli.MethodOptions.checked;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.cohortwatch.estimator.simulate.Design;
import org.cohortwatch.estimator.simulate.PaperDesign;
import org.cohortwatch.estimator.simulate.Registry;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.files.writing.CsvOutput;
import org.cohortwatch.internal.files.writing.TableCsv;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "simulate", description = "Writes a simulated registry, or a design of the papers.")
final class SimulateCommand implements Callable<Integer> {

  private static final int CHECK_EVERY = 10_000;
  private static final List<String> OF_REGISTRY =
      List.of("--years", "--ages", "--cohorts", "--ratio", "--onset");

  /** What {@code --design} names. */
  enum Name {
    registry,
    smooth,
    blocks,
    steps,
    weibull
  }

  /** What {@code --as} names. */
  enum Form {
    table,
    people
  }

  @Spec private CommandSpec spec;

  @Option(
      names = "--design",
      paramLabel = "NAME",
      description = "registry (default); smooth or blocks; in one dimension, steps or weibull.")
  private Name name = Name.registry;

  @Option(names = "--as", paramLabel = "FORM", description = "table (default), or people.")
  private Form form = Form.table;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "The number of people. Default: 5000000 in a registry, and otherwise 4000.")
  private @Nullable Integer size;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
  private long seed = 1;

  @Option(names = "--out", paramLabel = "FILE", description = "Default: standard output.")
  private @Nullable Path out;

  @Option(
      names = "--years",
      paramLabel = "FROM:TO",
      description = "The registry's calendar years, [FROM, TO). Default: 1990:2020.")
  private @Nullable String years;

  @Option(names = "--ages", paramLabel = "FROM:TO", description = "Its ages. Default: 20:85.")
  private @Nullable String ages;

  @Option(
      names = "--cohorts",
      paramLabel = "FROM:TO",
      description = "The years of birth that have an effect. Default: none.")
  private @Nullable String cohorts;

  @Option(names = "--ratio", paramLabel = "R", description = "Their rate ratio. Default: 1.5.")
  private @Nullable Double ratio;

  @Option(
      names = "--onset",
      paramLabel = "YEAR",
      description = "The calendar year in which the effect starts. Default: it is there all along.")
  private @Nullable Integer onset;

  private long lastId;

  @Override
  public Integer call() throws IOException {
    Design design = design();
    int people = Objects.requireNonNullElse(size, name == Name.registry ? 5_000_000 : 4000);
    if (people < 1) {
      throw new BadInput("--size must be 1 or more, not " + people);
    }
    if (out == null) {
      write(design, people, spec.commandLine().getOut());
    } else {
      try (Writer file = open(out)) {
        write(design, people, file);
      }
    }
    return 0;
  }

  private static Writer open(Path file) {
    try {
      return Files.newBufferedWriter(file);
    } catch (IOException problem) {
      throw new BadInput("--out: cannot write " + file + ": " + problem, problem);
    }
  }

  private void write(Design design, int people, Writer writer) throws IOException {
    if (form == Form.table) {
      TableCsv.write(new TreeMap<>(Map.of(name.name(), design.table(people, seed))), writer);
      return;
    }
    CsvOutput csv = new CsvOutput(writer);
    csv.row("id", "birth", "entry", "exit", "event");
    design.people(
        people,
        seed,
        one -> {
          int event = one.event() ? 1 : 0;
          csv.row(++lastId, date(one.birth()), date(one.entry()), date(one.exit()), event);
          // Standard output hides its errors, and millions of rows would follow a closed pipe.
          if (lastId % CHECK_EVERY == 0 && writer instanceof PrintWriter to && to.checkError()) {
            throw new Failure("could not write to standard output");
          }
        });
    csv.flush();
  }

  /** Follow-up is counted in millionths of a year, so further digits would say nothing. */
  private static double date(double year) {
    return Math.rint(year * 1e6) / 1e6;
  }

  private Design design() {
    for (String option : OF_REGISTRY) {
      if (name != Name.registry && spec.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new BadInput(option + " needs --design registry, not " + name);
      }
    }
    return switch (name) {
      case registry -> registry();
      case smooth -> PaperDesign.SMOOTH;
      case blocks -> PaperDesign.BLOCKS;
      case steps -> PaperDesign.STEPS;
      case weibull -> PaperDesign.WEIBULL;
    };
  }

  private Registry registry() {
    Registry dated = within("--years", years, Registry.defaults(), Registry.defaults()::withYears);
    Registry aged = within("--ages", ages, dated, dated::withAges);
    if (cohorts == null && (ratio != null || onset != null)) {
      throw new BadInput("--ratio and --onset need --cohorts");
    }
    double effect = Objects.requireNonNullElse(ratio, 1.5);
    Registry affected =
        within("--cohorts", cohorts, aged, (from, to) -> aged.withCohortEffect(from, to, effect));
    return onset == null ? affected : affected.withOnset(onset);
  }

  /** Applies an option of the form FROM:TO, if it was given. */
  private static Registry within(
      String option,
      @Nullable String range,
      Registry unchanged,
      BiFunction<Integer, Integer, Registry> change) {
    if (range == null) {
      return unchanged;
    }
    if (!range.matches("\\d{1,4}:\\d{1,4}")) {
      throw new BadInput(option + ": '" + range + "' is not FROM:TO in whole years");
    }
    String[] ends = range.split(":", -1);
    return checked(option, () -> change.apply(Integer.valueOf(ends[0]), Integer.valueOf(ends[1])));
  }
}
