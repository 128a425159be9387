package org.cohortwatch.internal.commands.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class TailCommandTest {

  private static Config config;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @BeforeAll
  static void sendACaseThenBadBytesThenItsWithdrawal() throws Exception {
    try (Connection connection = SharedCluster.connect();
        KafkaProducer<String, byte[]> producer = connection.producer()) {
      config = connection.config();
      CaseEvent event = new CaseEvent("men", LocalDate.of(1941, 3, 2), LocalDate.of(1975, 6, 7));
      producer.send(connection.record(Topic.CASES, "person-7", event)).get();
      producer
          .send(new ProducerRecord<>(connection.name(Topic.CASES), "person-7", new byte[] {9}))
          .get();
      producer.send(connection.record(Topic.CASES, "person-7", null)).get();
    }
  }

  @Test
  void printsRecordsAndTombstonesAndReportsBadBytesApart() {
    assertThat(tail(config, out, "cases", "--exit", "--show-personal-data")).isZero();
    assertThat(out.toString().lines())
        .containsExactly(
            "{\"key\":\"person-7\",\"stratum\":\"men\","
                + "\"birthDate\":\"1941-03-02\",\"eventDate\":\"1975-06-07\"}",
            "{\"key\":\"person-7\",\"deleted\":true}");
    assertThat(err.toString()).contains("offset 1", "wire format").hasLineCount(1);
  }

  @Test
  void hidesKeysAndDatesOfPeopleUnlessAsked() {
    assertThat(tail(config, out, config.topics().prefix() + "cases", "--exit")).isZero();
    assertThat(out.toString()).contains("\"stratum\":\"men\"", "\"deleted\":true").hasLineCount(2);
    assertThat(out.toString() + err).doesNotContain("person-7", "1941", "1975");
  }

  @Test
  void anEmptyTopicPrintsNothing() {
    assertThat(tail(config, out, "alerts", "--exit")).isZero();
    assertThat(out.toString() + err).isEmpty();
  }

  @Test
  void stopsFollowingOnceNobodyReads() throws Exception {
    Writer closed = Writer.nullWriter();
    closed.close();
    assertThat(tail(config, closed, "cases")).isZero();
  }

  @Test
  void anUnknownTopicIsBadUsage() {
    assertThat(tail(config, out, "alert")).isEqualTo(2);
    assertThat(err.toString()).contains("'alert' is none of", "alerts").hasLineCount(1);
  }

  @Test
  void aWrongPrefixGetsOneLine() {
    assertThat(tail(SharedCluster.config(Map.of()), out, "fits")).isEqualTo(1);
    assertThat(err.toString()).contains("-fits", "--topic-prefix").hasLineCount(1);
  }

  private int tail(Config target, Writer output, String... arguments) {
    List<String> all = new ArrayList<>(List.of("tail"));
    all.addAll(List.of(arguments));
    all.addAll(SharedCluster.options(target));
    return Main.run(new PrintWriter(output), new PrintWriter(err), all.toArray(String[]::new));
  }
}
