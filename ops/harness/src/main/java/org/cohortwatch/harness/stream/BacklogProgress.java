package org.cohortwatch.harness.stream;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.cohortwatch.harness.rig.Child;
import org.cohortwatch.internal.testing.Wait;

/** The commits of an application that works through a backlog, as seen from outside. */
final class BacklogProgress {

  private static final Duration PATIENCE = Duration.ofMinutes(20);

  private record Commit(long records, double seconds, double cpuSeconds) {}

  private final List<Commit> commits = new ArrayList<>();

  private BacklogProgress() {}

  /** Returns once so many records are committed. The listener hears the count at each commit. */
  static BacklogProgress follow(
      Child app, LongSupplier committed, long records, LongConsumer listener) {
    BacklogProgress progress = new BacklogProgress();
    long start = System.nanoTime();
    progress.commits.add(new Commit(0, 0, 0));
    Wait.until(
        app + " has committed " + records + " records",
        PATIENCE,
        () -> {
          if (!app.isAlive()) {
            throw new IllegalStateException(app + " has ended");
          }
          long now = committed.getAsLong();
          if (now > progress.last().records) {
            progress.commits.add(
                new Commit(now, Wait.secondsSince(start), app.cpuTime().toMillis() / 1e3));
            listener.accept(now);
          }
          return now >= records;
        });
    return progress;
  }

  /** Returns the records a second between two shares of the backlog. */
  double rate(double fromShare, double toShare) {
    Commit from = before(fromShare);
    Commit to = before(toShare);
    return (to.records - from.records) / (to.seconds - from.seconds);
  }

  /** Returns the processor time of the whole process for each record, in microseconds. */
  double cpuMicros(double fromShare, double toShare) {
    Commit from = before(fromShare);
    Commit to = before(toShare);
    return 1e6 * (to.cpuSeconds - from.cpuSeconds) / (to.records - from.records);
  }

  /** Never the last commit, which may have waited for its time with nothing left to do. */
  private Commit before(double share) {
    return commits.stream()
        .filter(commit -> commit.records < share * last().records)
        .reduce(commits.get(0), (earlier, later) -> later);
  }

  private Commit last() {
    return commits.get(commits.size() - 1);
  }
}
