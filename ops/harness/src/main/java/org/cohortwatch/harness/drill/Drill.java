package org.cohortwatch.harness.drill;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.cohortwatch.harness.drill.ClusterFaults.ALL_BROKERS_KILLED;
import static org.cohortwatch.harness.drill.ClusterFaults.BROKERS_BACK;
import static org.cohortwatch.harness.drill.ClusterFaults.BROKER_LOST;
import static org.cohortwatch.harness.drill.ClusterFaults.BROKER_RESTART;
import static org.cohortwatch.harness.drill.ClusterFaults.FLOOD;
import static org.cohortwatch.harness.drill.ClusterFaults.REGISTRY_OUTAGE;
import static org.cohortwatch.harness.drill.MonitorFaults.JOIN;
import static org.cohortwatch.harness.drill.MonitorFaults.KILL_ALL;
import static org.cohortwatch.harness.drill.MonitorFaults.KILL_IN_ALERT;
import static org.cohortwatch.harness.drill.MonitorFaults.KILL_IN_FIT;
import static org.cohortwatch.harness.drill.MonitorFaults.KILL_IN_INGEST;
import static org.cohortwatch.harness.drill.MonitorFaults.KILL_IN_PUBLISHING;
import static org.cohortwatch.harness.drill.MonitorFaults.KILL_LATE;
import static org.cohortwatch.harness.drill.MonitorFaults.LEAVE;
import static org.cohortwatch.harness.drill.MonitorFaults.LONG_FIT;
import static org.cohortwatch.harness.drill.MonitorFaults.LONG_PAUSE;
import static org.cohortwatch.harness.drill.MonitorFaults.LOSE;
import static org.cohortwatch.harness.drill.MonitorFaults.LOSE_STATE;
import static org.cohortwatch.harness.drill.MonitorFaults.RESTART;
import static org.cohortwatch.harness.drill.MonitorFaults.SHORT_PAUSE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.cohortwatch.harness.rig.Figures;
import org.cohortwatch.harness.rig.Instance;
import org.cohortwatch.harness.rig.Rig;
import org.cohortwatch.internal.testing.Wait;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The program behind {@code ops/drill}. */
@Command(
    name = "ops/drill",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = "Does faults to a running monitor, and exits with 1 if anything is lost or slow.")
public final class Drill implements Callable<Integer> {

  private static final double RECOVERY_TARGET_SECONDS = 20;
  private static final double MEDIAN_TARGET_SECONDS = 10;

  /** The long fit comes first, when no task is waiting to move to another monitor. */
  private static final List<Fault> ON_A_CLUSTER =
      List.of(
          LONG_FIT,
          KILL_IN_INGEST,
          KILL_IN_FIT,
          KILL_IN_PUBLISHING,
          KILL_IN_ALERT,
          LOSE_STATE,
          FLOOD,
          JOIN,
          SHORT_PAUSE,
          LONG_PAUSE,
          LEAVE,
          RESTART,
          REGISTRY_OUTAGE,
          BROKER_RESTART,
          BROKER_LOST,
          KILL_IN_INGEST,
          BROKERS_BACK,
          KILL_ALL,
          ALL_BROKERS_KILLED,
          LOSE);

  private static final List<Fault> OVER_LINKS =
      List.of(
          MonitorFaults.BUSY_FIT,
          ProducerFaults.MIXED,
          ProducerFaults.WRAPPED,
          NetworkFaults.REGISTRY_BOTH_WAYS,
          NetworkFaults.REGISTRY_REQUESTS,
          NetworkFaults.REGISTRY_REPLIES,
          ProducerFaults.KILL_IN_REROUTING,
          NetworkFaults.BRIEF_CUT,
          NetworkFaults.KAFKA_BOTH_WAYS,
          NetworkFaults.KAFKA_REQUESTS,
          NetworkFaults.KAFKA_REPLIES,
          NetworkFaults.ALL_CUT,
          DiskFault.FULL_DISK);

  private static final List<Fault> ON_AN_ALL_IN_ONE = List.of(KILL_LATE, KILL_IN_ALERT, LOSE_STATE);

  private static final List<Fault> SHORT_FORM =
      List.of(KILL_IN_ALERT, FLOOD, LOSE_STATE, BROKER_LOST);

  private record Recovery(Fault fault, double seconds) {}

  @Option(names = "--short", description = "Four faults, and no limit on the recovery time.")
  private boolean brief;

  @Option(names = "--all-in-one", description = "Only the faults of the all-in-one.")
  private boolean allInOneOnly;

  @Option(names = "--only", paramLabel = "REGEX", description = "Only the faults so named.")
  private Pattern only = Pattern.compile("");

  @Option(
      names = "--first-release",
      paramLabel = "LAUNCHER",
      description = "Of release 1.0, to upgrade from. ops/drill builds it from the history.")
  private @Nullable String firstRelease;

  @Option(names = "--seed", description = "Of the load.")
  private long seed = 1;

  @Option(names = "--cases", description = "Stored before the first fault.")
  private int cases = 300_000;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting of the monitors.")
  private Map<String, String> settings = new HashMap<>();

  private final List<Recovery> recoveries = new ArrayList<>();
  private final List<Audit> audits = new ArrayList<>();

  public static void main(String[] args) {
    System.exit(new CommandLine(new Drill()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    if (!allInOneOnly) {
      run("Three brokers and two monitors", Site::cluster, brief ? SHORT_FORM : ON_A_CLUSTER);
    }
    if (!allInOneOnly && !brief) {
      run("A broker and two monitors, over links that can be cut", Site::linked, OVER_LINKS);
    }
    String launcher = firstRelease;
    if (!allInOneOnly && !brief && launcher != null) {
      run(
          "A broker and two monitors of release 1.0",
          (rig, loadSeed, changes) -> Site.ofRelease(launcher, rig, loadSeed, changes),
          List.of(Upgrade.FROM_FORMAT_1));
    }
    if (allInOneOnly || !brief) {
      run("The all-in-one", Site::allInOne, ON_AN_ALL_IN_ONE);
    }
    Figures figures = new Figures();
    figures.add("faults", recoveries.size());
    figures.add("lostOrDoubled", audits.stream().mapToLong(Audit::lostOrDoubled).sum());
    figures.add("duplicateAlerts", audits.stream().mapToLong(Audit::duplicateAlerts).sum());
    figures.add("unstableIds", audits.stream().mapToLong(Audit::unstableIds).sum());
    figures.add("slowestRecoverySeconds", slowest(true));
    figures.add("medianRecoverySeconds", medianRestart());
    figures.add("slowestOtherRecoverySeconds", slowest(false));
    figures.print();
    boolean quick =
        brief
            || (slowest(true) <= RECOVERY_TARGET_SECONDS
                && medianRestart() <= MEDIAN_TARGET_SECONDS);
    return quick && audits.stream().allMatch(Audit::isClean) ? 0 : 1;
  }

  @FunctionalInterface
  private interface Setup {
    Site start(Rig rig, long seed, Map<String, String> settings) throws Exception;
  }

  private void run(String title, Setup setup, List<Fault> all) throws Exception {
    List<Fault> faults = all.stream().filter(fault -> only.matcher(fault.name()).find()).toList();
    if (faults.isEmpty()) {
      return;
    }
    System.err.printf("%s, with %,d cases stored%n", title, cases);
    try (Rig rig = new Rig()) {
      boolean passed = false;
      try (Site site = setup.start(rig, seed, settings)) {
        site.load().begin(cases);
        // The audit knows the alerts of this release alone, so an earlier one must raise none.
        boolean upgrade = faults.contains(Upgrade.FROM_FORMAT_1);
        if (!upgrade) {
          site.load().beginReleases();
        }
        for (Fault fault : faults) {
          strike(fault, site);
        }
        if (upgrade) {
          site.load().beginReleases();
        }
        site.load().provokeAlert();
        Audit audit = site.load().audit();
        System.err.println(audit);
        audits.add(audit);
        passed = audit.isClean();
      } finally {
        if (!passed) {
          rig.showLogs();
        }
      }
    }
  }

  private void strike(Fault fault, Site site) throws Exception {
    System.err.printf("%3d  %-50s", recoveries.size() + 1, fault.name());
    site.load().releaseYear();
    Set<Long> before = site.running().stream().map(one -> one.process().pid()).collect(toSet());
    fault.action().strike(site);
    List<Instance> survivors = site.running();
    long start = System.nanoTime();
    CompletableFuture<String> starts =
        CompletableFuture.supplyAsync(
            () ->
                survivors.stream()
                    .filter(one -> fault.restart() && !before.contains(one.process().pid()))
                    .map(one -> describeStart(one, start))
                    .collect(joining()));
    site.load().awaitWork();
    double seconds = Wait.secondsSince(start);
    System.err.printf("working after %4.1f s%s%n", seconds, starts.join());
    recoveries.add(new Recovery(fault, seconds));
    survivors.forEach(Instance::awaitReady);
  }

  /** Tells a start that waits from one that is short of processor time. */
  private static String describeStart(Instance instance, long start) {
    instance.awaitReady();
    return "; ready after %.1f s, with %.1f s of processor"
        .formatted(Wait.secondsSince(start), instance.process().cpuTime().toMillis() / 1000.0);
  }

  private double medianRestart() {
    double[] seconds =
        recoveries.stream()
            .filter(recovery -> recovery.fault.restart())
            .mapToDouble(Recovery::seconds)
            .sorted()
            .toArray();
    int count = seconds.length;
    return count == 0 ? 0 : (seconds[(count - 1) / 2] + seconds[count / 2]) / 2;
  }

  private double slowest(boolean restarts) {
    return recoveries.stream()
        .filter(recovery -> recovery.fault.restart() == restarts)
        .mapToDouble(Recovery::seconds)
        .max()
        .orElse(0);
  }
}
