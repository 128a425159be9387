package org.cohortwatch.harness.drill;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.cohortwatch.avro.Release;
import org.cohortwatch.estimator.internal.step.Closing;
import org.cohortwatch.estimator.internal.step.Stepper;
import org.cohortwatch.estimator.internal.step.StratumState;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.Records;

/**
 * A registry that releases one year at a time, and has a cohort effect that grows. Every second
 * release gives no totals, so that only the barrier keeps its look from half-counted data.
 */
final class Releases {

  private static final int FIRST_YEAR = 1970;
  private static final int BASELINE_YEAR = 1984;
  private static final int FIRST_AGE = 30;
  private static final int AGES = 30;
  private static final double PERSON_YEARS = 100_000;
  private static final Span RAISED_COHORTS = new Span(1940, 1945);

  private final String stratum;
  private final int onset;
  private final Journal journal;
  private final SplittableRandom random;
  private final Table.Builder table = Table.builder();
  private int year = FIRST_YEAR - 1;
  private double cases;

  /** An effect that starts within the baseline is raised by the first release. */
  Releases(String stratum, int yearsAfterBaseline, Journal journal, long seed) {
    this.stratum = stratum;
    this.onset = BASELINE_YEAR + yearsAfterBaseline;
    this.journal = journal;
    this.random = new SplittableRandom(seed);
  }

  String stratum() {
    return stratum;
  }

  int year() {
    return year;
  }

  /** Sends the baseline, or the next year, and releases it. */
  void releaseNext() {
    do {
      sendYear(++year);
    } while (year < BASELINE_YEAR);
    journal.flush();
    Double total = year % 2 == 0 ? cases : null;
    journal.send(Topic.RELEASES, stratum, new Release(stratum, year, null, total, null));
  }

  /** Returns the alert events of the same years, from the estimator alone. */
  List<AlertTrace> expectedAlerts(Stepper stepper) {
    List<AlertTrace> events = new ArrayList<>();
    stepper
        .stepWithoutRefit(
            stratum,
            StratumState.initial(),
            table.build(),
            new Closing(BASELINE_YEAR, year),
            "not needed")
        .alerts()
        .forEach(event -> events.add(AlertTrace.of(stratum, event)));
    return events;
  }

  private void sendYear(int period) {
    for (int age = FIRST_AGE; age < FIRST_AGE + AGES; age++) {
      boolean raised =
          period >= onset
              && period - age >= RAISED_COHORTS.from()
              && period - age < RAISED_COHORTS.to();
      double mean = 4.0 * age * (raised ? 1.4 + 0.05 * (period - onset) : 1);
      double count = Math.rint(random.nextGaussian(mean, Math.sqrt(mean)));
      String key = Records.blockKey(stratum, age, period);
      journal.send(Topic.CASE_COUNTS, key, Records.count(stratum, age, period, count));
      journal.send(Topic.EXPOSURES, key, Records.exposure(stratum, age, 1, period, PERSON_YEARS));
      table.add(
          new Block(new Span(age, age + 1), new Span(period, period + 1), null),
          count,
          PERSON_YEARS);
      cases += count;
    }
  }
}
