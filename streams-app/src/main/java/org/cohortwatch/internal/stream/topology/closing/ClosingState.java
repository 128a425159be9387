package org.cohortwatch.internal.stream.topology.closing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cohortwatch.internal.stream.topology.changes.BlockMeasure;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.ReleaseTotals;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;

/** How far a stratum is closed, the releases that wait, and the totals that they are held to. */
public final class ClosingState {

  /** Stands for a year where none is closed. */
  public static final int NO_YEAR = 0;

  /** Keeps the stored record small. */
  private static final int MOST_WAITING = 1000;

  private final PeriodTotals cases;
  private final PeriodTotals personYears;
  private final List<ReleaseTotals> waiting = new ArrayList<>();
  private int throughYear = NO_YEAR;
  private int fromYear = NO_YEAR;
  private long revision;
  private boolean byReleases;

  public ClosingState() {
    this(new PeriodTotals(), new PeriodTotals());
  }

  private ClosingState(PeriodTotals cases, PeriodTotals personYears) {
    this.cases = cases;
    this.personYears = personYears;
  }

  public static ClosingState read(Unpacker in) {
    ClosingState closingState = new ClosingState(PeriodTotals.read(in), PeriodTotals.read(in));
    closingState.throughYear = in.integer();
    closingState.fromYear = in.integer();
    closingState.revision = in.number();
    closingState.byReleases = in.flag();
    for (int left = in.integer(); left > 0; left--) {
      closingState.waiting.add(ReleaseTotals.read(in));
    }
    return closingState;
  }

  public Packer write(Packer out) {
    cases.write(out);
    personYears.write(out);
    out.number(throughYear)
        .number(fromYear)
        .number(revision)
        .flag(byReleases)
        .number(waiting.size());
    waiting.forEach(declared -> declared.write(out));
    return out;
  }

  public PeriodTotals totals(BlockMeasure measure) {
    return measure == BlockMeasure.CASES ? cases : personYears;
  }

  /** Returns the first year that a release has said the cases cover, or {@link #NO_YEAR}. */
  public int fromYear() {
    return fromYear;
  }

  public List<ReleaseTotals> waiting() {
    return Collections.unmodifiableList(waiting);
  }

  /**
   * Queues a release. In a full queue it takes the place of the newest, which it would overrule.
   */
  public void receive(ReleaseTotals declared) {
    byReleases |= declared.closesYears();
    if (declared.closesYears() && declared.fromYear() != NO_YEAR) {
      fromYear =
          fromYear == NO_YEAR ? declared.fromYear() : Math.min(fromYear, declared.fromYear());
    }
    if (waiting.size() == MOST_WAITING) {
      waiting.remove(MOST_WAITING - 1);
    }
    waiting.add(declared);
  }

  /** Records that a decision was carried out on the data of a revision. */
  public void apply(ClosingDecision.Close close, long atRevision) {
    waiting.subList(0, close.releases()).clear();
    throughYear = close.throughYear();
    revision = atRevision;
    cases.forgetEmpty(atRevision);
    personYears.forgetEmpty(atRevision);
  }

  int throughYear() {
    return throughYear;
  }

  /** The revision of the data at the last look. */
  long revision() {
    return revision;
  }

  boolean isByReleases() {
    return byReleases;
  }
}
