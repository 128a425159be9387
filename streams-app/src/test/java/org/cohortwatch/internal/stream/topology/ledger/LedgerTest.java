package org.cohortwatch.internal.stream.topology.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On a RocksDB store that an earlier run has filled with three and a half stretches of keys. */
class LedgerTest {

  private static final int STORED = 7 * Ledger.KEYS_IN_A_STRETCH / 2;
  private static final byte[] OLD = {1};

  private final KeyValueStore<Bytes, byte[]> store =
      Stores.keyValueStoreBuilder(
              Stores.persistentKeyValueStore("ledger"), Serdes.Bytes(), Serdes.ByteArray())
          .withLoggingDisabled()
          .build();

  @BeforeEach
  void fill(@TempDir File folder) {
    Properties settings = new Properties();
    settings.put("application.id", "test");
    settings.put("bootstrap.servers", "127.0.0.1:0");
    store.init(
        new MockProcessorContext<>(settings, new TaskId(0, 0), folder).getStateStoreContext(),
        store);
    IntStream.range(0, STORED).forEach(number -> store.put(key(number), OLD));
  }

  @AfterEach
  void close() {
    store.close();
  }

  /** The small filter is too small for the stored keys, and so lets nearly all through. */
  @ParameterizedTest
  @ValueSource(ints = {1 << 10, 1 << 20})
  void noEntryIsMissedBeforeDuringOrAfterLearning(int filterBytes) {
    Ledger ledger = new Ledger(store, new KeyFilter(filterBytes));
    Map<Integer, byte[]> truth = new HashMap<>();
    IntStream.range(0, STORED).forEach(number -> truth.put(number, OLD));
    SplittableRandom random = new SplittableRandom(1);

    for (byte round = 0; round < 6; round++) {
      for (int number = 0; number < 2 * STORED; number++) {
        assertThat(ledger.get(key(number))).isEqualTo(truth.get(number));
        if (random.nextInt(20) == 0) {
          byte[] entry = random.nextBoolean() ? new byte[] {round} : null;
          ledger.put(key(number), entry);
          truth.put(number, entry);
        }
      }
      ledger.nextStretch();
    }
  }

  @Test
  void onceAllKeysAreLearntTheStoreIsNotAskedForNewOnes() {
    Ledger ledger = new Ledger(store, new KeyFilter(1 << 20));
    Bytes behindItsBack = Bytes.wrap(new byte[] {0});
    IntStream.range(0, 3).forEach(stretch -> ledger.nextStretch());
    store.put(behindItsBack, OLD);

    assertThat(ledger.get(behindItsBack)).isEqualTo(OLD);
    ledger.nextStretch();
    assertThat(ledger.get(behindItsBack)).isNull();
  }

  @Test
  void withTwoKeysInEachByteTheFilterStillTurnsAwayMostNewKeys() {
    KeyFilter filter = new KeyFilter(1 << 13);
    IntStream.range(0, 2 << 13).forEach(number -> filter.add(key(number).get()));

    long passed =
        IntStream.range(-10_000, 0).filter(number -> filter.mayHold(key(number).get())).count();

    assertThat(passed).isBetween(1200L, 2000L);
  }

  private static Bytes key(int number) {
    return Bytes.wrap(("person " + number).getBytes(UTF_8));
  }
}
