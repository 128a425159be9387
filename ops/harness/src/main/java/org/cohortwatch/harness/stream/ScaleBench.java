package org.cohortwatch.harness.stream;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.harness.rig.Child;
import org.cohortwatch.harness.rig.Figures;
import org.cohortwatch.harness.rig.Instance;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.FitWatcher;
import org.cohortwatch.internal.testing.Records;
import org.cohortwatch.internal.testing.Wait;

/**
 * Many strata in a heap of 1 GB. Their cases come in random order, so all of them are always due
 * for a refit, and hardly any two cases can be summed before the repartition. The baseline reads
 * the same cases first.
 */
final class ScaleBench {

  private static final String MONITOR = "monitor";
  private static final String BASELINE = "baseline";

  /** The share of the backlog that is left out of the rates, while the JVM compiles. */
  private static final double WARM_UP = 0.5;

  private static final int AGE_GROUPS = 18;
  private static final int GROUP_YEARS = 5;
  private static final int FIRST_YEAR = 2000;
  private static final int YEARS = 20;
  private static final double MEGABYTE = 1 << 20;
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final Duration SCRAPE = Duration.ofSeconds(5);

  /** The highest readings so far, in megabytes. */
  private record Memory(double oldHeap, double rocksDb, double resident) {}

  private final BenchCluster cluster;
  private final int strata;
  private final long cases;
  private final Map<String, Long> lastFitNanos = new HashMap<>();
  private final Map<String, Integer> refits = new HashMap<>();
  private double longestWaitSeconds;
  private long scrapedNanos = System.nanoTime();
  private Memory memory = new Memory(0, 0, 0);
  private Memory early = memory;

  ScaleBench(BenchCluster cluster, int strata, long cases) {
    this.cluster = cluster;
    this.strata = strata;
    this.cases = cases;
  }

  void run(Figures figures) throws IOException {
    System.err.printf("Scale: %,d strata and %,d cases%n", strata, cases);
    send();
    Child bare = cluster.startBaseline(BASELINE);
    BacklogProgress baseline =
        BacklogProgress.follow(
            bare, () -> cluster.committed(BASELINE, Topic.CASES), cases, records -> {});
    bare.kill();
    Instance monitor = cluster.startMonitor(MONITOR);
    long start = System.nanoTime();
    try (FitWatcher fits = new FitWatcher(cluster.connection(), this::hear)) {
      BacklogProgress progress =
          BacklogProgress.follow(
              monitor.process(),
              () -> cluster.committed(MONITOR, Topic.CASES),
              cases,
              records -> watch(monitor, records));
      long read = System.nanoTime();
      Wait.until("every case is fitted", PATIENCE, () -> fits.cases() == cases);
      figures.add("manyStrataOverBaseline", progress.rate(WARM_UP, 1) / baseline.rate(WARM_UP, 1));
      figures.add("manyStrataPerSecond", progress.rate(WARM_UP, 1));
      figures.add(
          "manyStrataCpuOverBaseline",
          progress.cpuMicros(WARM_UP, 1) / baseline.cpuMicros(WARM_UP, 1));
      figures.add("scaleTailSeconds", Wait.secondsSince(read));
      figures.add("scaleSeconds", Wait.secondsSince(start));
      figures.add("scaleEarlyPerSecond", progress.rate(0.1, 0.3));
      figures.add("scaleLatePerSecond", progress.rate(0.8, 1));
      figures.add("scaleEarlyCpuMicros", progress.cpuMicros(0.1, 0.3));
      figures.add("scaleLateCpuMicros", progress.cpuMicros(0.8, 1));
    }
    scrape(monitor);
    report("scaleEarly", early, figures);
    report("scaleLate", memory, figures);
    reportRefits(figures);
    figures.add("ledgerBytesPerCase", cluster.bytesOf(MONITOR + "-ledger") / (double) cases);
    figures.add("inputBytesPerCase", cluster.bytesOf(Topic.CASES.label()) / (double) cases);
    reportRestart(monitor, figures);
  }

  private void send() {
    for (int cell = 0; cell < strata * AGE_GROUPS * YEARS; cell++) {
      String stratum = "stratum-" + cell / (AGE_GROUPS * YEARS);
      int age = cell % AGE_GROUPS * GROUP_YEARS;
      int year = FIRST_YEAR + cell / AGE_GROUPS % YEARS;
      cluster
          .sender()
          .send(
              Topic.EXPOSURES,
              Records.blockKey(stratum, age, year),
              Records.exposure(stratum, age, GROUP_YEARS, year, 50_000));
    }
    cluster.sender().flush();
    SplittableRandom random = new SplittableRandom(1);
    for (long index = 0; index < cases; index++) {
      sendCase(Records.personKey(index), random);
    }
    cluster.sender().flush();
  }

  private void sendCase(String key, SplittableRandom random) {
    // The rate rises with the square of the age.
    int age = (int) (AGE_GROUPS * GROUP_YEARS * Math.cbrt(random.nextDouble()));
    String stratum = "stratum-" + random.nextInt(strata);
    int year = FIRST_YEAR + random.nextInt(YEARS);
    cluster.sender().send(Topic.CASES, key, Records.event(stratum, age, year, random));
  }

  private void watch(Instance monitor, long records) {
    if (records >= cases / 10 && early.resident == 0) {
      scrape(monitor);
      early = memory;
    } else if (Wait.secondsSince(scrapedNanos) > SCRAPE.toSeconds()) {
      scrape(monitor);
    }
  }

  private void scrape(Instance monitor) {
    scrapedNanos = System.nanoTime();
    Instance.Metrics metrics = monitor.metrics();
    // The stores share one cache, which the write buffers are charged to, so each reports it all.
    double rocksDb =
        Arrays.stream(metrics.values("kafka_stream_state_block_cache_usage")).max().orElse(0);
    double oldHeap = metrics.sum("jvm_memory_used_bytes", "G1 Old Gen");
    memory =
        new Memory(
            Math.max(memory.oldHeap, oldHeap / MEGABYTE),
            Math.max(memory.rocksDb, rocksDb / MEGABYTE),
            Math.max(memory.resident, monitor.process().residentBytes() / MEGABYTE));
  }

  private synchronized void hear(Fit fit) {
    Long earlier = lastFitNanos.put(fit.getStratum(), System.nanoTime());
    refits.merge(fit.getStratum(), 1, Integer::sum);
    if (earlier != null) {
      longestWaitSeconds = Math.max(longestWaitSeconds, Wait.secondsSince(earlier));
    }
  }

  private synchronized void reportRefits(Figures figures) {
    var counts = refits.values().stream().mapToInt(count -> count).summaryStatistics();
    figures.add("scaleFewestRefits", counts.getMin());
    figures.add("scaleMostRefits", counts.getMax());
    figures.add("scaleLongestWaitSeconds", longestWaitSeconds);
  }

  private void reportRestart(Instance monitor, Figures figures) {
    monitor.process().kill();
    sendCase("one more", new SplittableRandom(2));
    long start = System.nanoTime();
    monitor.process().start();
    Wait.until(
        "the monitor works again", PATIENCE, () -> cluster.committed(MONITOR, Topic.CASES) > cases);
    monitor.awaitReady();
    figures.add("scaleRestartSeconds", Wait.secondsSince(start));
  }

  private static void report(String prefix, Memory peak, Figures figures) {
    figures.add(prefix + "OldHeapMB", peak.oldHeap);
    // The stores' meters appear only about a minute after the start.
    if (peak.rocksDb > 0) {
      figures.add(prefix + "RocksDbMB", peak.rocksDb);
    }
    figures.add(prefix + "ResidentMB", peak.resident);
  }
}
