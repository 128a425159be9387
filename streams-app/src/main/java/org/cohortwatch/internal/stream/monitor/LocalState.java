package org.cohortwatch.internal.stream.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.support.Failure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An instance's identity, and its copy of the stores. Kafka Streams trusts any copy whose offsets
 * are in range. That would miscount with a copy of other changelogs, from before a reset or from
 * another cluster, and with one so old that the tombstones it has missed are gone. So a mark names
 * the ledger that the copy is of, and its date tells when the copy was last up to date.
 */
final class LocalState {

  private static final Logger LOG = LoggerFactory.getLogger(LocalState.class);

  /** Leaves a day for the restore itself. */
  private static final Duration OLDEST = StreamsSettings.TOMBSTONES_KEPT.minusDays(1);

  private final Path root;
  private final Path stores;
  private final Path mark;
  private final Clock clock;
  private final String instanceId;

  /**
   * Makes the folder ready for Kafka Streams.
   *
   * @param ledger the id of the ledger's changelog; empty if there is none yet
   */
  LocalState(Path dataFolder, Config.Instance instance, Optional<Uuid> ledger, Clock clock) {
    this.root = dataFolder.resolve("state");
    this.stores = root.resolve(instance.applicationId());
    this.mark = stores.resolve("copy-of");
    this.clock = clock;
    try {
      instanceId = instance.id() != null ? instance.id() : keptId(dataFolder);
      if (Files.exists(stores) && !(ledger.isPresent() && isCurrentCopyOf(ledger.get()))) {
        LOG.info("The local state is not a recent copy of Kafka's, and is rebuilt from there");
        // The mark goes first, so that a half-deleted copy is never trusted.
        Files.deleteIfExists(mark);
        Utils.delete(stores.toFile());
      }
      fixProcessId();
    } catch (IOException problem) {
      throw new Failure("the state folder " + stores + " cannot be used: " + problem, problem);
    }
  }

  Path root() {
    return root;
  }

  /** Returns the id that the user set, or one that the data folder keeps. */
  String instanceId() {
    return instanceId;
  }

  boolean isMarked() {
    return Files.exists(mark);
  }

  /** Records which ledger the stores are a copy of. */
  void markAsCopyOf(Uuid ledger) throws IOException {
    Files.writeString(mark, ledger.toString());
    markUpToDate();
  }

  void markUpToDate() throws IOException {
    Files.setLastModifiedTime(mark, FileTime.from(clock.instant()));
  }

  private boolean isCurrentCopyOf(Uuid ledger) throws IOException {
    return isMarked()
        && Files.readString(mark).equals(ledger.toString())
        && Files.getLastModifiedTime(mark).toInstant().plus(OLDEST).isAfter(clock.instant());
  }

  /**
   * Transactions are named after a process id, which Kafka Streams draws anew when this file is
   * lost. Under the old name, a restart aborts at once the transaction that a crash left open;
   * under a new one, everything waits until Kafka times it out.
   */
  private void fixProcessId() throws IOException {
    Files.writeString(
        Files.createDirectories(stores).resolve("kafka-streams-process-metadata"),
        "{\"processId\":\"" + UUID.nameUUIDFromBytes(instanceId.getBytes(UTF_8)) + "\"}");
  }

  private static String keptId(Path dataFolder) throws IOException {
    Path file = dataFolder.resolve("instance-id");
    if (!Files.exists(file) || Files.readString(file).isBlank()) {
      Files.writeString(file, UUID.randomUUID() + "\n");
    }
    return Files.readString(file).strip();
  }
}
