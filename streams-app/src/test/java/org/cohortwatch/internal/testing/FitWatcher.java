package org.cohortwatch.internal.testing;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;

/** Follows the committed fits on a thread of its own, as a consumer would. */
public final class FitWatcher implements AutoCloseable {

  private static final Duration POLL = Duration.ofMillis(100);

  private final Map<String, Fit> latest = new ConcurrentHashMap<>();
  private volatile boolean closed;
  private volatile RuntimeException failure;

  /** Starts; the listener hears of each fit as soon as it can be read. */
  public FitWatcher(Connection connection, Consumer<Fit> listener) {
    TopicReader reader = TopicReader.open(connection, List.of(Topic.FITS));
    Thread thread = new Thread(() -> follow(reader, listener), "fits");
    thread.setDaemon(true);
    thread.start();
  }

  /** Tells whether a stratum has a fit, and the latest meets a condition. */
  public boolean shows(String stratum, Predicate<Fit> condition) {
    if (failure != null) {
      throw failure;
    }
    Fit fit = latest.get(stratum);
    return fit != null && condition.test(fit);
  }

  /** Returns the cases in the latest fits of all strata. */
  public double cases() {
    return latest.values().stream().mapToDouble(Fit::getCases).sum();
  }

  @Override
  public void close() {
    closed = true;
  }

  private void follow(TopicReader reader, Consumer<Fit> listener) {
    try (reader) {
      while (!closed) {
        for (TopicReader.Entry entry : reader.poll(POLL)) {
          listener.accept((Fit) entry.value());
          latest.put(entry.key(), (Fit) entry.value());
        }
      }
    } catch (RuntimeException problem) {
      failure = problem;
    }
  }
}
