package org.cohortwatch.internal.base.config;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Kafka and the schema registry. The maps may hold secrets, so they are not printed.
 *
 * @param embedded whether the addresses are those of the embedded broker and registry
 * @param registry the registry's credentials and TLS settings, under their full keys
 * @param kafka for every Kafka client, without the prefix {@code kafka.}
 * @param streams for Kafka Streams, without the prefix {@code streams.}
 * @param serde for the class named by {@code serdeClass}, without the prefix {@code serde.config.}
 */
public record ClusterConfig(
    boolean embedded,
    String bootstrapServers,
    String registryUrl,
    Duration connectTimeout,
    Map<String, String> registry,
    Map<String, String> kafka,
    Map<String, String> streams,
    @Nullable String serdeClass,
    Map<String, String> serde) {

  ClusterConfig at(String servers, String url) {
    return new ClusterConfig(
        embedded, servers, url, connectTimeout, registry, kafka, streams, serdeClass, serde);
  }

  @Override
  public String toString() {
    return "Kafka at " + bootstrapServers + ", registry at " + registryUrl;
  }
}
