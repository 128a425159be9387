package org.cohortwatch.internal.stream.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.internals.StateDirectory;
import org.cohortwatch.internal.base.config.Config;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalStateTest {

  private static final Config.Instance INSTANCE = Config.of(Map.of()).instance();
  private static final Uuid LEDGER = new Uuid(1, 2);
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  @TempDir private Path folder;
  private Path store;

  @BeforeEach
  void runOnce() throws IOException {
    LocalState state = open(null, 0);
    store = Files.createFile(state.root().resolve(INSTANCE.applicationId()).resolve("store"));
    state.markAsCopyOf(LEDGER);
  }

  @Test
  void aRecentCopyOfTheSameLedgerIsKept() {
    open(LEDGER, 28);
    assertThat(store).exists();
  }

  @Test
  void aCopyThatMayHaveMissedTombstonesIsDropped() {
    open(LEDGER, 29);
    assertThat(store).doesNotExist();
  }

  @Test
  void theAgeCountsFromWhenTheCopyWasLastUpToDate() throws IOException {
    open(LEDGER, 20).markUpToDate();
    open(LEDGER, 40);
    assertThat(store).exists();
  }

  @Test
  void aCopyFromBeforeAResetIsDroppedEvenIfAnotherInstanceStartedFirst() {
    open(new Uuid(3, 4), 0);
    assertThat(store).doesNotExist();
  }

  @Test
  void aCopyIsDroppedIfKafkaHasNoLedger() {
    open(null, 0);
    assertThat(store).doesNotExist();
  }

  /** Asks Kafka Streams itself, since the file that carries the id is not part of its API. */
  @Test
  void theProcessKeepsItsIdWhenTheStateFolderIsLost() throws IOException {
    UUID before = processId(open(LEDGER, 0));
    Utils.delete(folder.resolve("state").toFile());
    assertThat(processId(open(LEDGER, 0))).isEqualTo(before);
  }

  private LocalState open(Uuid ledger, int daysLater) {
    Clock clock = Clock.fixed(START.plus(Duration.ofDays(daysLater)), ZoneOffset.UTC);
    return new LocalState(folder, INSTANCE, Optional.ofNullable(ledger), clock);
  }

  private static UUID processId(LocalState state) {
    StreamsConfig config =
        new StreamsConfig(
            Map.of(
                "application.id", INSTANCE.applicationId(),
                "bootstrap.servers", "127.0.0.1:1",
                "state.dir", state.root().toString()));
    try (StateDirectory directory = new StateDirectory(config, Time.SYSTEM, true, false)) {
      return directory.initializeProcessId();
    }
  }
}
