package org.cohortwatch.internal.upgrade;

import java.time.LocalDate;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.avro.Release;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.Records;
import org.cohortwatch.internal.testing.Sender;

/** What a frozen folder holds: one of everything that the monitor stores. It is all made up. */
public final class Contents {

  /** Cases, in one cell of person-years. */
  public static final String LISTED = "listed";

  /** Follow-ups of exactly four years each. */
  public static final String FOLLOWED = "followed";

  /** Two blocks of counts, and a held one that overlaps the second. */
  public static final String REGROUPED = "regrouped";

  /** A table with an open alert, and a release that waits for its last year. */
  public static final String WATCHED = "watched";

  public static final int PEOPLE = 10;
  public static final int CLOSED_YEAR = 1999;

  private static final int FIRST_YEAR = 1985;
  private static final int FIRST_AGE = 30;
  private static final int AGES = 20;

  private Contents() {}

  /** Returns once all of it is stored and published. */
  public static void fill(AllInOne monitor) {
    Sender sender = monitor.sender();
    sender.send(Topic.EXPOSURES, LISTED, Records.exposure(LISTED, 40, 5, 2000, 1000));
    for (int person = 0; person < PEOPLE; person++) {
      sender.send(Topic.CASES, "case-" + person, listedCase(person));
      sender.send(Topic.FOLLOW_UPS, "life-" + person, life(person));
    }
    sender.send(Topic.EXPOSURES, REGROUPED, Records.exposure(REGROUPED, 40, 3, 2000, 1000));
    sender.send(Topic.CASE_COUNTS, "first", Records.count(REGROUPED, 40, 2000, 1));
    sender.send(Topic.CASE_COUNTS, "second", agesFrom41(20));
    double cases = 0;
    for (int year = FIRST_YEAR; year <= CLOSED_YEAR; year++) {
      cases += sendYear(sender, year);
    }
    sender.flush();
    sender.send(Topic.RELEASES, WATCHED, new Release(WATCHED, CLOSED_YEAR, null, cases, null));
    monitor.awaitFit(WATCHED, "an alert", fit -> fit.getOpenAlerts() == 1);
    monitor.awaitFit(REGROUPED, "two blocks", fit -> fit.getCases() == 21);

    sender.send(Topic.CASE_COUNTS, "held", agesFrom41(300));
    double announced = cases + casesOf(CLOSED_YEAR + 1);
    sender.send(
        Topic.RELEASES, WATCHED, new Release(WATCHED, CLOSED_YEAR + 1, null, announced, null));
    monitor.awaitFit(REGROUPED, "a held block", fit -> fit.getHeldBlocks() == 1);
    monitor.awaitFit(
        WATCHED, "a waiting release", fit -> String.valueOf(fit.getWaitingFor()).contains("more"));
    monitor.awaitFit(LISTED, "its cases", fit -> fit.getCases() == PEOPLE);
    monitor.awaitFit(FOLLOWED, "its events", fit -> fit.getCases() == PEOPLE);
  }

  public static CaseEvent listedCase(int person) {
    return new CaseEvent(LISTED, LocalDate.of(1958, 1, 1 + person), LocalDate.of(2000, 6, 1));
  }

  public static FollowUp life(int person) {
    LocalDate birth = LocalDate.of(1950, 3, 1 + person);
    LocalDate entry = LocalDate.of(1990, 7, 1);
    return new FollowUp(FOLLOWED, birth, entry, entry.plusYears(4), true);
  }

  /** Sends one year of the table, and returns its cases. */
  public static double sendYear(Sender sender, int year) {
    for (int age = FIRST_AGE; age < FIRST_AGE + AGES; age++) {
      String key = Records.blockKey(WATCHED, age, year);
      sender.send(Topic.CASE_COUNTS, key, Records.count(WATCHED, age, year, cases(age, year)));
      sender.send(Topic.EXPOSURES, key, Records.exposure(WATCHED, age, 1, year, 100_000));
    }
    return casesOf(year);
  }

  private static double casesOf(int year) {
    double sum = 0;
    for (int age = FIRST_AGE; age < FIRST_AGE + AGES; age++) {
      sum += cases(age, year);
    }
    return sum;
  }

  /** One rate, doubled in five cohorts: any later method must find this, and nothing else. */
  private static double cases(int age, int year) {
    return year - age >= 1952 && year - age < 1957 ? 400 : 200;
  }

  private static CaseCount agesFrom41(double cases) {
    CaseCount count = Records.count(REGROUPED, 41, 2000, cases);
    count.setAgeTo(43.0);
    return count;
  }
}
