package org.cohortwatch.harness.stream;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Release;
import org.cohortwatch.harness.rig.Figures;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.FitWatcher;
import org.cohortwatch.internal.testing.Records;
import org.cohortwatch.internal.testing.Sender;
import org.cohortwatch.internal.testing.Wait;

/**
 * The time from sending a case to reading a committed fit that holds it, while 60 strata of the
 * demo's size all keep changing. Their last year is open, so each refit also scans it.
 */
final class DelayBench {

  private static final List<String> STRATA =
      IntStream.range(0, 60).mapToObj(number -> "demo-" + number).toList();
  private static final int EVENTS_IN_A_SECOND = 120;
  private static final int WARM_UP_SECONDS = 20;
  private static final Duration FIRST_FITS = Duration.ofMinutes(10);

  /** An event that is in the first fit with so many cases. */
  private record Sent(long cases, long nanoTime, boolean measured) {}

  private final BenchCluster cluster;
  private final int seconds;
  private final DemoData demo = new DemoData();
  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<String, Deque<Sent>> unfitted = new HashMap<>();
  private final List<Double> delays = new ArrayList<>();
  private final List<Double> fitSeconds = new ArrayList<>();

  DelayBench(BenchCluster cluster, int seconds) {
    this.cluster = cluster;
    this.seconds = seconds;
    STRATA.forEach(stratum -> unfitted.put(stratum, new ArrayDeque<>()));
  }

  void run(Figures figures) throws IOException {
    System.err.printf("Delay: %d strata of the demo's size for %d s%n", STRATA.size(), seconds);
    load();
    cluster.startMonitor("monitor").awaitReady();
    try (FitWatcher fits = new FitWatcher(cluster.connection(), this::hear)) {
      Wait.until(
          "every stratum is closed",
          FIRST_FITS,
          () ->
              STRATA.stream()
                  .allMatch(name -> fits.shows(name, fit -> fit.getClosedThroughYear() != null)));
      keepSending();
      Wait.until("every event is fitted", this::allFitted);
    }
    double interval = cluster.connection().config().refit().interval().toMillis() / 1e3;
    System.err.printf(
        "  %,d events: median %.2f s, 99th percentile %.2f s, longest %.2f s%n",
        delays.size(), quantile(delays, 0.5), quantile(delays, 0.99), quantile(delays, 1));
    System.err.printf(
        "  %,d refits: median %.2f s, longest %.2f s%n",
        fitSeconds.size(), quantile(fitSeconds, 0.5), quantile(fitSeconds, 1));
    figures.add("updateDelayP99Seconds", quantile(delays, 0.99) - interval);
    figures.add("refitMedianSeconds", quantile(fitSeconds, 0.5));
  }

  private void load() {
    Sender sender = cluster.sender();
    long people = 0;
    for (String stratum : STRATA) {
      demo.sendExposures(sender, stratum);
      for (int index = 0; index < demo.caseCount(); index++) {
        sender.send(Topic.CASES, Records.personKey(people++), demo.event(stratum, index, random));
      }
    }
    sender.flush();
    for (String stratum : STRATA) {
      sender.send(
          Topic.RELEASES, stratum, new Release(stratum, demo.lastYear() - 1, null, null, null));
    }
    sender.flush();
  }

  private void keepSending() {
    int partitions = cluster.connection().config().topics().partitions();
    long[] sent = new long[STRATA.size()];
    long start = System.nanoTime();
    while (Wait.secondsSince(start) < WARM_UP_SECONDS + seconds) {
      int index = random.nextInt(STRATA.size());
      String stratum = STRATA.get(index);
      long cases = demo.caseCount() + ++sent[index];
      note(stratum, new Sent(cases, System.nanoTime(), Wait.secondsSince(start) > WARM_UP_SECONDS));
      // A stratum's events share a partition, so a fit with n cases holds the first n.
      String key = cluster.sender().keyIn(index % partitions, stratum + "/" + cases);
      cluster.sender().send(Topic.CASES, key, demo.draw(stratum, random));
      Wait.pause(Duration.ofSeconds(1).dividedBy(EVENTS_IN_A_SECOND));
    }
    cluster.sender().flush();
  }

  private synchronized void note(String stratum, Sent event) {
    Objects.requireNonNull(unfitted.get(stratum)).add(event);
  }

  private synchronized void hear(Fit fit) {
    Deque<Sent> events = Objects.requireNonNull(unfitted.get(fit.getStratum()));
    int before = delays.size();
    while (!events.isEmpty() && events.element().cases <= fit.getCases()) {
      Sent event = events.remove();
      if (event.measured) {
        delays.add(Wait.secondsSince(event.nanoTime));
      }
    }
    if (delays.size() > before) {
      fitSeconds.add(fit.getFitMillis() / 1e3);
    }
  }

  private synchronized boolean allFitted() {
    return unfitted.values().stream().allMatch(Deque::isEmpty);
  }

  private static double quantile(List<Double> values, double share) {
    return values.stream().sorted().toList().get((int) Math.ceil(share * values.size()) - 1);
  }
}
