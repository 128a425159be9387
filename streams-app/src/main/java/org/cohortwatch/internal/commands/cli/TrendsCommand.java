package org.cohortwatch.internal.commands.cli;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.cohortwatch.estimator.trends.StandardPopulation;
import org.cohortwatch.estimator.trends.TrendAnalysis;
import org.cohortwatch.internal.base.config.StandardFile;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.commands.trends.TrendsFile;
import org.cohortwatch.internal.files.Dataset;
import org.cohortwatch.internal.stream.output.TrendRecords;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "trends",
    description = "Computes standardised rates, drifts, and cohort and period rate ratios.")
final class TrendsCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where trends.csv goes.")
  private Path out;

  @Option(
      names = "--standard",
      paramLabel = "NAME",
      description =
          "The standard population: world (default), europe-2013, us-2000, or a CSV file.")
  private String standard = "world";

  @Option(
      names = "--reference-cohort",
      paramLabel = "YEAR",
      description = "The cohort whose ratio is 1. Default: the middle age in the middle period.")
  private @Nullable Double referenceCohort;

  @Option(
      names = "--reference-period",
      paramLabel = "YEAR",
      description = "A year of the period whose ratio is 1. Default: the middle period.")
  private @Nullable Double referencePeriod;

  @Option(
      names = "--recent-years",
      paramLabel = "YEARS",
      description = "The years over which the recent change is taken. Default: 10.")
  private @Nullable Integer recentYears;

  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    TrendAnalysis analysis = analysis();
    Dataset data = reading.read(err);
    int analysed = new TrendsFile(analysis, spec.commandLine().getOut(), err).write(data, out);
    if (analysed == 0) {
      throw new BadInput("no stratum has ages and complete years with cases and person-years");
    }
    err.println(
        "Strata with trends: %s of %s. Saved in %s."
            .formatted(analysed, data.tables().size(), out));
    return 0;
  }

  private TrendAnalysis analysis() {
    TrendAnalysis analysis = TrendAnalysis.defaults().withStandards(List.of(standard()));
    String option = "--reference-cohort";
    try {
      if (referenceCohort != null) {
        analysis = analysis.withReferenceCohort(referenceCohort);
      }
      option = "--reference-period";
      if (referencePeriod != null) {
        analysis = analysis.withReferencePeriod(referencePeriod);
      }
      option = "--recent-years";
      return recentYears == null ? analysis : analysis.withRecentYears(recentYears);
    } catch (IllegalArgumentException invalid) {
      throw new BadInput(option + ": " + invalid.getMessage(), invalid);
    }
  }

  private StandardPopulation standard() {
    for (StandardPopulation builtIn : TrendRecords.STANDARDS) {
      if (builtIn.name().equalsIgnoreCase(standard)) {
        return builtIn;
      }
    }
    File file = new File(standard);
    if (!file.exists()) {
      throw new BadInput(
          "--standard must be world, europe-2013, us-2000 or a file, and there is no " + standard);
    }
    return StandardFile.read(file.toPath());
  }
}
