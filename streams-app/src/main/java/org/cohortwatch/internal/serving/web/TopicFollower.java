package org.cohortwatch.internal.serving.web;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.base.kafka.TopicReader.Entry;
import org.cohortwatch.wire.RegistryUnavailableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the catalogue up to date from the topics, on a thread of its own. */
final class TopicFollower implements AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);

  /** A record ends the wait, but a transaction's marker, which may be the last, does not. */
  private static final Duration POLL_TO_CATCH_UP = Duration.ofMillis(200);

  private static final Duration RETRY = Duration.ofSeconds(1);

  /** A consumer cannot tell quiet from an outage, so after this much quiet Kafka is asked. */
  private static final Duration QUIET = Duration.ofSeconds(5);

  private final Connection connection;
  private final TopicCatalogue catalogue;
  private final TopicReader reader;
  private final Thread thread = new Thread(this::run, "dashboard-follower");
  private volatile boolean closing;
  private volatile boolean caughtUp;
  private volatile @Nullable String trouble;
  private long heardAtNanos = System.nanoTime();

  private TopicFollower(Connection connection, TopicCatalogue catalogue) {
    this.connection = connection;
    this.catalogue = catalogue;
    this.reader = TopicReader.open(connection, TopicCatalogue.TOPICS);
    reader.keysOnly(Topic.SURFACES);
  }

  static TopicFollower start(Connection connection, TopicCatalogue catalogue) {
    TopicFollower follower = new TopicFollower(connection, catalogue);
    follower.thread.setDaemon(true);
    follower.thread.start();
    return follower;
  }

  /** Whether all that was in the topics at the start has been read. */
  boolean caughtUp() {
    return caughtUp;
  }

  /** Why nothing new can be read just now, if so. */
  @Nullable String trouble() {
    return trouble;
  }

  boolean died() {
    return !thread.isAlive() && !closing;
  }

  private void run() {
    try {
      while (!closing) {
        readOrWait();
      }
    } catch (InterruptedException | InterruptException e) {
      LOG.debug("The dashboard has stopped following the topics");
    } catch (RuntimeException e) {
      LOG.error("The dashboard can no longer follow the topics", e);
    }
  }

  private void readOrWait() throws InterruptedException {
    try {
      read();
    } catch (InterruptException e) {
      throw e;
    } catch (RegistryUnavailableException e) {
      waitOut("the schema registry is not answering", e);
    } catch (KafkaException | ExecutionException e) {
      waitOut("Kafka cannot be read", e);
    }
  }

  private void read() throws InterruptedException, ExecutionException {
    List<Entry> entries = reader.poll(caughtUp ? QUIET : POLL_TO_CATCH_UP);
    for (Entry entry : entries) {
      // A release that cannot be read is a dead letter, and is shown as one.
      if (entry.problem() != null
          && !entry.topic().equals(Topic.SURFACES)
          && !entry.topic().isInput()) {
        LOG.warn(
            "The dashboard skips offset {} of {}-{}: {}",
            entry.offset(),
            entry.topic(),
            entry.partition(),
            entry.problem());
      }
      catalogue.accept(entry);
    }
    caughtUp = caughtUp || reader.caughtUp();
    if (entries.isEmpty()) {
      if (System.nanoTime() - heardAtNanos < QUIET.toNanos()) {
        return;
      }
      DescribeClusterOptions patience =
          new DescribeClusterOptions().timeoutMs((int) QUIET.toMillis());
      connection.admin().describeCluster(patience).clusterId().get();
    }
    heardAtNanos = System.nanoTime();
    trouble = null;
  }

  private void waitOut(String reason, Exception cause) throws InterruptedException {
    if (!reason.equals(trouble)) {
      LOG.warn("The dashboard is waiting, as {}: {}", reason, cause.getMessage());
    }
    trouble = reason;
    Thread.sleep(RETRY.toMillis());
  }

  @Override
  public void close() {
    closing = true;
    thread.interrupt();
    try {
      thread.join();
      reader.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
