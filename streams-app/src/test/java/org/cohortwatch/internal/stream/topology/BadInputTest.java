package org.cohortwatch.internal.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.DeadLetter;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.internal.base.kafka.Topic;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BadInputTest {

  @AutoClose private final Driver driver = new Driver();

  @Test
  void eachKindOfBadRecordIsADeadLetterWithItsReasonAndTheStreamGoesOn() {
    Map<Input<?>, String> bad = new LinkedHashMap<>();
    bad.put(Input.event("p", "s", "1961-03-04", "1957-08-09"), "EVENT_BEFORE_BIRTH");
    bad.put(Input.event("p", "s", "1761-03-04", "1957-08-09"), "ABSURD_AGE");
    bad.put(Input.event("p", "s", "1961-03-04", "9999-08-09"), "ABSURD_YEAR");
    bad.put(Input.event(null, "s", "1961-03-04", "2003-08-09"), "BAD_KEY");
    bad.put(Input.event("k".repeat(513), "s", "1961-03-04", "2003-08-09"), "BAD_KEY");
    bad.put(Input.event("p", " ", "1961-03-04", "2003-08-09"), "BAD_STRATUM");
    bad.put(Input.event("p", "a\nb", "1961-03-04", "2003-08-09"), "BAD_STRATUM");
    bad.put(followUp("1961-03-04", "1957-08-09", "2003-08-09"), "ENTRY_BEFORE_BIRTH");
    bad.put(followUp("1961-03-04", "2004-08-09", "2003-08-09"), "EXIT_BEFORE_ENTRY");
    bad.put(Input.cases("b", "s", 50, 51, 2000, -1.0), "BAD_AMOUNT");
    bad.put(Input.cases("b", "s", 50, 51, 2000, Double.NaN), "BAD_AMOUNT");
    bad.put(Input.cases("b", "s", 50, 999, 2000, 1.0), "ABSURD_AGE");
    bad.put(Input.cases("b", "s", 50, 50, 2000, 1.0), "BAD_BLOCK");
    bad.put(Input.cases("b", "s", 50, 51, 98, 1.0), "ABSURD_YEAR");
    bad.put(withCohort(1900.0, 1901.0), "BAD_BLOCK");
    bad.put(withCohort(1950.0, null), "BAD_BLOCK");
    bad.put(Input.personYears("b", "s", 50, 51, 2000, Double.POSITIVE_INFINITY), "BAD_AMOUNT");
    bad.put(Input.release("s", 20_000, null, null), "ABSURD_YEAR");
    bad.keySet().forEach(driver::send);

    Published published = driver.send(good()).settle();

    assertThat(published.all(Topic.DEAD_LETTERS))
        .extracting(DeadLetter::getReason)
        .containsExactlyElementsOf(bad.values());
    assertThat(published.all(Topic.DEAD_LETTERS).toString()).doesNotContain("1961", "1957", "kkk");
    assertThat(published.fit("s"))
        .extracting(Fit::getCases, Fit::getPersonYears)
        .containsExactly(7.0, 100.0);
  }

  @Test
  void bytesThatAreNotAvroAreDeadLettersThatPointToTheirOrigin() {
    driver.sendRaw(
        new ProducerRecord<>("cases", "p1", "{\"born\": \"1961-03-04\"}".getBytes(UTF_8)));
    driver.sendRaw(new ProducerRecord<>("cases", "p2", new byte[0]));

    Map<String, DeadLetter> letters = driver.settle().table(Topic.DEAD_LETTERS);

    assertThat(letters).containsOnlyKeys("cases/0/0", "cases/0/1");
    assertThat(letters.values())
        .extracting(DeadLetter::getTopic, DeadLetter::getOffset, DeadLetter::getReason)
        .containsExactly(tuple("cases", 0L, "NOT_AVRO"), tuple("cases", 1L, "NOT_AVRO"));
    assertThat(letters.toString()).doesNotContain("1961");
    assertThat(
            driver
                .meters
                .get("cohortwatch.records")
                .tags("topic", "cases", "outcome", "rejected")
                .counter()
                .count())
        .isEqualTo(2);
  }

  @Test
  void anInvalidCorrectionLeavesTheEarlierValueStanding() {
    driver.send(good()).send(Input.cases("c", "s", 50, 51, 2000, -3.0));

    assertThat(driver.settle().fit("s").getCases()).isEqualTo(7);
  }

  @Test
  void anOverlappingBlockIsADeadLetterAndCountsOnceTheOtherIsWithdrawn() {
    Input<?> wide = Input.cases("wide", "s", 50, 55, 2000, 40.0);
    Published published = driver.send(good()).send(wide).settle();

    assertThat(published.all(Topic.DEAD_LETTERS))
        .extracting(DeadLetter::getReason, DeadLetter::getTopic, DeadLetter::getOffset)
        .containsExactly(tuple("OVERLAP", "case-counts", 1L));
    assertThat(published.fit("s"))
        .extracting(Fit::getCases, Fit::getHeldBlocks)
        .containsExactly(7.0, 1);

    driver.send(good()[0].withdrawn(), Input.personYears("r", "s", 50, 55, 2000, 500));

    assertThat(driver.settle().fit("s"))
        .extracting(Fit::getCases, Fit::getHeldBlocks)
        .containsExactly(40.0, 0);
  }

  @Test
  void aCorrectionThatOverlapsLeavesTheEarlierBlockStanding() {
    driver.send(good());
    driver.send(
        Input.cases("d", "s", 51, 52, 2000, 2.0), Input.personYears("d", "s", 51, 52, 2000, 100));

    driver.send(Input.cases("d", "s", 50, 52, 2000, 30.0));

    assertThat(driver.settle().fit("s"))
        .extracting(Fit::getCases, Fit::getHeldBlocks)
        .containsExactly(9.0, 1);
  }

  private static Input<?>[] good() {
    return new Input<?>[] {
      Input.cases("c", "s", 50, 51, 2000, 7.0), Input.personYears("r", "s", 50, 51, 2000, 100)
    };
  }

  private static Input<?> followUp(String birth, String entry, String exit) {
    return new Input<>(
        Topic.FOLLOW_UPS,
        "p",
        new FollowUp(
            "s", LocalDate.parse(birth), LocalDate.parse(entry), LocalDate.parse(exit), true));
  }

  private static Input<?> withCohort(Double from, Double to) {
    return new Input<>(
        Topic.CASE_COUNTS, "b", new CaseCount("s", 50.0, 51.0, 2000.0, 2001.0, from, to, 1.0));
  }
}
