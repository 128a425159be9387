package org.cohortwatch.internal.base.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.embedded.Ports;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.support.Failure;
import org.junit.jupiter.api.Test;

class TopicSetupTest {

  @Test
  void instancesThatRaceBothFindTheTopicsWithTheirPolicies() throws Exception {
    Config config = SharedCluster.config(Map.of());
    try (Connection one = Connection.open(config);
        Connection other = Connection.open(config)) {
      CompletableFuture<Void> racing = CompletableFuture.runAsync(other::createTopics);
      one.createTopics();
      racing.get();

      assertThat(new TopicSetup(one).partitions(Topic.ALL)).hasSize(2 * Topic.ALL.size());
      assertThat(setting(one, Topic.CASES, "cleanup.policy")).isEqualTo("compact");
      assertThat(setting(one, Topic.CASES, "max.compaction.lag.ms")).isEqualTo("604800000");
      assertThat(setting(one, Topic.RELEASES, "retention.ms")).isEqualTo("-1");
      assertThat(setting(one, Topic.ALERTS, "cleanup.policy")).isEqualTo("delete");
      assertThat(setting(one, Topic.ALERTS, "retention.ms")).isEqualTo("-1");
    }
  }

  @Test
  void anInputThatExpiresIsRefusedUnlessAllowed() throws Exception {
    Map<String, String> settings = SharedCluster.settings();
    try (Connection connection = Connection.open(Config.of(settings))) {
      String name = connection.name(Topic.EXPOSURES);
      connection.admin().createTopics(List.of(new NewTopic(name, 1, (short) 1))).all().get();
      assertThatThrownBy(connection::createTopics)
          .isInstanceOf(Failure.class)
          .hasMessageContainingAll(name, "cleanup.policy=compact", "topic.allow.expiring.inputs");
    }
    settings.put("topic.allow.expiring.inputs", "true");
    try (Connection connection = Connection.open(Config.of(settings))) {
      connection.createTopics();
      assertThat(new TopicSetup(connection).partitions(List.of(Topic.EXPOSURES))).hasSize(1);
    }
  }

  @Test
  void releasesThatAreCompactedAreRefusedSinceARebuildNeedsEachOne() throws Exception {
    try (Connection connection = Connection.open(SharedCluster.config(Map.of()))) {
      NewTopic releases =
          new NewTopic(connection.name(Topic.RELEASES), 2, (short) 1)
              .configs(Map.of("cleanup.policy", "compact"));
      connection.admin().createTopics(List.of(releases)).all().get();

      assertThatThrownBy(connection::createTopics)
          .isInstanceOf(Failure.class)
          .hasMessageContainingAll(releases.name(), "cleanup.policy=delete, retention.ms=-1");
    }
  }

  @Test
  void onceSetUpEveryTopicCanBeWrittenWithoutTheRegistry() {
    MemoryRegistry registry = new MemoryRegistry();
    try (Connection connection = new Connection(SharedCluster.config(Map.of()), registry)) {
      registry.setAvailable(false);
      assertThatThrownBy(connection::createTopics).isInstanceOf(Failure.class);
      registry.setAvailable(true);
      connection.createTopics();
      registry.setAvailable(false);
      assertThat(Topic.ALL).allSatisfy(topic -> assertThat(blank(connection, topic)).isNotEmpty());
    }
  }

  @Test
  void moreCopiesThanBrokersGetsOneLine() {
    try (Connection connection =
        Connection.open(SharedCluster.config(Map.of("topic.replication", "3")))) {
      assertThatThrownBy(connection::createTopics)
          .isInstanceOf(Failure.class)
          .hasMessageContainingAll("could not create the topic", "replication factor");
    }
  }

  @Test
  void nothingListeningGetsOneLine() {
    String port = Integer.toString(Ports.free("127.0.0.1", 0, ""));
    assertThatThrownBy(() -> Connection.open(Config.of(Map.of("embedded.kafka.port", port))))
        .isInstanceOf(Failure.class)
        .hasMessageStartingWith("nothing is listening at 127.0.0.1:" + port);
    Config outside =
        SharedCluster.config(
            Map.of("bootstrap.servers", "127.0.0.1:" + port, "connect.timeout", "200ms"));
    assertThatThrownBy(() -> Connection.open(outside))
        .isInstanceOf(Failure.class)
        .hasMessageContaining(port + " does not answer");
  }

  private static <T extends SpecificRecordBase> byte[] blank(
      Connection connection, Topic<T> topic) {
    return connection.record(topic, "key", BlankRecords.of(topic.type())).value();
  }

  private static String setting(Connection connection, Topic<?> topic, String key)
      throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, connection.name(topic));
    return connection
        .admin()
        .describeConfigs(List.of(resource))
        .all()
        .get()
        .get(resource)
        .get(key)
        .value();
  }
}
