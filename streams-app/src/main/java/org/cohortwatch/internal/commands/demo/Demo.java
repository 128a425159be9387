package org.cohortwatch.internal.commands.demo;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Release;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.commands.serve.Service;
import org.cohortwatch.internal.files.DataReader;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.stream.output.JsonLines;
import org.cohortwatch.internal.stream.output.TopicUpdate;

/** Sends Danish testis cancer incidence one year at a time, each once the last has been fitted. */
public final class Demo {

  private static final String STRATUM = "Testis cancer, Denmark";

  /** The first release. The years through it are the baseline, and each later one is a look. */
  private static final int BASELINE_YEAR = 1959;

  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Service service;
  private final Connection connection;
  private final DemoNarrator narrator;
  private final Consumer<TopicUpdate> saver;

  /** Makes a demo on a started service; {@code saver} gets every output record. */
  public Demo(Service service, PrintWriter out, Consumer<TopicUpdate> saver) {
    this.service = service;
    this.connection = service.connection();
    this.narrator = new DemoNarrator(out);
    this.saver = saver;
  }

  /** Returns after the last year, or as soon as the service is closed. */
  public void run() throws InterruptedException {
    SortedMap<Integer, List<Row>> years = years();
    narrator.begin(years.firstKey(), years.lastKey(), BASELINE_YEAR);
    try (KafkaProducer<String, byte[]> producer = connection.producer();
        TopicReader reader = TopicReader.open(connection, JsonLines.TOPICS)) {
      double cases = 0;
      double personYears = 0;
      for (Map.Entry<Integer, List<Row>> year : years.entrySet()) {
        send(producer, blocks(year.getValue()));
        cases += year.getValue().stream().mapToDouble(Row::cases).sum();
        personYears += year.getValue().stream().mapToDouble(Row::personYears).sum();
        if (year.getKey() >= BASELINE_YEAR) {
          Release release = new Release(STRATUM, year.getKey(), null, cases, personYears);
          send(producer, List.of(connection.record(Topic.RELEASES, STRATUM, release)));
        }
        if (!awaitFit(reader, year.getKey(), cases, personYears)) {
          return;
        }
        // A fit's other records are in other partitions, and may be a moment behind it.
        reader.readToEnd(this::hear);
        narrator.tellYear(year.getKey());
      }
    }
    narrator.end();
  }

  private boolean awaitFit(TopicReader reader, int year, double cases, double personYears)
      throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!service.awaitClosed(Duration.ZERO)) {
      Fit fit = narrator.lastFit();
      if (fit != null
          && Math.abs(fit.getCases() - cases) < 0.5
          && Math.abs(fit.getPersonYears() - personYears) < 1
          && (year < BASELINE_YEAR || Objects.equals(fit.getClosedThroughYear(), year))) {
        return true;
      }
      service.requireAlive();
      if (System.nanoTime() > deadline) {
        throw new Failure("no fit of " + year + " came within " + PATIENCE.toSeconds() + " s");
      }
      reader.poll(POLL).forEach(this::hear);
    }
    return false;
  }

  private void hear(TopicReader.Entry entry) {
    TopicUpdate update =
        new TopicUpdate(entry.topic(), Objects.requireNonNull(entry.key()), entry.value());
    narrator.hear(update);
    saver.accept(update);
  }

  private List<ProducerRecord<String, byte[]>> blocks(List<Row> rows) {
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    for (Row row : rows) {
      Span age = Objects.requireNonNull(row.block().age());
      Span period = period(row);
      String key = STRATUM + ", " + row.block();
      records.add(
          connection.record(
              Topic.CASE_COUNTS,
              key,
              new CaseCount(
                  STRATUM,
                  age.from(),
                  age.to(),
                  period.from(),
                  period.to(),
                  null,
                  null,
                  row.cases())));
      records.add(
          connection.record(
              Topic.EXPOSURES,
              key,
              new Exposure(
                  STRATUM,
                  age.from(),
                  age.to(),
                  period.from(),
                  period.to(),
                  null,
                  null,
                  row.personYears())));
    }
    return records;
  }

  private static void send(
      KafkaProducer<String, byte[]> producer, List<ProducerRecord<String, byte[]>> records)
      throws InterruptedException {
    List<? extends Future<?>> acknowledgements = records.stream().map(producer::send).toList();
    try {
      for (Future<?> acknowledgement : acknowledgements) {
        acknowledgement.get();
      }
    } catch (ExecutionException refused) {
      throw new Failure("Kafka did not take the demo's data: " + refused.getCause(), refused);
    }
  }

  private static SortedMap<Integer, List<Row>> years() {
    Source file = Source.resource(Demo.class, "testisDK.csv");
    return Objects.requireNonNull(DataReader.read(file, STRATUM).tables().get(STRATUM))
        .usableRows()
        .stream()
        .collect(groupingBy(row -> (int) period(row).from(), TreeMap::new, toList()));
  }

  private static Span period(Row row) {
    return Objects.requireNonNull(row.block().period());
  }
}
