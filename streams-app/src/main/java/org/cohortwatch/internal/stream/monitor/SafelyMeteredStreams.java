package org.cohortwatch.internal.stream.monitor;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;

/**
 * Kafka Streams without the gauge of a store's uncommitted bytes. In Kafka 4.4 that gauge asks
 * RocksDB about a write batch which the stream thread may have freed, and so crashes the JVM.
 * Micrometer reads every gauge before any filter of its own applies.
 */
final class SafelyMeteredStreams extends KafkaStreams {

  SafelyMeteredStreams(Topology topology, Properties settings, KafkaClientSupplier clients) {
    super(topology, settings, clients);
  }

  @Override
  public Map<MetricName, ? extends Metric> metrics() {
    Map<MetricName, Metric> metrics = new LinkedHashMap<>(super.metrics());
    metrics.keySet().removeIf(metric -> metric.name().equals("uncommitted-bytes"));
    return metrics;
  }
}
