package org.cohortwatch.harness.drill;

import java.io.IOException;
import java.time.Duration;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.harness.rig.Instance;
import org.cohortwatch.internal.testing.Wait;

/** The faults of a monitor's own process. */
final class MonitorFaults {

  static final Fault KILL_IN_INGEST = killIn("kill -9 during ingest", Trap.INGEST);
  static final Fault KILL_IN_FIT = killIn("kill -9 during a fit", Trap.FIT);
  static final Fault KILL_IN_PUBLISHING = killIn("kill -9 during publishing", Trap.PUBLISHING);
  static final Fault KILL_IN_ALERT = killIn("kill -9 with an alert uncommitted", Trap.ALERT);

  /** The transaction then times out while an embedded broker is still starting. */
  static final Fault KILL_LATE =
      Fault.restart(
          "kill -9 3 s into a transaction",
          site -> {
            Instance instance = catchIn(Trap.INGEST, site);
            Wait.pause(Duration.ofMillis(2200));
            instance.process().kill();
            instance.process().start();
          });

  static final Fault KILL_ALL =
      Fault.restart(
          "kill -9 of every monitor",
          site -> {
            var all = site.running();
            all.forEach(instance -> instance.process().kill());
            all.forEach(instance -> instance.process().start());
          });

  static final Fault LOSE_STATE =
      Fault.restart(
          "kill -9, and the state folder deleted",
          site -> {
            Instance instance = catchIn(Trap.INGEST, site);
            instance.process().kill();
            Utils.delete(instance.folder().resolve("state").toFile());
            instance.process().start();
          });

  static final Fault RESTART =
      Fault.restart(
          "an orderly restart",
          site -> {
            Instance instance = site.busiest();
            instance.process().stop();
            instance.process().start();
          });

  static final Fault JOIN =
      Fault.other(
          "a monitor joins",
          site -> {
            Instance instance = site.spare();
            instance.process().start();
            instance.awaitReady();
          });

  static final Fault LEAVE =
      Fault.other("a monitor leaves", site -> site.busiest().process().stop());

  static final Fault LOSE =
      Fault.other(
          "a monitor is lost with its transaction open",
          site -> catchIn(Trap.PUBLISHING, site).process().kill());

  static final Fault SHORT_PAUSE =
      Fault.other(
          "a monitor pauses for 5 s",
          site -> {
            Instance instance = site.busiest();
            instance.process().pause();
            Wait.pause(Duration.ofSeconds(5));
            instance.process().resume();
          });

  /** The zombie wakes with an alert half published, which its successor has published since. */
  static final Fault LONG_PAUSE =
      Fault.other(
          "a monitor pauses until it is replaced",
          site -> {
            Instance instance = catchIn(Trap.ALERT, site);
            instance.process().pause();
            Trap.ALERT.release(site.traps(), instance);
            site.load().awaitReleases();
            instance.process().resume();
          });

  static final Fault LONG_FIT = Fault.other("a fit of 35 s", site -> holdFit(Trap.FIT, site));

  static final Fault BUSY_FIT =
      Fault.other("a fit of 35 s that uses the processor", site -> holdFit(Trap.BUSY_FIT, site));

  private static final int LONG_FIT_SECONDS = 35;

  /** Longer than the producer lingers, so that the uncommitted records are in Kafka. */
  private static final Duration LINGER = Duration.ofMillis(800);

  private static final Pattern FENCED =
      Pattern.compile("(?i)fenced|TaskMigrated|TaskCorrupted|InvalidProducerEpoch");

  private MonitorFaults() {}

  private static Fault killIn(String name, Trap trap) {
    return Fault.restart(
        name,
        site -> {
          Instance instance = catchIn(trap, site);
          instance.process().kill();
          instance.process().start();
        });
  }

  static Instance catchIn(Trap trap, Site site) throws IOException {
    trap.set(site.traps());
    if (trap == Trap.ALERT) {
      site.load().provokeAlert();
    }
    Instance instance = trap.awaitCatch(site.traps(), site.running());
    Wait.pause(LINGER);
    return instance;
  }

  /** Probes must keep passing through every task, also the one whose fit hangs. */
  private static void holdFit(Trap trap, Site site) throws IOException {
    Instance instance = catchIn(trap, site);
    int logged = instance.process().log().length();
    long start = System.nanoTime();
    while (Wait.secondsSince(start) < LONG_FIT_SECONDS) {
      site.load().awaitWork();
    }
    Fault.require(trap.release(site.traps(), instance), "the long fit was cancelled");
    site.load().awaitWork();
    Fault.require(
        !FENCED.matcher(instance.process().log().substring(logged)).find(),
        "the long fit got its monitor fenced");
  }
}
