package org.cohortwatch.internal.files.strata;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.tally.Account;
import org.cohortwatch.internal.files.tally.BlockOverlaps;
import org.cohortwatch.internal.files.tally.CheckedTable;
import org.cohortwatch.internal.files.tally.MissingCells;
import org.jspecify.annotations.Nullable;

/** The cases or the person-years of one stratum, from all the files that give them. */
public final class StratumAmounts {

  private record Amount(Block block, double value, CheckedTable part) {

    boolean isKnown() {
      return !Double.isNaN(value);
    }

    boolean isOfPeople() {
      return part.listedYears() != null;
    }
  }

  private final String what;
  private final ToDoubleFunction<Row> amountOf;
  private final List<Amount> amounts = new ArrayList<>();
  private int completeThrough = Integer.MAX_VALUE;
  private double from = Double.POSITIVE_INFINITY;
  private double to = Double.NEGATIVE_INFINITY;
  private double lastComplete = Double.NEGATIVE_INFINITY;
  private boolean listed;

  StratumAmounts(String what, ToDoubleFunction<Row> amountOf) {
    this.what = what;
    this.amountOf = amountOf;
  }

  void add(CheckedTable part, List<Row> rows) {
    double end = Double.NEGATIVE_INFINITY;
    for (Row row : rows) {
      Amount amount = new Amount(row.block(), amountOf.applyAsDouble(row), part);
      amounts.add(amount);
      Span period = row.block().extent(Dimension.PERIOD);
      if (period != null) {
        from = Math.min(from, period.from());
        to = Math.max(to, period.to());
        end = amount.isKnown() ? Math.max(end, period.to()) : end;
      }
    }
    Span years = part.listedYears();
    if (years != null) {
      listed = true;
      from = Math.min(from, years.from());
      to = Math.max(to, years.to());
      end = Math.max(end, years.to());
    } else {
      completeThrough = Math.min(completeThrough, part.completeThrough());
    }
    lastComplete = Math.max(lastComplete, Math.min(Math.floor(end) - 1, part.completeThrough()));
  }

  /** Refuses amounts that overlap, and drops the unknown ones that a known one overlaps. */
  void check(String stratum) {
    Set<Amount> superseded = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<Account> added = new HashSet<>();
    BlockOverlaps.forEachPair(
        amounts,
        Amount::block,
        (one, other) -> {
          if (one.isOfPeople() && other.isOfPeople()) {
            added.add(other.part.account());
          } else if (one.isKnown() && other.isKnown()) {
            throw overlap(stratum, one, other);
          } else {
            superseded.add(other.isKnown() ? one : other);
          }
        });
    amounts.removeIf(superseded::contains);
    added.forEach(account -> account.note("Its people are added to those of another file."));
  }

  /** Finds the cells of the population, in the years of a table of cases, that the table lacks. */
  void findGaps(StratumAmounts population, boolean areZero) {
    Span years = years();
    boolean hasZeros = amounts.stream().anyMatch(amount -> amount.value == 0);
    if (listed || years == null || (hasZeros && !areZero)) {
      return;
    }
    List<Block> wanted =
        population.amounts.stream()
            .map(Amount::block)
            .filter(block -> block.period() != null && years.contains(block.period()))
            .toList();
    CheckedTable part = amounts.get(0).part;
    for (Block gap : MissingCells.among(wanted, amounts.stream().map(Amount::block).toList())) {
      part.account().note(areZero ? MissingCells.ZEROS : MissingCells.NO_ZEROS);
      if (areZero) {
        amounts.add(new Amount(gap, 0, part));
      }
    }
  }

  private BadInput overlap(String stratum, Amount one, Amount other) {
    String first = one.part.account().name();
    String second = other.part.account().name();
    String clash = " " + what + " for " + Words.quote(stratum) + " at " + other.block;
    if (one.part.account().equals(other.part.account())) {
      return new BadInput(
          first + ": gives" + clash + " twice, in groups that cannot be pooled; see --by");
    }
    return new BadInput(
        "%s and %s both give%s; read them in separate runs (see --stratum and --sheet), or add a column that tells them apart"
            .formatted(first, second, clash));
  }

  public boolean isGiven() {
    return listed || !amounts.isEmpty();
  }

  /** Tells whether some of it comes from rows of people. */
  public boolean isListed() {
    return listed;
  }

  /** Returns the calendar time that it covers, or null if it has none. */
  public @Nullable Span years() {
    return from < to ? new Span(from, to) : null;
  }

  /** Visits the blocks that came from tables, and not from people; NaN is an unknown amount. */
  public void forEachTabulated(ObjDoubleConsumer<Block> visitor) {
    amounts.stream()
        .filter(amount -> !amount.isOfPeople())
        .forEach(amount -> visitor.accept(amount.block, amount.value));
  }

  void forEach(ObjDoubleConsumer<Block> visitor) {
    amounts.forEach(amount -> visitor.accept(amount.block, amount.value));
  }

  /** Returns the last year that is whole and final: infinite if nothing is given. */
  double lastCompleteYear() {
    return isGiven() ? Math.min(lastComplete, completeThrough) : Double.POSITIVE_INFINITY;
  }
}
