package org.cohortwatch.internal.stream.topology;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Recency;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.Threads;
import org.cohortwatch.internal.stream.topology.cells.CellStore;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.ChangeSerde;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.ledger.LedgerOutput;
import org.cohortwatch.internal.stream.topology.ledger.LedgerOutput.ToDeadLetters;
import org.cohortwatch.internal.stream.topology.ledger.LedgerOutput.ToPartition;
import org.cohortwatch.internal.stream.topology.ledger.LedgerOutput.ToStratum;
import org.cohortwatch.internal.stream.topology.ledger.LedgerProcessor;
import org.cohortwatch.internal.stream.topology.ledger.SchemaLookups;
import org.cohortwatch.internal.stream.topology.metrics.TopologyMeters;
import org.cohortwatch.internal.stream.topology.refit.RefitWorkers;
import org.cohortwatch.internal.stream.topology.strata.EncodedOutput;
import org.cohortwatch.internal.stream.topology.strata.InputEnds;
import org.cohortwatch.internal.stream.topology.strata.StrataProcessor;
import org.jspecify.annotations.Nullable;

/** Wires the topology. The names of its stores and its repartition topic are part of the format. */
public final class MonitorTopology {

  public static final String CHANGES = "changes-v" + Packer.FORMAT;

  private MonitorTopology() {}

  /** Builds the topology for so many partitions of each input topic. */
  public static Topology build(
      Connection connection,
      int partitions,
      RefitWorkers workers,
      InputEnds inputs,
      TopologyMeters meters) {
    // Its thread ends by itself when it has been idle for a minute.
    Executor lookups = Executors.newCachedThreadPool(Threads.named("cohortwatch-schemas"));
    return build(
        connection, partitions, workers, inputs, new SchemaLookups(lookups, meters), meters);
  }

  @SuppressWarnings("removal") // A partitioner's one abstract method is deprecated.
  static Topology build(
      Connection connection,
      int partitions,
      RefitWorkers workers,
      InputEnds inputs,
      SchemaLookups lookups,
      TopologyMeters meters) {
    StreamsBuilder builder = new StreamsBuilder();
    // Keys rarely repeat within a commit, so a cache would only cost the ledger time.
    builder.addStateStore(store(Stores.persistentKeyValueStore(LedgerProcessor.LEDGER)));
    builder.addStateStore(
        store(Stores.inMemoryKeyValueStore(LedgerProcessor.OUTBOX)).withCachingEnabled());
    builder.addStateStore(
        store(Stores.persistentKeyValueStore(CellStore.NAME)).withCachingEnabled());

    KStream<String, LedgerOutput> entered =
        withRerouted(builder, connection, partitions)
            .process(
                () -> new LedgerProcessor(connection, partitions, lookups, meters),
                Named.as("ledger"),
                LedgerProcessor.LEDGER,
                LedgerProcessor.OUTBOX);

    only(entered, ToPartition.class, "addressed", record -> record)
        .selectKey((key, record) -> record.key(), Named.as("addressed-key"))
        .to(
            (key, record, context) -> record.topic(),
            Produced.with(
                    Serdes.Bytes(),
                    writing((ToPartition it) -> it.value() == null ? null : it.value().get()))
                .withStreamPartitioner(
                    (topic, key, record, count) -> Optional.of(Set.of(record.partition())))
                .withName("partitions"));

    only(entered, ToDeadLetters.class, "rejected", ToDeadLetters::letter)
        .to(
            connection.name(Topic.DEAD_LETTERS),
            Produced.with(Serdes.String(), connection.serde(Topic.DEAD_LETTERS))
                .withName("dead-letters"));

    only(entered, ToStratum.class, "accepted", ToStratum::change)
        .repartition(
            Repartitioned.with(Serdes.String(), new ChangeSerde())
                .withName(CHANGES)
                .withStreamPartitioner(MonitorTopology::partitionsOf))
        .process(
            () -> new StrataProcessor(connection, workers, inputs, meters),
            Named.as("strata"),
            CellStore.NAME)
        .to(
            (key, output, context) -> output.topic(),
            Produced.with(Serdes.String(), writing(EncodedOutput::value))
                .withStreamPartitioner(
                    (topic, key, output, count) -> partitionOf(output.group(), count))
                .withName("outputs"));
    return builder.build();
  }

  /**
   * Returns the inputs together with what the ledger reroutes to itself. The DSL cannot draw that
   * loop, so a branch that is always empty declares the topic, and the ledger writes to it by name.
   * As a repartition topic, it is emptied as it is read.
   */
  private static KStream<byte[], byte[]> withRerouted(
      StreamsBuilder builder, Connection connection, int partitions) {
    KStream<byte[], byte[]> inputs =
        builder.stream(
            Topic.INPUTS.stream().map(connection::name).toList(),
            Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withTimestampExtractor((record, previous) -> Recency.timeOf(record))
                .withName("inputs"));
    KStream<byte[], byte[]> rerouted =
        inputs
            .filter((key, value) -> false, Named.as("none"))
            .repartition(
                Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                    .withName(LedgerProcessor.REROUTED)
                    .withNumberOfPartitions(partitions));
    return inputs.merge(rerouted, Named.as("inputs-and-rerouted"));
  }

  private static <K extends LedgerOutput, V> KStream<String, V> only(
      KStream<String, LedgerOutput> stream, Class<K> kind, String name, Function<K, V> content) {
    return stream
        .filter((key, output) -> kind.isInstance(output), Named.as(name))
        .mapValues(output -> content.apply(kind.cast(output)), Named.as(name + "-typed"));
  }

  private static Optional<Set<Integer>> partitionsOf(
      String topic, String stratum, Change change, int count) {
    return change instanceof Change.Progress
        ? Optional.of(IntStream.range(0, count).boxed().collect(Collectors.toSet()))
        : partitionOf(stratum, count);
  }

  /** Java specifies the hash of a string, so every release puts a stratum in the same place. */
  private static Optional<Set<Integer>> partitionOf(String group, int count) {
    return Optional.of(Set.of(Math.floorMod(group.hashCode(), count)));
  }

  private static <T> Serde<T> writing(Function<T, byte @Nullable []> bytesOf) {
    return Serdes.serdeFrom(
        (topic, value) -> bytesOf.apply(value),
        (topic, bytes) -> {
          throw new UnsupportedOperationException("outputs are only written");
        });
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(
      KeyValueBytesStoreSupplier supplier) {
    return Stores.keyValueStoreBuilder(supplier, Serdes.Bytes(), Serdes.ByteArray());
  }
}
