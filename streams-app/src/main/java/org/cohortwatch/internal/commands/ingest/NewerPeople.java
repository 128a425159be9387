package org.cohortwatch.internal.commands.ingest;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import org.cohortwatch.internal.files.tally.Lifeline;
import org.cohortwatch.internal.files.tally.RowFingerprints;

/** The people in the files, as hashes. First {@link #add} them all, then {@link #seal}. */
final class NewerPeople implements AutoCloseable {

  static final double DAYS_IN_A_YEAR = 365.25;

  /** An odd multiplier, which spreads the exits of one fingerprint over all 64 bits. */
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

  private final ContentKeys keys;
  private final RowFingerprints fingerprints = new RowFingerprints();
  private final RowFingerprints numbers = new RowFingerprints();
  private final RowFingerprints contents = new RowFingerprints();
  private final Map<String, Long> events = new HashMap<>();

  NewerPeople(ContentKeys keys) {
    this.keys = keys;
  }

  void add(String stratum, Lifeline.Dated person, boolean followed, StratumDifference difference) {
    long fingerprint = keys.fingerprint(stratum, person.birth(), person.entry(), followed);
    fingerprints.add(fingerprint);
    contents.add(content(fingerprint, person.exit(), person.event()));
    events.merge(stratum, person.event() ? 1L : 0L, Long::sum);
    difference.addSent(
        person.event() ? 1 : 0, days(person.entry(), person.exit()) / DAYS_IN_A_YEAR);
  }

  void seal() {
    fingerprints.seal();
    contents.seal();
    int namesakes = 0;
    for (int i = 0; i < fingerprints.size(); i++) {
      namesakes = i > 0 && fingerprints.get(i) == fingerprints.get(i - 1) ? namesakes + 1 : 0;
      numbers.add(fingerprints.get(i) + namesakes);
    }
    numbers.seal();
  }

  int size() {
    return fingerprints.size();
  }

  long events(String stratum) {
    return events.getOrDefault(stratum, 0L);
  }

  boolean hasNumber(long number) {
    return numbers.indexOf(number) >= 0;
  }

  /** Tells whether a person who is not yet accounted for has this very content. */
  boolean claimContent(long content) {
    return contents.claim(content) >= 0;
  }

  /** Returns how many with this fingerprint were claimed before; -1 if none is left. */
  int claim(long fingerprint) {
    return fingerprints.claim(fingerprint);
  }

  static long content(long fingerprint, LocalDate exit, boolean event) {
    return fingerprint + SPREAD * (2 * exit.toEpochDay() + (event ? 1 : 0));
  }

  static int days(LocalDate entry, LocalDate exit) {
    return (int) ChronoUnit.DAYS.between(entry, exit);
  }

  @Override
  public void close() {
    fingerprints.close();
    numbers.close();
    contents.close();
  }
}
