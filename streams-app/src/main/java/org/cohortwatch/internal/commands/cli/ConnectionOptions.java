package org.cohortwatch.internal.commands.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.base.kafka.Connection;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which cluster and topics a command works on. */
final class ConnectionOptions {

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A properties file. COHORTWATCH_* variables and options override it.")
  private @Nullable Path file;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "An outside Kafka cluster. Default: the embedded broker, 127.0.0.1:9092.")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "Its schema registry. Default: the embedded one, http://127.0.0.1:8081.")
  private @Nullable String registryUrl;

  @Option(
      names = "--topic-prefix",
      paramLabel = "TEXT",
      description = "Goes before the name of every topic. Default: none.")
  private @Nullable String topicPrefix;

  Config config(PortOptions ports) {
    Map<String, @Nullable Object> settings = new HashMap<>();
    ports.addTo(settings);
    return config(settings);
  }

  /** Adds a command's own options, by key. Null values are options that were not given. */
  Config config(Map<String, ?> overrides) {
    Map<String, @Nullable Object> options = new HashMap<>();
    options.put(SettingKey.BOOTSTRAP_SERVERS.toString(), bootstrapServers);
    options.put(SettingKey.SCHEMA_REGISTRY_URL.toString(), registryUrl);
    options.put(SettingKey.TOPIC_PREFIX.toString(), topicPrefix);
    options.putAll(overrides);
    return Config.load(file, System.getenv(), options);
  }

  Connection connect(PortOptions ports) {
    return Connection.open(config(ports));
  }
}
