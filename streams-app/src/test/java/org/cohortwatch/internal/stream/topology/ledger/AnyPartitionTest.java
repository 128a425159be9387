package org.cohortwatch.internal.stream.topology.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.internal.stream.topology.ledger.Ledgers.PARTITIONS;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.InputKeys;
import org.cohortwatch.internal.base.kafka.MemoryRegistry;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class AnyPartitionTest {

  private static final int KEYS = 4;
  private static final int HOME = InputKeys.partitionOf("ann".getBytes(UTF_8), PARTITIONS);
  private static final int AWAY = (HOME + 1) % PARTITIONS;

  private final MemoryRegistry registry = new MemoryRegistry();
  @AutoClose private final Connection connection = new Connection(Config.of(Map.of()), registry);
  private final Ledgers ledgers = new Ledgers(connection, "cases");

  @Test
  void theLastRecordSentCountsOnceInAnyOrderOfWorkAndAlsoAfterCompaction() {
    for (int seed = 0; seed < 200; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Ledgers run = new Ledgers(connection, "cases");
      Map<String, String> truth = new HashMap<>();
      for (int step = 0; step < 200; step++) {
        Ledgers.Task task = run.task(random.nextInt(PARTITIONS));
        switch (random.nextInt(9)) {
          case 0, 1 -> {
            String id = "p" + random.nextInt(KEYS);
            String stratum = random.nextInt(3) == 0 ? null : id + "-" + random.nextInt(3);
            truth.compute(id, (key, earlier) -> stratum);
            Bytes key = random.nextInt(4) == 0 ? framed(id) : text(id);
            run.append(random.nextInt(PARTITIONS), key, event(stratum), new RecordHeaders());
          }
          case 2, 3, 4 -> task.readInput();
          case 5, 6 -> task.readRerouted();
          case 7 -> task.tick();
          default -> {
            if (random.nextInt(10) == 0) {
              task.restart();
            }
          }
        }
      }
      Map<String, Integer> expected = new TreeMap<>();
      truth.values().forEach(stratum -> expected.put(stratum, 1));

      run.settle();
      Ledgers rebuilt = run.rebuiltAfterCompaction();
      rebuilt.settle();

      assertThat(run.cases).as("seed %d", seed).isEqualTo(expected);
      assertThat(rebuilt.cases).as("seed %d, rebuilt", seed).isEqualTo(expected);
      for (int partition = 0; partition < PARTITIONS; partition++) {
        assertThat(run.progress[partition]).isEqualTo(run.log.get(partition).size() - 1);
      }
    }
  }

  @Test
  void progressWaitsUntilAReroutedRecordHasReachedItsStratum() {
    send(AWAY, "s");
    Ledgers.Task away = ledgers.task(AWAY);
    away.readInput();
    away.tick();
    away.tick();
    assertThat(ledgers.progress[AWAY]).isEqualTo(-1);

    ledgers.task(HOME).readRerouted();
    ledgers.task(HOME).readRerouted();
    assertThat(ledgers.cases).containsEntry("s", 1);
    away.restart();
    away.readRerouted();
    assertThat(ledgers.progress[AWAY]).isZero();
  }

  @Test
  void aKeyAtHomeCausesNoFurtherRecordAndIsForgottenAWeekAfterItsWithdrawal() {
    send(HOME, "s");
    send(HOME, null);
    ledgers.settle();
    assertThat(ledgers.log.stream().mapToInt(List::size).sum()).isEqualTo(2);
    assertThat(ledgers.task(HOME).entries.approximateNumEntries()).isEqualTo(1);

    ledgers.nowMillis += Housekeeping.WITHDRAWALS_KEPT.toMillis();
    ledgers.settle();
    assertThat(ledgers.task(HOME).entries.approximateNumEntries()).isZero();
  }

  @Test
  void whatTheFirstReleaseDoubledCountsOnceAndCanBeErased() throws Rejection {
    storeAsFirstRelease(
        ledgers, "cases", HOME, text("ann"), InputCheck.contribution(person("old")));
    storeAsFirstRelease(
        ledgers, "cases", AWAY, text("ann"), InputCheck.contribution(person("new")));
    storeAsFirstRelease(
        ledgers, "cases", HOME, framed("ann"), InputCheck.contribution(person("new")));
    assertThat(ledgers.cases).isEqualTo(Map.of("old", 1, "new", 2));

    ledgers.settle();
    assertThat(ledgers.cases).isEqualTo(Map.of("new", 1));

    send(HOME, null);
    ledgers.settle();
    assertThat(ledgers.cases).isEmpty();
    assertThat(ledgers.log.get(AWAY)).extracting(Ledgers.Logged::key).containsExactly(text("ann"));
  }

  @Test
  void aBlockOfTheFirstReleaseYieldsToOneSentSinceWithoutTakingItAlong() throws Rejection {
    Ledgers counts = new Ledgers(connection, "case-counts");
    CaseCount count = new CaseCount("s", 50.0, 51.0, 2000.0, 2001.0, null, null, 3.0);
    storeAsFirstRelease(counts, "case-counts", AWAY, text("ann"), InputCheck.contribution(count));
    byte[] value = connection.record(Topic.CASE_COUNTS, "", count).value();
    counts.append(HOME, text("ann"), Bytes.wrap(value), new RecordHeaders());

    counts.task(HOME).readInput();
    counts.settle();

    assertThat(counts.blocks).containsOnlyKeys("s/ann");
    assertThat(counts.task(AWAY).entries.approximateNumEntries()).isZero();
  }

  @Test
  void aRecordWaitsForTheRegistryWhileOthersCountAndProgressIsHeldBack() {
    Bytes unseen = event("waits");
    ledgers.append(HOME, text("ann"), unseen, new RecordHeaders());
    ledgers.append(HOME, text("bob"), unseen, new RecordHeaders());
    ledgers.append(
        HOME,
        text("bob"),
        text("{\"stratum\":\"json\",\"birthDate\":0,\"eventDate\":9}"),
        new RecordHeaders());
    registry.setAvailable(false);
    ledgers.settle();
    assertThat(ledgers.cases).isEqualTo(Map.of("json", 1));
    assertThat(ledgers.progress[HOME]).isEqualTo(-1);

    ledgers.task(HOME).restart();
    registry.setAvailable(true);
    ledgers.settle();
    assertThat(ledgers.cases).isEqualTo(Map.of("json", 1, "waits", 1));
    assertThat(ledgers.progress[HOME]).isEqualTo(2);
  }

  private void storeAsFirstRelease(
      Ledgers into, String topic, int partition, Bytes key, Contribution value) {
    into.task(partition).entries.put(new LedgerKeys(connection).of(topic, key), value.toBytes());
    if (value instanceof Contribution.Person person) {
      into.apply(value.stratum(), new Change.Cohorts(List.of(person.line())));
    }
  }

  private void send(int partition, String stratum) {
    ledgers.append(partition, text("ann"), event(stratum), new RecordHeaders());
  }

  private Bytes event(String stratum) {
    return Bytes.wrap(
        connection.record(Topic.CASES, "", stratum == null ? null : person(stratum)).value());
  }

  private static CaseEvent person(String stratum) {
    return new CaseEvent(stratum, LocalDate.of(1950, 3, 1), LocalDate.of(2000, 6, 15));
  }

  private static Bytes text(String text) {
    return Bytes.wrap(text.getBytes(UTF_8));
  }

  private Bytes framed(String id) {
    int schema = registry.register("cases-key", Schema.create(Schema.Type.STRING));
    return Bytes.wrap(
        ByteBuffer.allocate(6 + id.length())
            .put((byte) 0)
            .putInt(schema)
            .put((byte) (2 * id.length()))
            .put(id.getBytes(UTF_8))
            .array());
  }
}
