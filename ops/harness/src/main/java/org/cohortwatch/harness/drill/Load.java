package org.cohortwatch.harness.drill;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.cohortwatch.estimator.internal.step.Stepper;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.AnalysisSetup;
import org.cohortwatch.internal.testing.FitWatcher;
import org.cohortwatch.internal.testing.Sender;
import org.cohortwatch.internal.testing.Wait;

/** All that the drill sends to one cluster, and the audit of what comes out. */
final class Load implements AutoCloseable {

  private static final Duration TICK = Duration.ofMillis(100);
  private static final int CHANGES_IN_A_TICK = 30;
  private static final int MOST_TICKS = 36_000;
  private static final int EFFECT_IN_THE_BASELINE = -5;

  /** A monitor that has caught up needs a refit or two to show it. */
  private static final Duration SETTLING = Duration.ofSeconds(45);

  private final Connection connection;
  private final long seed;
  private final Sender sender;
  private final Journal journal;
  private final FitWatcher fits;
  private final PeopleLoad people;
  private final Probes probes;
  private final List<Releases> yearly = new ArrayList<>();
  private final List<Releases> released = new ArrayList<>();
  private Set<String> steadySegments = Set.of();
  private CompletableFuture<Void> changes = CompletableFuture.allOf();
  private volatile boolean ended;

  Load(Connection connection, long seed) {
    this.connection = connection;
    this.seed = seed;
    sender = new Sender(connection);
    journal = new Journal(sender);
    fits = new FitWatcher(connection, fit -> {});
    people = new PeopleLoad(connection, journal, seed);
    probes = new Probes(journal, fits, connection.config().topics().partitions());
  }

  /** Has the cases stored, and then keeps changing them until the audit. */
  void begin(int cases) {
    probes.begin();
    people.begin(cases);
    awaitWork();
    awaitWork();
    steadySegments =
        Outputs.read(connection).table(Topic.SEGMENTS).keySet().stream()
            .filter(id -> id.startsWith(Probes.PREFIX))
            .collect(toSet());
    changes = CompletableFuture.runAsync(this::keepChanging, work -> new Thread(work).start());
  }

  /** Starts the registries that release a year before each fault. */
  void beginReleases() {
    for (int onset : List.of(1, 3, 8)) {
      yearly.add(newRegistry(onset));
    }
    awaitReleases();
  }

  PeopleLoad people() {
    return people;
  }

  /** Releases one more year of each registry, so that releases are under way in every fault. */
  void releaseYear() {
    yearly.forEach(Releases::releaseNext);
  }

  /** Starts a registry whose first look raises an alert. */
  void provokeAlert() {
    newRegistry(EFFECT_IN_THE_BASELINE);
  }

  /** Returns once new cases pass through every task again. */
  void awaitWork() {
    probes.await();
  }

  void awaitReleases() {
    for (Releases registry : released) {
      Integer year = registry.year();
      Wait.until(
          registry.stratum() + " is closed through " + year,
          () -> fits.shows(registry.stratum(), fit -> year.equals(fit.getClosedThroughYear())));
    }
  }

  /** Ends the load, lets the monitor finish, and compares. */
  Audit audit() {
    ended = true;
    changes.join();
    journal.flush();
    awaitWork();
    awaitReleases();
    Stepper stepper = AnalysisSetup.stepper(connection.config());
    Audit.Expected expected =
        new Audit.Expected(
            BatchCount.count(journal.values()),
            journal.badPlaces(),
            released.stream().flatMap(one -> one.expectedAlerts(stepper).stream()).toList(),
            steadySegments);
    if (expected.alerts().isEmpty() || steadySegments.isEmpty()) {
      throw new IllegalStateException("the load has no alert or no steady segment to check");
    }
    System.err.printf(
        "Auditing %,d keys, %,d bad records and %d alert events%n",
        journal.values().size(), expected.deadLetters().size(), expected.alerts().size());
    long start = System.nanoTime();
    while (true) {
      Wait.pause(connection.config().refit().interval());
      Audit audit = Audit.of(expected, Outputs.read(connection));
      if (audit.isClean() || Wait.secondsSince(start) > SETTLING.toSeconds()) {
        return audit;
      }
    }
  }

  @Override
  public void close() {
    ended = true;
    fits.close();
    sender.close();
  }

  private Releases newRegistry(int onset) {
    int number = released.size();
    Releases registry = new Releases("registry-" + number, onset, journal, seed + number + 1);
    released.add(registry);
    registry.releaseNext();
    return registry;
  }

  private void keepChanging() {
    for (int tick = 0; tick < MOST_TICKS && !ended; tick++) {
      for (int change = 0; change < CHANGES_IN_A_TICK; change++) {
        people.change();
      }
      Wait.pause(TICK);
    }
  }
}
