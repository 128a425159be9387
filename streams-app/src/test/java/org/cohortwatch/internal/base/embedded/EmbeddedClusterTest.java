package org.cohortwatch.internal.base.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.cohortwatch.avro.Release;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.base.support.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedClusterTest {

  private static final Map<String, String> ANY_PORTS =
      Map.of("embedded.kafka.port", "0", "embedded.registry.port", "0", "topic.partitions", "1");

  @TempDir private Path path;

  @Test
  void recordsAndSchemasSurviveARestartOnOtherPorts() throws Exception {
    Release release = new Release("men", 1996, null, 8806.0, null);
    try (DataFolder folder = DataFolder.open(path);
        EmbeddedCluster cluster = EmbeddedCluster.start(Config.of(ANY_PORTS), folder);
        Connection connection = Connection.open(cluster.config());
        KafkaProducer<String, byte[]> producer = connection.producer()) {
      connection.createTopics();
      producer.send(connection.record(Topic.RELEASES, "men", release)).get();
    }
    List<Object> values = new ArrayList<>();
    try (DataFolder folder = DataFolder.open(path);
        EmbeddedCluster cluster = EmbeddedCluster.start(Config.of(ANY_PORTS), folder);
        Connection connection = Connection.open(cluster.config());
        TopicReader reader = TopicReader.open(connection, List.of(Topic.RELEASES))) {
      reader.readToEnd(entry -> values.add(entry.value()));
    }
    assertThat(values).containsExactly(release);
  }

  @ParameterizedTest
  @CsvSource({"embedded.kafka.port,--kafka-port", "embedded.registry.port,--registry-port"})
  void aPortInUseGetsOneLineBeforeAnythingStarts(String key, String option) throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        DataFolder folder = DataFolder.open(path)) {
      Map<String, String> settings = new HashMap<>(ANY_PORTS);
      settings.put(key, Integer.toString(taken.getLocalPort()));
      assertThatThrownBy(() -> EmbeddedCluster.start(Config.of(settings), folder))
          .isInstanceOf(Failure.class)
          .hasMessageStartingWith("port " + taken.getLocalPort() + " is in use")
          .hasMessageEndingWith(option);
      assertThat(folder.resolve("kafka")).doesNotExist();
    }
  }
}
