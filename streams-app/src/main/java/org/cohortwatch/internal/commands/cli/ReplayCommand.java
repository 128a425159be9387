package org.cohortwatch.internal.commands.cli;

import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.estimator.internal.step.FitCoverage;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.ProgressDisplay;
import org.cohortwatch.internal.commands.replay.BackTest;
import org.cohortwatch.internal.commands.replay.Replay;
import org.cohortwatch.internal.files.Dataset;
import org.cohortwatch.internal.serving.report.Report;
import org.cohortwatch.internal.serving.report.TimeScales;
import org.cohortwatch.internal.stream.output.JsonLines;
import org.cohortwatch.internal.stream.output.TopicUpdate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = "Back-tests files: what would the monitor have said, period by period?")
final class ReplayCommand implements Callable<Integer> {

  /** What {@code --only} can keep. */
  enum Part {
    alerts
  }

  @Spec private CommandSpec spec;

  @Option(
      names = "--from",
      required = true,
      paramLabel = "YEAR",
      description = "The first year that is watched. The years before it are the baseline.")
  private int from;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where the output topics go as JSON lines, with report.html.")
  private Path out;

  @Option(
      names = "--only",
      paramLabel = "alerts",
      description = "Keeps alerts and notices, and skips the segments and the report.")
  private @Nullable Part only;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The monitor's configuration file, for its fit.* and alerts.* settings.")
  private @Nullable Path configFile;

  @Option(names = "--plane", paramLabel = "PLANE", description = "As in fit. Default: age-cohort.")
  private @Nullable String plane;

  @Option(
      names = "--mask-below",
      paramLabel = "COUNT",
      description = "Masks smaller counts in report.html. Default: none are masked.")
  private int maskBelow;

  @Mixin private AlertOptions alerts;
  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Config config = config();
    Dataset data = reading.read(err);
    requireYears(data, err);
    Replay replay = new Replay(new BackTest(config, from, only != null, Clock.systemUTC()), data);
    Report report = new Report("Back-test from " + from, TimeScales.AGE_AND_BIRTH, maskBelow);
    // Held back, since they would break the progress bar's line.
    List<String> told = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    ProgressDisplay progress = ProgressDisplay.on(err);
    AtomicLong done = new AtomicLong();
    long steps = replay.steps();
    try (JsonLines files = new JsonLines(out)) {
      replay.run(
          Runtime.getRuntime().availableProcessors(),
          report,
          () -> progress.advance("Replaying", done.incrementAndGet(), steps),
          history -> {
            history.updates().forEach(files::write);
            tell(history, told, warnings);
          });
    } finally {
      progress.finish();
    }
    told.forEach(spec.commandLine().getOut()::println);
    warnings.forEach(err::println);
    if (only == null) {
      report.write(out.resolve("report.html"), settings(config), data.account());
    } else {
      Files.deleteIfExists(out.resolve("report.html"));
    }
    err.println(
        "Strata: %d. Events of alerts and notices: %d. Saved in %s."
            .formatted(data.tables().size(), told.size(), out));
    return 0;
  }

  private Config config() {
    Map<String, @Nullable Object> settings = new HashMap<>();
    settings.put(SettingKey.FIT_PLANE.toString(), plane);
    settings.put(SettingKey.MASK_BELOW.toString(), maskBelow);
    alerts.addTo(settings);
    return Config.load(configFile, System.getenv(), settings);
  }

  private void requireYears(Dataset data, PrintWriter err) {
    TreeSet<Integer> ends = new TreeSet<>();
    data.tables().values().forEach(table -> ends.addAll(FitCoverage.periodEnds(table)));
    if (ends.isEmpty()) {
      throw new BadInput("nothing to replay: no row has a period, cases and person-years");
    }
    if (from > ends.last() + 1) {
      throw new BadInput("--from is " + from + ", and the data end with " + ends.last());
    }
    if (from <= ends.first()) {
      err.println(
          "No period ends before "
              + from
              + ", so the first look that can be made is the baseline.");
    }
  }

  private static void tell(Replay.History history, List<String> lines, List<String> warnings) {
    for (TopicUpdate update : history.updates()) {
      if (update.value() instanceof Alert alert && alert.getMaterial()) {
        lines.add(
            line(
                alert.getThroughYear(),
                update,
                alert.getStatus().name(),
                alert.getBaseline(),
                alert.getMessage()));
      } else if (update.value() instanceof Notice notice) {
        lines.add(
            line(
                notice.getThroughYear(),
                update,
                "NOTICE " + notice.getStatus(),
                notice.getBaseline(),
                notice.getMessage()));
      }
    }
    if (history.warning() != null) {
      warnings.add(history.stratum() + ": " + history.warning());
    }
  }

  private static String line(
      int year, TopicUpdate update, String status, boolean baseline, String message) {
    return String.join(
        "  ", "" + year, update.key(), status + (baseline ? " (baseline)" : ""), message);
  }

  private Map<String, String> settings(Config config) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("Watched from", Integer.toString(from));
    settings.put("Plane", config.fit().plane().toString());
    settings.put("Criterion", config.fit().criterion());
    settings.put("Years between false alerts", plain(config.alerts().recurrenceYears()));
    settings.put("Years between false notices", plain(config.alerts().noticeRecurrenceYears()));
    settings.put("Smallest ratio", plain(config.alerts().minRatio()));
    List<String> excluded =
        config.alerts().excludedYears().stream().sorted().map(String::valueOf).toList();
    settings.put("Excluded years", excluded.isEmpty() ? "none" : String.join(", ", excluded));
    return settings;
  }
}
