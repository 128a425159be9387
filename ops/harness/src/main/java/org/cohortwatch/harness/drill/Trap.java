package org.cohortwatch.harness.drill;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Resolution;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.harness.rig.Instance;
import org.cohortwatch.internal.testing.Wait;

/**
 * Holds a monitor's thread at a chosen point of its work, so that a fault strikes there and not by
 * luck. The drill sets a trap by making a file. The first process to rename it is caught, and stays
 * until the renamed file goes. Traps also run in earlier releases, so they use only public classes.
 */
enum Trap {
  /** The stream thread has written part of a transaction to the ledger's changelog. */
  INGEST,
  /** The stream thread has rerouted a record, and not yet committed it. */
  REROUTING,
  /** A worker is in a refit. */
  FIT,
  /** The same, and it keeps a processor busy with fits of a noisy grid. */
  BUSY_FIT,
  /** The stream thread has sent a refit's surface and segments, and not yet its fit. */
  PUBLISHING,
  /** The stream thread has sent an alert, and not yet committed it. */
  ALERT;

  /** The system property that tells a monitor where the traps are. */
  static final String FOLDER = "drill.traps";

  /** The stratum whose refits are caught. */
  static final String STRATUM = "cases-0";

  private static final Duration POLL = Duration.ofMillis(50);

  /** Sets the trap. */
  void set(Path folder) throws IOException {
    Files.createFile(folder.resolve(name()));
  }

  /** Waits for an instance to be caught. */
  Instance awaitCatch(Path folder, List<Instance> instances) {
    Wait.until("a monitor is caught in " + this, () -> Files.notExists(folder.resolve(name())));
    return instances.stream()
        .filter(instance -> Files.exists(caught(folder, instance.process().pid())))
        .findAny()
        .orElseThrow();
  }

  /** Lets the thread go on, and tells whether it was still there. */
  boolean release(Path folder, Instance instance) throws IOException {
    return Files.deleteIfExists(caught(folder, instance.process().pid()));
  }

  /** Called in a monitor. */
  void pass() {
    Path folder = Path.of(System.getProperty(FOLDER));
    if (Files.exists(folder.resolve(name()))) {
      try {
        stay(folder);
      } catch (NoSuchFileException anotherWasFirst) {
        // Each trap catches one thread.
      } catch (IOException problem) {
        throw new UncheckedIOException(problem);
      }
    }
  }

  private void stay(Path folder) throws IOException {
    Path caught = caught(folder, ProcessHandle.current().pid());
    Files.move(folder.resolve(name()), caught, StandardCopyOption.ATOMIC_MOVE);
    try {
      while (Files.exists(caught)) {
        if (this == BUSY_FIT) {
          Segmenter.defaults().fit(noisyGrid());
        } else {
          Thread.sleep(POLL.toMillis());
        }
      }
    } catch (InterruptedException cancelled) {
      Files.deleteIfExists(caught);
      Thread.currentThread().interrupt();
    }
  }

  private static Grid noisyGrid() {
    SplittableRandom random = new SplittableRandom(0);
    Table.Builder table = Table.builder();
    for (int age = 0; age < 60; age++) {
      for (int year = 1960; year < 2020; year++) {
        Block block = new Block(new Span(age, age + 1), new Span(year, year + 1), null);
        table.add(block, age + random.nextInt(20), 10_000);
      }
    }
    return Grid.of(table.build(), Plane.AGE_COHORT, Resolution.finest());
  }

  private Path caught(Path folder, long pid) {
    return folder.resolve(name() + "." + pid);
  }
}
