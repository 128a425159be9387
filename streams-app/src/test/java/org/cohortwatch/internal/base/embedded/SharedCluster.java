package org.cohortwatch.internal.base.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;

/** One real broker and registry for all tests in the JVM. Each caller gets topics of its own. */
public final class SharedCluster {

  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static final Config RUNNING = start();

  private SharedCluster() {}

  /** Returns modifiable settings with the cluster's addresses and a fresh topic prefix. */
  public static Map<String, String> settings() {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers",
            RUNNING.cluster().bootstrapServers(),
            "schema.registry.url",
            RUNNING.cluster().registryUrl(),
            "topic.prefix",
            "test" + PREFIXES.incrementAndGet() + "-",
            "topic.partitions",
            "2",
            "http.port",
            "0"));
  }

  /** Returns {@link #settings()} with these on top. */
  public static Config config(Map<String, String> overrides) {
    Map<String, String> settings = settings();
    settings.putAll(overrides);
    return Config.of(settings);
  }

  /** Returns a connection to freshly created topics, which the caller closes. */
  public static Connection connect() {
    Connection connection = Connection.open(config(Map.of()));
    connection.createTopics();
    return connection;
  }

  /** Returns the options that point a command at the same topics. */
  public static List<String> options(Config config) {
    return List.of(
        "--bootstrap-servers=" + config.cluster().bootstrapServers(),
        "--schema-registry=" + config.cluster().registryUrl(),
        "--topic-prefix=" + config.topics().prefix());
  }

  private static Config start() {
    try {
      Path path = Files.createTempDirectory("cohortwatch-test");
      Config ports = Config.of(Map.of("embedded.kafka.port", "0", "embedded.registry.port", "0"));
      DataFolder folder = DataFolder.open(path);
      EmbeddedCluster cluster = EmbeddedCluster.start(ports, folder);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(cluster, folder)));
      return cluster.config();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static void stop(EmbeddedCluster cluster, DataFolder folder) {
    cluster.close();
    folder.close();
    try {
      Utils.delete(folder.path().toFile());
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
