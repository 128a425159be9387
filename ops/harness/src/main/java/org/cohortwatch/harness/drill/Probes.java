package org.cohortwatch.harness.drill;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.FitWatcher;
import org.cohortwatch.internal.testing.Records;
import org.cohortwatch.internal.testing.Wait;

/**
 * Tells when the whole monitor works: a new case goes from every partition of the inputs to a
 * stratum in every partition of the cells, and must come out in a committed fit.
 *
 * <p>These strata have two levels so far apart that the probes cannot move the border. So their
 * segments must keep their ids for the whole drill.
 */
final class Probes {

  static final String PREFIX = "probe-";

  private static final int YEAR = 2000;
  private static final int YOUNG_CASES = 1000;
  private static final int OLD_CASES = 10;

  private final Journal journal;
  private final FitWatcher fits;
  private final List<String> strata;
  private final SplittableRandom random = new SplittableRandom(0);
  private int cases;

  Probes(Journal journal, FitWatcher fits, int partitions) {
    this.journal = journal;
    this.fits = fits;
    this.strata = IntStream.range(0, partitions).mapToObj(number -> PREFIX + number).toList();
  }

  void begin() {
    for (String stratum : strata) {
      for (int age = 0; age < 2; age++) {
        journal.send(
            Topic.EXPOSURES,
            Records.blockKey(stratum, age, YEAR),
            Records.exposure(stratum, age, 1, YEAR, 10_000));
      }
    }
    for (; cases < YOUNG_CASES + OLD_CASES; cases++) {
      sendCase(cases < YOUNG_CASES ? 0 : 1);
    }
  }

  /** Returns once all that has been sent so far to the cases is counted, and fitted here. */
  void await() {
    for (int partition = 0; partition < strata.size(); partition++, cases++) {
      sendCase(0);
    }
    // A doubled probe must reach the audit, not hang here.
    Wait.until(
        "the probes are fitted",
        () -> strata.stream().allMatch(name -> fits.shows(name, fit -> fit.getCases() >= cases)));
  }

  private void sendCase(int age) {
    for (String stratum : strata) {
      journal.send(
          Topic.CASES,
          journal.keyIn(cases % strata.size(), stratum + "/" + cases),
          Records.event(stratum, age, YEAR, random));
    }
  }
}
