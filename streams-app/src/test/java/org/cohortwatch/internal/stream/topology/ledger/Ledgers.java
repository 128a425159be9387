package org.cohortwatch.internal.stream.topology.ledger;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.File;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.cohortwatch.internal.stream.topology.metrics.TopologyMeters;

/**
 * The partitions of a ledger on one input topic, with every step of every one at the test's call.
 */
final class Ledgers {

  static final int PARTITIONS = 3;

  /** A record of the input topic. */
  record Logged(long timeMillis, Bytes key, Bytes value, Headers headers) {}

  final List<List<Logged>> log = new ArrayList<>();

  /** People's cases by stratum, without the strata that have none. */
  final Map<String, Integer> cases = new TreeMap<>();

  /** The stratum of each block, by its key. */
  final Map<String, String> blocks = new TreeMap<>();

  /** The offset through which each partition has told the strata that all is counted. */
  final long[] progress = {-1, -1, -1};

  long nowMillis = 1;

  private final Connection connection;
  private final String topic;
  private final List<Task> tasks = new ArrayList<>();

  Ledgers(Connection connection, String topic) {
    this.connection = connection;
    this.topic = topic;
    for (int partition = 0; partition < PARTITIONS; partition++) {
      log.add(new ArrayList<>());
      tasks.add(new Task(partition));
    }
  }

  Task task(int partition) {
    return tasks.get(partition);
  }

  void append(int partition, Bytes key, Bytes value, Headers headers) {
    log.get(partition).add(new Logged(nowMillis++, key, value, headers));
  }

  /** Works until nothing is left to do. */
  void settle() {
    for (int idle = 0; idle < 4; idle++) {
      nowMillis += 1000;
      for (Task task : tasks) {
        while (task.readInput() || task.readRerouted()) {
          idle = 0;
        }
        task.tick();
      }
    }
  }

  /** Returns a new ledger on what Kafka would keep of the input in the long run. */
  Ledgers rebuiltAfterCompaction() {
    Ledgers rebuilt = new Ledgers(connection, topic);
    rebuilt.nowMillis = nowMillis;
    for (int partition = 0; partition < PARTITIONS; partition++) {
      Map<Bytes, Logged> last = new HashMap<>();
      log.get(partition).forEach(record -> last.put(record.key, record));
      log.get(partition).stream()
          .filter(record -> record.value != null && record.equals(last.get(record.key)))
          .forEach(rebuilt.log.get(partition)::add);
    }
    return rebuilt;
  }

  final class Task {
    final KeyValueStore<Bytes, byte[]> entries = store(LedgerProcessor.LEDGER);
    private final KeyValueStore<Bytes, byte[]> journal = store(LedgerProcessor.OUTBOX);
    private final Deque<byte[]> rerouted = new ArrayDeque<>();
    private final MockProcessorContext<String, LedgerOutput> context;
    private final int partition;
    private LedgerProcessor processor;
    private int offset;
    private int reroutedOffset;

    Task(int partition) {
      this.partition = partition;
      Properties settings = new Properties();
      settings.put("application.id", "test");
      settings.put("bootstrap.servers", "127.0.0.1:0");
      context = new MockProcessorContext<>(settings, new TaskId(0, partition), new File("unused"));
      for (KeyValueStore<Bytes, byte[]> store : List.of(entries, journal)) {
        store.init(context.getStateStoreContext(), store);
        context.addStateStore(store);
      }
      restart();
    }

    /** Forgets all that is not in the stores. */
    void restart() {
      TopologyMeters meters = new TopologyMeters(new SimpleMeterRegistry());
      processor =
          new LedgerProcessor(
              connection, PARTITIONS, new SchemaLookups(Runnable::run, meters), meters, 1 << 10);
      processor.init(context);
    }

    boolean readInput() {
      if (offset == log.get(partition).size()) {
        return false;
      }
      Logged record = log.get(partition).get(offset);
      byte[] value = record.value == null ? null : record.value.get();
      process(
          topic,
          offset++,
          new Record<>(record.key.get(), value, record.timeMillis, record.headers));
      return true;
    }

    boolean readRerouted() {
      if (rerouted.isEmpty()) {
        return false;
      }
      process("rerouted", reroutedOffset++, new Record<>(null, rerouted.remove(), nowMillis));
      return true;
    }

    void tick() {
      context.setCurrentSystemTimeMs(nowMillis);
      var punctuators = context.scheduledPunctuators();
      punctuators.get(punctuators.size() - 1).getPunctuator().punctuate(nowMillis);
      deliver();
    }

    private void process(String from, int at, Record<byte[], byte[]> record) {
      context.setCurrentSystemTimeMs(nowMillis);
      context.setRecordMetadata(from, partition, at);
      processor.process(record);
      deliver();
    }

    private void deliver() {
      for (var forward : context.forwarded()) {
        Record<? extends String, ? extends LedgerOutput> record = forward.record();
        if (record.value() instanceof LedgerOutput.ToPartition to) {
          if (to.topic().equals(topic)) {
            append(to.partition(), to.key(), to.value(), record.headers());
          } else {
            task(to.partition()).rerouted.add(to.value().get());
          }
        } else {
          apply(record.key(), ((LedgerOutput.ToStratum) record.value()).change());
        }
      }
      context.resetForwards();
    }
  }

  void apply(String stratum, Change change) {
    if (change instanceof Change.Cohorts cohorts) {
      for (CohortLine line : cohorts.differences()) {
        line.forEach(
            (age, period, cohort, count, units) -> cases.merge(stratum, count, Integer::sum));
      }
      cases.remove(stratum, 0);
    } else if (change instanceof Change.PutBlock put) {
      blocks.put(stratum + "/" + put.key(), stratum);
    } else if (change instanceof Change.RemoveBlock remove) {
      blocks.remove(stratum + "/" + remove.key());
    } else if (change instanceof Change.Progress reached) {
      progress[reached.latest().partition()] = reached.latest().offset();
    }
  }

  private static KeyValueStore<Bytes, byte[]> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
        .withLoggingDisabled()
        .build();
  }
}
