package org.cohortwatch.internal.commands.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.Release;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.base.support.InputLimits;
import org.cohortwatch.internal.files.Folder;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tests share their topics, and each has strata of its own. */
class IngestTest {

  private static final String HEADER = "stratum,age,year,cases,population\n";

  private static Cluster cluster;

  @BeforeAll
  static void connect(@TempDir Path path) {
    cluster = new Cluster(SharedCluster.connect(), new Folder(path));
  }

  @AfterAll
  static void disconnect() {
    cluster.connection().close();
  }

  private static <T extends SpecificRecordBase> Map<String, T> live(
      Topic<T> topic, String stratum) {
    Map<String, T> live = cluster.live(topic);
    live.values().removeIf(value -> !value.get("stratum").equals(stratum));
    return live;
  }

  private static String people(String row, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(day -> row.formatted(LocalDate.of(1950, 1, 1).plusDays(day)))
        .collect(Collectors.joining());
  }

  @Test
  void sendsZerosAndSuppressedCountsAndReleasesTheCompleteYears() {
    cluster.accept(
        HEADER
            + "a,50,2000,0,10.5\na,51,2000,*,20\na,85+,2000,3,30\na,50,2001 (provisional),4,40\n");
    assertThat(live(Topic.CASE_COUNTS, "a"))
        .containsOnly(
            Map.entry(
                "file1|a|50-51|2000-2001|",
                new CaseCount("a", 50.0, 51.0, 2000.0, 2001.0, null, null, 0.0)),
            Map.entry(
                "file1|a|51-52|2000-2001|",
                new CaseCount("a", 51.0, 52.0, 2000.0, 2001.0, null, null, null)),
            Map.entry(
                "file1|a|85-|2000-2001|",
                new CaseCount("a", 85.0, null, 2000.0, 2001.0, null, null, 3.0)),
            Map.entry(
                "file1|a|50-51|2001-2002|",
                new CaseCount("a", 50.0, 51.0, 2001.0, 2002.0, null, null, 4.0)));
    assertThat(cluster.live(Topic.RELEASES))
        .containsEntry("a", new Release("a", 2000, 2000, 3.0, 60.5));
  }

  @Test
  void aNewerReleaseWithdrawsTheRowsThatItLacksAndNothingElse() {
    cluster.accept(HEADER + "b,50,2000,1,9\nb,51,2000,2,9\nb,50,2001,3,9\nc,51,2000,4,9\n");
    assertThat(cluster.accept("stratum,age,year,cases\nb,50,2000,5\n"))
        .contains("withdrew 1 older record.", "Other years of 'b' stay");
    assertThat(live(Topic.CASE_COUNTS, "b").values())
        .extracting(CaseCount::getCases)
        .containsExactly(5.0, 3.0);
    assertThat(live(Topic.EXPOSURES, "b")).hasSize(3);
    assertThat(live(Topic.CASE_COUNTS, "c")).hasSize(1);

    cluster.accept(HEADER + "b,50,2000,5,9\n", "--replace");
    assertThat(live(Topic.EXPOSURES, "b")).hasSize(1);
    assertThat(cluster.run(List.of("--withdraw=c")).out()).contains("Withdrew 2 records");
    assertThat(live(Topic.CASE_COUNTS, "c")).isEmpty();
  }

  @Test
  void peopleGetTheSameKeysInAnyOrderAndNamesakesStayApart() {
    String twin = "1950-03-04,2000-12-30\n";
    String other = "1960-01-01,2000-02-02\n";
    cluster.accept("birth,diagnosis\n" + twin + twin + other, "--stratum=d");
    Map<String, CaseEvent> first = live(Topic.CASES, "d");
    assertThat(first.keySet()).hasSize(3).allMatch(key -> key.matches("file1\\|\\p{XDigit}{16}"));

    assertThat(
            cluster.accept(
                "id,birth,diagnosis\n1," + other + "2," + twin + "3," + twin, "--stratum=d"))
        .contains("withdrew 0");
    assertThat(live(Topic.CASES, "d")).isEqualTo(first);

    assertThat(cluster.accept("birth,diagnosis\n" + twin + other, "--stratum=d"))
        .contains("withdrew 1");
    assertThat(cluster.accept("birth,diagnosis\n" + twin + other, "--stratum=d"))
        .contains("withdrew 0");
    assertThat(cluster.accept("birth,diagnosis\n1970-01-01,2001-12-01\n", "--stratum=d"))
        .contains("withdrew 0");
    assertThat(live(Topic.CASES, "d")).hasSize(3);
  }

  @Test
  void aLongerFollowUpReplacesTheShorterAndTheNextYearsFileNothing() {
    String header = "birth,entry,exit,event\n";
    cluster.accept(header + people("%s,2000-01-01,2000-07-01,0\n", 0, 60), "--stratum=e");
    cluster.accept(header + people("%s,2001-01-01,2002-01-01,0\n", 0, 60), "--stratum=e");
    assertThat(
            cluster.accept(header + people("%s,2000-01-01,2001-01-01,0\n", 0, 60), "--stratum=e"))
        .contains("withdrew 0", "through 2000");
    assertThat(live(Topic.FOLLOW_UPS, "e").values())
        .hasSize(120)
        .allMatch(life -> life.getExitDate().getDayOfYear() == 1);
  }

  @Test
  void refusesOtherDataUnderTheSameName() {
    String table =
        IntStream.range(0, 30)
            .mapToObj(age -> age + ",2000,50,PY\n")
            .collect(Collectors.joining("", "A,P,D,Y\n", ""));
    cluster.accept(table.replace("PY", "1000"));
    assertThat(cluster.ingest(table.replace("PY", "9000")).refusal())
        .contains("would add 800%", "--stratum", "--replace");
    assertThat(cluster.ingest("A,P,D,Y\n50,1950,1,9\n").refusal()).contains("quite other years");
    assertThat(live(Topic.EXPOSURES, "all").values())
        .hasSize(30)
        .allMatch(time -> time.getPersonYears() == 1000);
  }

  @Test
  void refusesATableAQuarterLowerAndSaysWhatWouldChange() {
    cluster.accept(table("lung", 5, 2000, 2002, 40));
    String colon = table("lung", 5, 2001, 2002, 30);
    String difference =
        "'lung': 0 new, 4 changed, 0 withdrawn, 4 the same; cases 320 before, 280 after;"
            + " person-years 40,000 before, 40,000 after.";

    assertThat(cluster.ingest(colon).refusal()).contains("take away 25%", difference);
    assertThat(cluster.ingest(colon, "--dry-run").out()).contains(difference);
    assertThat(cluster.accept(colon, "--revise")).contains(difference);
    assertThat(cluster.accept(colon)).contains("0 new, 0 changed, 0 withdrawn, 8 the same");
    assertThat(cluster.ingest(table("lung", 5, 2001, 2002, 40)).refusal()).contains("add 33%");
    assertThat(cluster.accept(table("lung", 5, 2001, 2003, 33)))
        .contains("8 new, 4 changed", "cases 280 before, 424 after");
  }

  @Test
  void acceptsTheSameCasesRegroupedAndKeepsTheOtherYears() {
    cluster.accept(table("i", 5, 1990, 2002, 40));

    assertThat(cluster.ingest(table("i", 1, 1992, 2002, 6)).refusal()).contains("take away 25%");
    assertThat(cluster.accept(table("i", 1, 1992, 2002, 8)))
        .contains("400 new, 0 changed, 80 withdrawn", "cases 1,920 before, 1,920 after");
    assertThat(live(Topic.CASE_COUNTS, "i")).hasSize(2 * 4 + 10 * 20);
  }

  @Test
  void refusesAGridThatCannotBeFittedEvenIfItComesInHalves() {
    String cells =
        IntStream.range(0, 1500)
            .mapToObj(
                n ->
                    "j,%s,%s,%d,%d,1\n"
                        .formatted(n / 16.0, (n + 1) / 16.0, 1700 + n / 4, 1701 + n / 4))
            .collect(Collectors.joining());
    String header = "stratum,age_from,age_to,period_from,period_to,";
    cluster.accept(header + "cases\n" + cells);

    assertThat(cluster.ingest(header + "person_years\n" + cells).refusal())
        .contains("could not be fitted", "fit.age.width");
    assertThat(live(Topic.EXPOSURES, "j")).isEmpty();
  }

  @Test
  void saysWhatChangesAmongPeopleAndRefusesAnotherOutcome() {
    String header = "birth,entry,exit,event\n";
    String ill = "%s,2000-01-01,2003-12-31,1\n";
    String well = "%s,2000-01-01,2003-12-31,0\n";
    cluster.accept(header + people(ill, 0, 100), "--stratum=k");

    assertThat(
            cluster
                .ingest(header + people(ill, 0, 75) + people(well, 75, 100), "--stratum=k")
                .refusal())
        .contains("of the 100 events", "25 are not");
    assertThat(cluster.accept(header + people(well, 1, 3) + people(ill, 3, 104), "--stratum=k"))
        .contains("4 new, 2 changed, 1 withdrawn, 97 the same; cases 100 before, 101 after");
  }

  /** Returns the ages 40 to 60 in groups of a width, with the same cases in each cell. */
  private static String table(String stratum, int width, int from, int to, int cases) {
    StringBuilder text =
        new StringBuilder("stratum,age_from,age_to,period_from,period_to,cases,person_years\n");
    for (int year = from; year < to; year++) {
      for (int age = 40; age < 60; age += width) {
        text.append(
            "%s,%d,%d,%d,%d,%d,%d\n"
                .formatted(stratum, age, age + width, year, year + 1, cases, 1000 * width));
      }
    }
    return text.toString();
  }

  @Test
  void refusesAFewLateCasesInPlaceOfAWholeYear() {
    cluster.accept("birth,diagnosis\n" + people("%s,2000-12-01\n", 0, 60), "--stratum=f");
    assertThat(
            cluster
                .ingest("birth,diagnosis\n" + people("%s,2000-12-01\n", 60, 62), "--stratum=f")
                .refusal())
        .contains("60 are not in the files");
  }

  @Test
  void sendsNothingIfAnyOfItIsBadOrOnADryRun() {
    assertThat(cluster.ingest(HEADER + "g,50,2000,1,9\ng,51,2000,many,9\n").refusal())
        .contains("line 3");
    assertThat(
            cluster
                .ingest(HEADER + "g,50,2000,1,9\n" + "g".repeat(201) + ",50,2000,1,9\n")
                .refusal())
        .contains("200 characters");
    assertThat(cluster.ingest("stratum,age,cases,py\ng,50,1,9\n").refusal())
        .contains("no calendar period");
    assertThat(cluster.accept(HEADER + "g,50,2000,1,9\n", "--dry-run"))
        .contains("Would send 1 case count");
    assertThat(live(Topic.CASE_COUNTS, "g")).isEmpty();
  }

  @Test
  void sendsACohortsBlockWithThePeriodThatItImplies() {
    String name = "語".repeat(200);
    cluster.accept("age,cohort,cases\n50,1950,1\n", "--stratum=" + name, "--no-release");
    Map<String, CaseCount> counts = live(Topic.CASE_COUNTS, name);
    assertThat(counts.values())
        .containsExactly(new CaseCount(name, 50.0, 51.0, 2000.0, 2002.0, 1950.0, 1951.0, 1.0));
    assertThat(counts.keySet())
        .allMatch(key -> key.getBytes(UTF_8).length <= InputLimits.KEY_BYTES);
    assertThat(cluster.live(Topic.RELEASES)).doesNotContainKey(name);
  }

  @Test
  void leavesAnotherProducersRecordsAlone() {
    try (RecordSender sender =
        new RecordSender(cluster.connection(), cluster.connection().producer())) {
      sender.send(
          Topic.CASES,
          "theirs",
          new CaseEvent("h", LocalDate.of(1950, 1, 1), LocalDate.of(2000, 1, 1)));
      sender.await();
    }
    assertThat(cluster.accept("birth,diagnosis\n1960-01-01,2000-12-02\n", "--stratum=h"))
        .contains("another producer");
    assertThat(live(Topic.CASES, "h")).hasSize(2).containsKey("theirs");
  }

  @Test
  void aRecordThatKafkaRefusesEndsTheRun() {
    try (RecordSender sender =
        new RecordSender(cluster.connection(), cluster.connection().producer())) {
      sender.withdraw(Topic.CASES, "k".repeat(20_000_000));
      assertThatThrownBy(sender::await)
          .isInstanceOf(Failure.class)
          .hasMessageContaining("run the same command again");
    }
  }
}
