package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.decoding.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Streams the files of people into Lexis triangles. Rows that have an id and are alike in every
 * cell count once. Rows without an id all count, since two people can share their dates.
 */
public final class PersonTally implements AutoCloseable {

  private final List<PersonFile> personFiles = new ArrayList<>();
  private final @Nullable Span ages;
  private final RowFingerprints rows = new RowFingerprints();
  private Pass pass = Pass.FIRST;

  private enum Pass {
    FIRST,
    NO_REPEATS,
    SKIPPING_REPEATS
  }

  /** Takes the ages to keep, or null for all. */
  public PersonTally(@Nullable Span ages) {
    this.ages = ages;
  }

  /** Reads all the files: once, or twice if the first pass shows that rows repeat. */
  public List<CheckedTable> tally(List<PersonFile> files) {
    personFiles.addAll(files);
    List<CheckedTable> parts = files.stream().map(this::tallyOne).toList();
    rows.seal();
    pass = rows.hasRepeats() ? Pass.SKIPPING_REPEATS : Pass.NO_REPEATS;
    return pass == Pass.SKIPPING_REPEATS ? files.stream().map(this::tallyOne).toList() : parts;
  }

  /** Reads the files again, and hands over the rows that {@link #tally} counted. */
  public void forEach(
      BiFunction<List<Column>, List<String>, String> naming, Consumer<CountedPerson> consumer) {
    rows.release();
    for (PersonFile personFile : personFiles) {
      Map<List<String>, String> names = new LinkedHashMap<>();
      scan(
          personFile,
          (person, labels, id, cells) -> {
            String name =
                names.computeIfAbsent(labels, key -> naming.apply(personFile.columns(), key));
            consumer.accept(new CountedPerson(name, id, person, personFile.isFollowUp()));
          });
    }
  }

  private CheckedTable tallyOne(PersonFile personFile) {
    Account account = personFile.account();
    Map<List<String>, TriangleSums> sums = new LinkedHashMap<>();
    PersonFile.Visitor adder =
        (person, labels, id, cells) -> {
          person.split(sums.computeIfAbsent(labels, key -> new TriangleSums()));
          Limits.check(account.name(), sums.size(), Limits.STRATA, "strata");
          account.use(1, person.event() ? 1 : 0);
        };
    CoveredYears coverage = scan(personFile, adder);
    account.requireRows();
    boolean followed = personFile.isFollowUp();
    Map<List<String>, List<Row>> groups = new LinkedHashMap<>();
    sums.forEach((labels, triangles) -> groups.put(labels, triangles.rows(followed)));
    Span years = coverage.eventYears();
    for (Row row : groups.values().stream().flatMap(List::stream).toList()) {
      Span period = Objects.requireNonNull(row.block().period());
      years = new Span(Math.min(years.from(), period.from()), Math.max(years.to(), period.to()));
    }
    int complete = coverage.completeThrough(followed);
    if (complete + 1 < years.to() && !followed) {
      account.note(
          "After " + complete + " the cases stop short of a whole year: kept, not complete.");
    }
    return new CheckedTable(account, personFile.columns(), groups, true, followed, years, complete);
  }

  /** Hands over the rows that count, and returns the years that the file covers. */
  private CoveredYears scan(PersonFile personFile, PersonFile.Visitor visitor) {
    Account account = personFile.account();
    if (pass != Pass.FIRST) {
      account.startAgain();
    }
    CoveredYears coverage = new CoveredYears();
    PersonFile.Visitor counter =
        (person, labels, id, cells) -> {
          int cases = person.event() ? 1 : 0;
          if (!id.isEmpty() && isRepeat(cells)) {
            account.leaveOut("exact repeats of an earlier row, id and all", cases);
            return;
          }
          // A follow-up that ends on 1 January has no time in that year.
          coverage.add(
              personFile.isFollowUp() ? Math.nextDown(person.exitYear()) : person.exitYear());
          Lifeline kept = ages == null ? person : person.within(ages).orElse(null);
          if (kept == null) {
            account.leaveOut("outside --ages", cases);
            return;
          }
          if (kept.event() != person.event()) {
            account.leaveOut("outside --ages", 0, cases);
          }
          visitor.accept(kept, labels, id, cells);
        };
    personFile.scan().accept(counter);
    return coverage;
  }

  private boolean isRepeat(List<String> cells) {
    if (pass == Pass.FIRST) {
      rows.add(fingerprint(cells));
    }
    return pass == Pass.SKIPPING_REPEATS && rows.claim(fingerprint(cells)) > 0;
  }

  /** A multiplicative hash. Among ten million rows, two collide in one run of 300,000. */
  private static long fingerprint(List<String> cells) {
    long hash = 0;
    for (String cell : cells) {
      for (int i = 0; i <= cell.length(); i++) {
        hash = (hash ^ (i < cell.length() ? cell.charAt(i) : 1 << 16)) * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> 32;
      }
    }
    return hash;
  }

  @Override
  public void close() {
    rows.close();
  }
}
