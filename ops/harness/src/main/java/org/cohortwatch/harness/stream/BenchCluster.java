package org.cohortwatch.harness.stream;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.cohortwatch.harness.rig.Child;
import org.cohortwatch.harness.rig.Instance;
import org.cohortwatch.harness.rig.Rig;
import org.cohortwatch.harness.rig.Servers;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.Sender;

/** One broker and a registry, with the topics made, on which a part of the benchmark runs. */
final class BenchCluster implements AutoCloseable {

  private final Rig rig;
  private final Map<String, String> overrides;
  private final Servers servers;
  private final Connection connection;
  private final Sender sender;

  BenchCluster(Rig rig, Map<String, String> overrides) throws Exception {
    this.overrides = overrides;
    this.rig = rig;
    servers = new Servers(rig, 1);
    connection = Connection.open(Config.of(settings()));
    connection.createTopics();
    sender = new Sender(connection);
  }

  Connection connection() {
    return connection;
  }

  Sender sender() {
    return sender;
  }

  /** Starts a monitor. Its name is its application's id. */
  Instance startMonitor(String name) throws IOException {
    Map<String, String> settings = settings();
    settings.put("application.id", name);
    Instance monitor = Instance.of(rig, name, settings, List.of());
    monitor.process().start();
    return monitor;
  }

  /** Starts the baseline on the cases, in a JVM like the monitor's. */
  Child startBaseline(String name) {
    Child baseline =
        rig.child(
            name,
            List.of(Instance.HEAP, "-XX:+UseG1GC"),
            Baseline.class,
            connection.config().cluster().bootstrapServers(),
            connection.config().cluster().registryUrl(),
            name,
            rig.resolve(name).toString());
    baseline.start();
    return baseline;
  }

  /** Returns how many records of a topic an application has committed. */
  long committed(String application, Topic<?> topic) {
    return await(
            connection
                .admin()
                .listConsumerGroupOffsets(application)
                .partitionsToOffsetAndMetadata())
        .entrySet()
        .stream()
        .filter(entry -> entry.getKey().topic().equals(topic.label()) && entry.getValue() != null)
        .mapToLong(entry -> entry.getValue().offset())
        .sum();
  }

  void forgetOffsets(String application) {
    await(connection.admin().deleteConsumerGroups(List.of(application)).all());
  }

  /** Returns the size on the broker's disk of the topics whose names start so. */
  long bytesOf(String prefix) {
    return await(connection.admin().describeLogDirs(List.of(0)).allDescriptions()).values().stream()
        .flatMap(folders -> folders.values().stream())
        .flatMap(folder -> folder.replicaInfos().entrySet().stream())
        .filter(replica -> replica.getKey().topic().startsWith(prefix))
        .mapToLong(replica -> replica.getValue().size())
        .sum();
  }

  @Override
  public void close() {
    sender.close();
    connection.close();
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>(overrides);
    settings.putAll(servers.settings());
    return settings;
  }

  private static <T> T await(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException | InterruptedException problem) {
      throw new CompletionException(problem);
    }
  }
}
