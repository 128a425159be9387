package org.cohortwatch.internal.stream.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.commands.serve.Service;
import org.cohortwatch.internal.stream.output.TopicUpdate;
import org.cohortwatch.internal.stream.topology.Input;
import org.cohortwatch.internal.stream.topology.Published;

/** A service on the real broker, with a producer and a consumer that outlive its restarts. */
final class Live implements AutoCloseable {

  final Published published = new Published();
  final Connection connection;

  private final Map<String, String> settings;
  private final KafkaProducer<String, byte[]> producer;
  private final TopicReader reader;
  private Service service;

  Live(Path folder) {
    this(folder, SharedCluster.settings());
  }

  Live(Path folder, Map<String, String> cluster) {
    settings = new HashMap<>(cluster);
    settings.putAll(
        Map.of(
            "data.dir", folder.toString(),
            "topic.partitions", "3",
            "refit.interval", "200ms",
            "streams.commit.interval.ms", "100"));
    connection = Connection.open(Config.of(settings));
    connection.createTopics();
    producer = connection.producer();
    reader = TopicReader.open(connection, Topic.OUTPUTS);
  }

  void start() {
    start(Map.of());
  }

  void start(Map<String, String> changes) {
    Map<String, String> changed = new HashMap<>(settings);
    changed.putAll(changes);
    service = new Service(Config.of(changed));
    service.start();
  }

  HttpResponse<String> get(String route) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(URI.create(service.url() + route)).build();
    return HttpClient.newHttpClient().send(request, BodyHandlers.ofString());
  }

  void stop() {
    if (service != null) {
      service.close();
    }
  }

  void send(Input<?>... inputs) {
    send(List.of(inputs));
  }

  void send(List<? extends Input<?>> inputs) {
    var sent = inputs.stream().map(input -> producer.send(input.encode(connection))).toList();
    producer.flush();
    assertThat(sent).allSatisfy(answer -> assertThat(answer).succeedsWithin(Duration.ZERO));
  }

  /** Waits for a fit, and then reads all that was committed with it. */
  Fit awaitFit(String stratum, Predicate<Fit> wanted) {
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(1))
        .until(
            () -> {
              reader.poll(Duration.ofMillis(50)).forEach(this::keep);
              return published.fit(stratum);
            },
            fit -> fit != null && wanted.test(fit));
    Fit fit = published.fit(stratum);
    reader.readToEnd(this::keep);
    return fit;
  }

  Fit awaitClosed(String stratum, int year) {
    return awaitFit(
        stratum,
        fit ->
            Integer.valueOf(year).equals(fit.getClosedThroughYear())
                && fit.getWaitingFor() == null);
  }

  @Override
  public void close() {
    stop();
    reader.close();
    producer.close();
    connection.close();
  }

  private void keep(TopicReader.Entry entry) {
    published.add(new TopicUpdate(entry.topic(), entry.key(), entry.value()));
  }
}
