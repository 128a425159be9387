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
public final class People implements AutoCloseable {

  private final List<Roster> rosters = new ArrayList<>();
  private final @Nullable Span ages;
  private final Fingerprints rows = new Fingerprints();
  private Pass pass = Pass.FIRST;

  private enum Pass {
    FIRST,
    NO_REPEATS,
    SKIPPING_REPEATS
  }

  /** Takes the ages to keep, or null for all. */
  public People(@Nullable Span ages) {
    this.ages = ages;
  }

  /** Reads all the files: once, or twice if the first pass shows that rows repeat. */
  public List<Part> tally(List<Roster> files) {
    rosters.addAll(files);
    List<Part> parts = files.stream().map(this::tallyOne).toList();
    rows.seal();
    pass = rows.hasRepeats() ? Pass.SKIPPING_REPEATS : Pass.NO_REPEATS;
    return pass == Pass.SKIPPING_REPEATS ? files.stream().map(this::tallyOne).toList() : parts;
  }

  /** Reads the files again, and hands over the rows that {@link #tally} counted. */
  public void forEach(
      BiFunction<List<Column>, List<String>, String> naming, Consumer<Life> consumer) {
    rows.release();
    for (Roster roster : rosters) {
      Map<List<String>, String> names = new LinkedHashMap<>();
      scan(
          roster,
          (person, labels, id, cells) -> {
            String name = names.computeIfAbsent(labels, key -> naming.apply(roster.columns(), key));
            consumer.accept(new Life(name, id, person, roster.isFollowUp()));
          });
    }
  }

  private Part tallyOne(Roster roster) {
    Account account = roster.account();
    Map<List<String>, Triangles> sums = new LinkedHashMap<>();
    Roster.Visitor adder =
        (person, labels, id, cells) -> {
          person.split(sums.computeIfAbsent(labels, key -> new Triangles()));
          Limits.check(account.name(), sums.size(), Limits.STRATA, "strata");
          account.use(1, person.event() ? 1 : 0);
        };
    Coverage coverage = scan(roster, adder);
    account.requireRows();
    boolean followed = roster.isFollowUp();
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
    return new Part(account, roster.columns(), groups, true, followed, years, complete);
  }

  /** Hands over the rows that count, and returns the years that the file covers. */
  private Coverage scan(Roster roster, Roster.Visitor visitor) {
    Account account = roster.account();
    if (pass != Pass.FIRST) {
      account.startAgain();
    }
    Coverage coverage = new Coverage();
    Roster.Visitor counter =
        (person, labels, id, cells) -> {
          int cases = person.event() ? 1 : 0;
          if (!id.isEmpty() && isRepeat(cells)) {
            account.leaveOut("exact repeats of an earlier row, id and all", cases);
            return;
          }
          // A follow-up that ends on 1 January has no time in that year.
          coverage.add(roster.isFollowUp() ? Math.nextDown(person.exitYear()) : person.exitYear());
          Person kept = ages == null ? person : person.within(ages).orElse(null);
          if (kept == null) {
            account.leaveOut("outside --ages", cases);
            return;
          }
          if (kept.event() != person.event()) {
            account.leaveOut("outside --ages", 0, cases);
          }
          visitor.accept(kept, labels, id, cells);
        };
    roster.scan().accept(counter);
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
