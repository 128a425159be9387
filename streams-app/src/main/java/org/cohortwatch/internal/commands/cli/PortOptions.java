package org.cohortwatch.internal.commands.cli;

import java.util.Map;
import org.cohortwatch.internal.base.config.SettingKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The ports that {@code serve} and {@code demo} listen on, and where other commands find them. */
final class PortOptions {

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The dashboard, /api, /metrics and /health. Default: 8080; 0 picks a free one.")
  private @Nullable String port;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The embedded broker. Default: 9092.")
  private @Nullable String kafkaPort;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "The embedded schema registry. Default: 8081.")
  private @Nullable String registryPort;

  void addTo(Map<String, @Nullable Object> settings) {
    settings.put(SettingKey.HTTP_PORT.toString(), port);
    settings.put(SettingKey.EMBEDDED_KAFKA_PORT.toString(), kafkaPort);
    settings.put(SettingKey.EMBEDDED_REGISTRY_PORT.toString(), registryPort);
  }
}
