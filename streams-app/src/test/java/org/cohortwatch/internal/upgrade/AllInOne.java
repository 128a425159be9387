package org.cohortwatch.internal.upgrade;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.commands.serve.Service;
import org.cohortwatch.internal.testing.FitWatcher;
import org.cohortwatch.internal.testing.Sender;
import org.cohortwatch.internal.testing.Wait;

/** A monitor with its embedded broker in this JVM, on a given data folder. */
public final class AllInOne implements AutoCloseable {

  private final Service service;
  private final Sender sender;
  private final FitWatcher fits;

  public AllInOne(Path folder) {
    service =
        new Service(
            Config.of(
                Map.of(
                    "data.dir", folder.toString(),
                    "http.port", "0",
                    "embedded.kafka.port", "0",
                    "embedded.registry.port", "0",
                    "topic.partitions", "2",
                    "refit.interval", "200ms",
                    // Years would otherwise close by themselves as a frozen folder ages.
                    "maturity.enabled", "false")));
    try {
      service.start();
      sender = new Sender(service.connection());
      fits = new FitWatcher(service.connection(), fit -> {});
    } catch (RuntimeException problem) {
      service.close();
      throw problem;
    }
  }

  public Sender sender() {
    return sender;
  }

  /** Sends a case, or a tombstone for null, to a partition of our choosing. */
  @SuppressWarnings("FutureReturnValueIgnored") // A refusal is thrown by flush.
  void sendCaseTo(int partition, String key, CaseEvent event) {
    ProducerRecord<String, byte[]> record = service.connection().record(Topic.CASES, key, event);
    sender.send(new ProducerRecord<>(record.topic(), partition, key, record.value()));
  }

  /** Returns the answer of one of the API's routes. */
  String get(String route) {
    try (InputStream body =
        URI.create(service.url() + route).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  public void awaitFit(String stratum, String what, Predicate<Fit> condition) {
    sender.flush();
    Wait.until(
        stratum + " shows " + what,
        () -> {
          service.requireAlive();
          return fits.shows(stratum, condition);
        });
  }

  public List<TopicReader.Entry> read(Topic<?> topic) {
    List<TopicReader.Entry> entries = new ArrayList<>();
    try (TopicReader reader = TopicReader.open(service.connection(), List.of(topic))) {
      reader.readToEnd(entries::add);
    }
    return entries;
  }

  @Override
  public void close() {
    fits.close();
    sender.close();
    service.close();
  }
}
