package org.cohortwatch.harness.stream;

import java.io.IOException;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.harness.rig.Child;
import org.cohortwatch.harness.rig.Figures;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.FitWatcher;
import org.cohortwatch.internal.testing.Records;
import org.cohortwatch.internal.testing.Wait;

/**
 * One backlog of cases in one stratum, read in turn by the baseline and by a whole monitor. Each
 * run is a new process with empty stores, but for one of repeats. The stratum gets its
 * person-years, and so its refits, only for a last run of its own.
 */
final class IngestBench {

  private static final String STRATUM = "hot";
  private static final int ROUNDS = 2;

  /** The share of the backlog that is left out of the rate, while the JVM compiles. */
  private static final double WARM_UP = 0.5;

  private final BenchCluster cluster;
  private final int cases;
  private final DemoData demo = new DemoData();

  IngestBench(BenchCluster cluster, int cases) {
    this.cluster = cluster;
    this.cases = cases;
  }

  void run(Figures figures) throws IOException {
    System.err.printf("Ingest: %,d cases into one stratum%n", cases);
    SplittableRandom random = new SplittableRandom(1);
    for (int index = 0; index < cases; index++) {
      cluster.sender().send(Topic.CASES, Records.personKey(index), demo.draw(STRATUM, random));
    }
    cluster.sender().flush();
    double baseline = 0;
    double monitor = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Child bare = cluster.startBaseline("baseline-" + round);
      baseline += rateOf(bare) / ROUNDS;
      bare.kill();
      monitor += monitorRate("monitor-" + round) / ROUNDS;
    }
    figures.add("ingestOverBaseline", monitor / baseline);
    figures.add("ingestPerSecond", monitor);
    figures.add("baselinePerSecond", baseline);
    figures.add("ingestRepeatsOverBaseline", repeatRate("monitor-0") / baseline);
    demo.sendExposures(cluster.sender(), STRATUM);
    cluster.sender().flush();
    figures.add("ingestWhileFittingOverBaseline", monitorRate("fitting") / baseline);
  }

  /** The rate is that of the ledger, so the stratum must be shown to have kept up with it. */
  private double monitorRate(String name) throws IOException {
    Instant began = Instant.now();
    Child monitor = cluster.startMonitor(name).process();
    double rate = rateOf(monitor);
    long read = System.nanoTime();
    try (FitWatcher fits = new FitWatcher(cluster.connection(), fit -> {})) {
      Predicate<Fit> whole =
          fit ->
              fit.getCases() + fit.getCasesNotFitted() == cases && fit.getFittedAt().isAfter(began);
      Wait.until("every case is published", () -> fits.shows(STRATUM, whole));
    }
    System.err.printf("  %-12s all published %.1f s later%n", "", Wait.secondsSince(read));
    monitor.stop();
    return rate;
  }

  /** A monitor that has counted the backlog reads it again, and must look every key up. */
  private double repeatRate(String name) throws IOException {
    cluster.forgetOffsets(name);
    Child monitor = cluster.startMonitor(name).process();
    double rate = rateOf(monitor);
    monitor.stop();
    return rate;
  }

  private double rateOf(Child app) {
    BacklogProgress progress =
        BacklogProgress.follow(
            app, () -> cluster.committed(app.toString(), Topic.CASES), cases, records -> {});
    double rate = progress.rate(WARM_UP, 1);
    System.err.printf(
        "  %-12s %,9.0f a second, %5.1f us of CPU each%n",
        app, rate, progress.cpuMicros(WARM_UP, 1));
    return rate;
  }
}
