package org.cohortwatch.internal.commands.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.concurrent.Callable;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.commands.fit.FitMethod;
import org.cohortwatch.internal.commands.fit.FitRun;
import org.cohortwatch.internal.files.Dataset;
import org.cohortwatch.internal.serving.report.Report;
import org.cohortwatch.internal.serving.report.TimeScales;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "fit", description = "Estimates the rates in files once, without Kafka.")
final class FitCommand implements Callable<Integer> {

  private static final int MAX_THREADS = 1024;

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where the CSV files and report.html go.")
  private Path out;

  @Mixin private MethodOptions options;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "For strata and bootstrap samples. Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--mask-below",
      paramLabel = "COUNT",
      description = "Masks smaller counts in report.html. Default: none are masked.")
  private int maskBelow;

  @Option(
      names = "--since",
      paramLabel = "EVENT",
      description = "What the report calls the origin if it is not birth, such as diagnosis.")
  private @Nullable String since;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "What the report calls the unit of time. Default: years.")
  private String timeUnit = "years";

  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    FitMethod method = checkOptions(err);
    Report report = new Report("Fit, " + method.model() + " model", timeScales(), maskBelow);
    boolean withTrends = method.plane().rows() != null && since == null && timeUnit.equals("years");
    FitRun analysis =
        new FitRun(method, report, withTrends, Clock.systemUTC(), spec.commandLine().getOut(), err);
    Dataset data = reading.read(err, analysis::enrol);
    if (method.bootstrap() != null) {
      err.println("Each bootstrap sample takes as long as a whole fit.");
    }
    int fitted = analysis.run(data.tables(), out, threads);
    report.write(out.resolve("report.html"), options.describe(method), data.account());
    err.println(
        "Strata fitted: " + fitted + " of " + data.tables().size() + ". Saved in " + out + ".");
    return 0;
  }

  private FitMethod checkOptions(PrintWriter err) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new BadInput("--threads must lie between 1 and " + MAX_THREADS + ", not " + threads);
    }
    if (maskBelow < 0) {
      throw new BadInput("--mask-below must be 0 or more, not " + maskBelow);
    }
    FitMethod method = options.method();
    options.idleOptions().stream()
        .filter(spec.commandLine().getParseResult()::hasMatchedOption)
        .forEach(
            name -> err.println(name + " has no effect with this model, search and criterion."));
    return method;
  }

  private TimeScales timeScales() {
    TimeScales usual = TimeScales.AGE_AND_BIRTH;
    return since == null
        ? new TimeScales(timeUnit, usual.age(), usual.cohort())
        : new TimeScales(timeUnit, "Time since " + since, "Year of " + since);
  }
}
