package org.cohortwatch.harness.drill;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.internal.base.kafka.AvroJson;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.Records;
import org.cohortwatch.internal.testing.Wait;
import org.cohortwatch.wire.SchemaRegistry;
import org.jspecify.annotations.Nullable;

/** The bulk of the load: cases and follow-ups, with corrections, deletions and repeats. */
final class PeopleLoad {

  /** Consecutive names, so that every partition has one. */
  static final List<String> STRATA = IntStream.range(0, 4).mapToObj(n -> "cases-" + n).toList();

  private static final String FOLLOWED = "follow-ups";
  private static final int FIRST_AGE = 40;
  private static final int AGES = 20;
  private static final int FIRST_YEAR = 2000;
  private static final int YEARS = 15;
  private static final int FOLLOW_UPS = 5000;

  private final Connection connection;
  private final Journal journal;
  private final SplittableRandom random;
  private int keys;
  private int newerSchemas;

  PeopleLoad(Connection connection, Journal journal, long seed) {
    this.connection = connection;
    this.journal = journal;
    this.random = new SplittableRandom(seed);
  }

  synchronized void begin(int cases) {
    for (String stratum : STRATA) {
      for (int cell = 0; cell < AGES * YEARS; cell++) {
        sendExposure(stratum, cell);
      }
    }
    add(cases);
    for (int key = 0; key < FOLLOW_UPS; key++) {
      journal.send(Topic.FOLLOW_UPS, "person-" + key, followUp());
    }
  }

  synchronized void add(int cases) {
    for (int sent = 0; sent < cases; sent++) {
      journal.send(Topic.CASES, newKey(), event());
    }
  }

  /** Sends new cases both to their homes and to one partition, and never changes them. */
  synchronized void addTwice(int cases) {
    for (int number = 0; number < cases; number++) {
      String key = "twice-" + number;
      CaseEvent value = event();
      byte[] bytes = connection.record(Topic.CASES, key, value).value();
      journal.send(Topic.CASES, key, value);
      journal.send(
          Topic.CASES, key, value, new ProducerRecord<>(Topic.CASES.label(), 0, key, bytes));
    }
  }

  /** Corrects or withdraws the first cases, each in any partition. */
  synchronized void changeAnywhere(int count, boolean asJson) {
    sendAnywhere(count, asJson, key -> random.nextInt(3) == 0 ? null : event());
  }

  /** Sends the first cases again as they are, each to any partition. */
  synchronized void repeatAnywhere(int count) {
    sendAnywhere(count, false, key -> journal.valueOf(Topic.CASES, key));
  }

  synchronized void repeatFollowUps() {
    for (int number = 0; number < FOLLOW_UPS; number++) {
      String key = "person-" + number;
      journal.send(Topic.FOLLOW_UPS, key, journal.valueOf(Topic.FOLLOW_UPS, key));
    }
  }

  private void sendAnywhere(
      int count, boolean asJson, Function<String, @Nullable CaseEvent> values) {
    awaitLaterTimestamps();
    for (int number = 0; number < Math.min(count, keys); number++) {
      String key = "case-" + number;
      CaseEvent value = values.apply(key);
      byte[] bytes = connection.record(Topic.CASES, key, value).value();
      journal.send(
          Topic.CASES,
          key,
          value,
          new ProducerRecord<>(
              Topic.CASES.label(),
              random.nextInt(connection.config().topics().partitions()),
              asJson ? "{\"id\":\"" + key + "\"}" : key,
              asJson && value != null ? AvroJson.line(key, value).getBytes(UTF_8) : bytes));
    }
    awaitLaterTimestamps();
  }

  /** Between partitions, only the brokers' clocks tell which of two records is the later. */
  private void awaitLaterTimestamps() {
    journal.flush();
    Wait.pause(Duration.ofMillis(5));
  }

  /** Sends one change. A correction may move a case to another stratum, and so to another task. */
  synchronized void change() {
    int draw = random.nextInt(100);
    if (draw < 40) {
      journal.send(Topic.CASES, newKey(), event());
    } else if (draw < 60) {
      journal.send(Topic.CASES, oldKey(), event());
    } else if (draw < 75) {
      journal.send(Topic.CASES, oldKey(), null);
    } else if (draw < 85) {
      String key = oldKey();
      journal.send(Topic.CASES, key, journal.valueOf(Topic.CASES, key));
    } else if (draw < 97) {
      String key = "person-" + random.nextInt(FOLLOW_UPS);
      journal.send(Topic.FOLLOW_UPS, key, draw < 94 ? followUp() : null);
    } else {
      sendExposure(stratum(), random.nextInt(AGES * YEARS));
    }
  }

  /** Sends a bad record, mostly under the key of a good one. */
  synchronized void sendBad() {
    String topic = Topic.CASES.label();
    CaseEvent event = event();
    CaseEvent backwards =
        CaseEvent.newBuilder(event)
            .setBirthDate(event.getEventDate())
            .setEventDate(event.getBirthDate())
            .build();
    byte[] good = connection.record(Topic.CASES, "", event).value();
    journal.sendBad(
        switch (random.nextInt(5)) {
          case 0 -> new ProducerRecord<>(topic, oldKey(), new byte[] {'{', '}'});
          case 1 -> new ProducerRecord<>(topic, oldKey(), new byte[0]);
          case 2 -> new ProducerRecord<>(topic, "", good);
          case 3 -> connection.record(Topic.FOLLOW_UPS, oldKey(), unnamed());
          default -> connection.record(Topic.CASES, oldKey(), backwards);
        });
  }

  /** Registers a newer schema of the cases, which no monitor has seen, and returns its id. */
  int registerNewerSchema() {
    Schema known = CaseEvent.getClassSchema();
    List<Schema.Field> fields = new ArrayList<>();
    known.getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
    Schema optionalText =
        Schema.createUnion(Schema.create(Schema.Type.NULL), Schema.create(Schema.Type.STRING));
    fields.add(
        new Schema.Field("site" + ++newerSchemas, optionalText, null, JsonProperties.NULL_VALUE));
    return SchemaRegistry.connect(
            Map.of("schema.registry.url", connection.config().cluster().registryUrl()))
        .register(
            Topic.CASES.label() + "-value",
            Schema.createRecord(known.getName(), null, known.getNamespace(), false, fields));
  }

  /** Sends a new case in the newer schema: another id, and a zero for the field that is null. */
  synchronized void sendInSchema(int id) {
    CaseEvent event = event();
    byte[] known = connection.record(Topic.CASES, "", event).value();
    byte[] newer = ByteBuffer.allocate(known.length + 1).put(known).putInt(1, id).array();
    String key = newKey();
    journal.send(Topic.CASES, key, event, new ProducerRecord<>(Topic.CASES.label(), key, newer));
  }

  private void sendExposure(String stratum, int cell) {
    int age = FIRST_AGE + cell % AGES;
    int year = FIRST_YEAR + cell / AGES;
    double personYears = (age < FIRST_AGE + AGES / 2 ? 200_000 : 100_000) + random.nextInt(100);
    journal.send(
        Topic.EXPOSURES,
        Records.blockKey(stratum, age, year),
        Records.exposure(stratum, age, 1, year, personYears));
  }

  private CaseEvent event() {
    return Records.event(
        stratum(), FIRST_AGE + random.nextInt(AGES), FIRST_YEAR + random.nextInt(YEARS), random);
  }

  /** All end before the age of 50, so that no cell rests on one person. */
  private FollowUp followUp() {
    LocalDate birth = LocalDate.of(1950, 1, 1).plusDays(random.nextInt(3652));
    int entry = random.nextInt(3000);
    LocalDate start = birth.plusYears(FIRST_AGE);
    return new FollowUp(
        FOLLOWED,
        birth,
        start.plusDays(entry),
        start.plusDays(random.nextInt(entry + 2, 3640)),
        random.nextBoolean());
  }

  private FollowUp unnamed() {
    FollowUp followUp = followUp();
    followUp.setStratum(" ");
    return followUp;
  }

  private String stratum() {
    return STRATA.get(random.nextInt(STRATA.size()));
  }

  private String newKey() {
    return "case-" + keys++;
  }

  private String oldKey() {
    return "case-" + random.nextInt(keys);
  }
}
