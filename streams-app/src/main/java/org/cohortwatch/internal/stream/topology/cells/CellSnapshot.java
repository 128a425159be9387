package org.cohortwatch.internal.stream.topology.cells;

import java.util.List;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.stream.topology.changes.BlockAmount;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.cohortwatch.internal.stream.topology.changes.FixedPoint;
import org.cohortwatch.internal.stream.topology.closing.ClosingState;

/** A stratum's cells at one revision, as stored, so that decoding is off the stream thread. */
public final class CellSnapshot {

  private final List<byte[]> cohorts;
  private final List<byte[]> casePages;
  private final List<byte[]> personYearPages;
  private final int fromYear;
  private final byte[] analysis;

  CellSnapshot(
      List<byte[]> cohorts,
      List<byte[]> casePages,
      List<byte[]> personYearPages,
      int fromYear,
      byte[] analysis) {
    this.cohorts = cohorts;
    this.casePages = casePages;
    this.personYearPages = personYearPages;
    this.fromYear = fromYear;
    this.analysis = analysis;
  }

  /** Returns the state that the last fit left; empty before the first. */
  public byte[] analysis() {
    return analysis;
  }

  /** Returns a builder that holds all the cells. */
  public Table.Builder cells() {
    Table.Builder table = Table.builder();
    for (CohortLine line : StoredPeople.sum(cohorts)) {
      line.forEach(
          (age, period, cohort, cases, units) -> {
            Block triangle = Block.triangle(age, period, cohort);
            table.addCases(triangle, cases);
            if (units > 0) {
              table.addPersonYears(triangle, FixedPoint.toAmount(units));
            }
          });
    }
    blocks(casePages).forEach(one -> table.addCases(one.block(), FixedPoint.toAmount(one.units())));
    blocks(personYearPages)
        .forEach(one -> table.addPersonYears(one.block(), FixedPoint.toAmount(one.units())));
    return fromYear == ClosingState.NO_YEAR ? table : table.completeFrom(fromYear);
  }

  /** Counts the case counts that were sent as unknown. */
  public int suppressedBlocks() {
    return (int)
        blocks(casePages).stream().filter(one -> one.units() == FixedPoint.UNKNOWN).count();
  }

  private static List<BlockAmount> blocks(List<byte[]> pages) {
    return pages.stream().flatMap(page -> BlockPages.decode(page).stream()).toList();
  }
}
