package org.cohortwatch.harness.stream;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.MemoryRegistry;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.monitor.StreamsSettings;

/**
 * The least that any exact ledger must do: one RocksDB get and put for each record, with the
 * monitor's own settings of Kafka Streams and RocksDB. It decodes nothing and forwards nothing. The
 * arguments are the brokers, the registry, the application's id and the state folder.
 */
public final class Baseline implements Processor<Bytes, byte[], Void, Void> {

  private static final String STORE = "store";

  private KeyValueStore<Bytes, byte[]> store;

  public static void main(String[] args) {
    Config config =
        Config.of(
            Map.of(
                "bootstrap.servers",
                args[0],
                "schema.registry.url",
                args[1],
                "application.id",
                args[2]));
    Properties settings =
        StreamsSettings.of(new Connection(config, new MemoryRegistry()), Path.of(args[3]), args[2]);
    Topology topology =
        new Topology()
            .addSource(
                "in",
                Serdes.Bytes().deserializer(),
                Serdes.ByteArray().deserializer(),
                Topic.CASES.label())
            .addProcessor("ledger", Baseline::new, "in")
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray()),
                "ledger");
    new KafkaStreams(topology, settings).start();
  }

  @Override
  public void init(ProcessorContext<Void, Void> context) {
    store = context.getStateStore(STORE);
  }

  @Override
  public void process(Record<Bytes, byte[]> record) {
    if (!Arrays.equals(store.get(record.key()), record.value())) {
      store.put(record.key(), record.value());
    }
  }
}
