package org.cohortwatch.harness.stream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortwatch.harness.rig.Figures;
import org.cohortwatch.harness.rig.Rig;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The program behind {@code ops/bench stream}. */
@Command(
    name = "ops/bench stream",
    mixinStandardHelpOptions = true,
    description = "Measures the monitor on a real broker. Run it on an idle machine.")
public final class StreamBench implements Callable<Integer> {

  enum Part {
    REFIT,
    INGEST,
    DELAY,
    SCALE,
    FOLLOW_UPS
  }

  @Parameters(
      paramLabel = "PART",
      description = "Any of refit, ingest, delay, scale and follow_ups. Default: all.")
  private List<Part> parts;

  @Option(names = "--size", description = "Multiplies the records of each part. Default: 1.")
  private double size = 1;

  @Option(names = "--strata", description = "The strata of the part scale. Default: 1000.")
  private int strata = 1000;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting of the monitor.")
  private Map<String, String> settings = new HashMap<>();

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new StreamBench()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Figures figures = new Figures();
    for (Part part : parts == null ? List.of(Part.values()) : parts) {
      if (part == Part.REFIT) {
        new RefitBench(settings, (int) (size * 60)).run(figures);
        continue;
      }
      try (Rig rig = new Rig()) {
        try {
          measure(part, new BenchCluster(rig, settings), figures);
        } catch (Exception problem) {
          rig.showLogs();
          throw problem;
        }
      }
    }
    figures.print();
    return 0;
  }

  private void measure(Part part, BenchCluster cluster, Figures figures) throws Exception {
    try (cluster) {
      switch (part) {
        case REFIT -> throw new IllegalArgumentException("the refit is measured without a broker");
        case INGEST -> new IngestBench(cluster, (int) (size * 4_000_000)).run(figures);
        case DELAY -> new DelayBench(cluster, (int) (size * 60)).run(figures);
        case SCALE -> new ScaleBench(cluster, strata, (long) (size * 5_000_000)).run(figures);
        case FOLLOW_UPS -> new FollowUpBench(cluster, (int) (size * 500_000)).run(figures);
      }
    }
  }
}
