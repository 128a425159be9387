package org.cohortwatch.internal.stream.topology.closing;

import static org.cohortwatch.internal.stream.topology.closing.ClosingState.NO_YEAR;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.stream.topology.changes.BlockMeasure;
import org.cohortwatch.internal.stream.topology.changes.ReleaseTotals;
import org.cohortwatch.internal.stream.topology.closing.PeriodTotals.Moment;

/**
 * The rules that close years. Half-arrived data looks like a cohort effect, so both rules vouch for
 * the data of one moment, and the look is made on a snapshot of that moment.
 *
 * @param settle how long the years that a release gives no total for must have been unchanged
 * @param surplusQuiet how long years that hold more than a release's total must have been unchanged
 * @param matures false if only releases close years
 * @param lagMonths how long after its end a year is mature
 * @param matureQuiet how long the mature years must have been unchanged
 */
public record ClosingRules(
    Duration settle, Duration surplusQuiet, boolean matures, int lagMonths, Duration matureQuiet) {

  private static final Span NO_YEARS = new Span(-2, -1);
  private static final ClosingDecision NOTHING = new ClosingDecision.Nothing();

  /** Allow for totals that a sender rounded, and stay below one case. */
  private static final double CASE_TOLERANCE = 0.01;

  private static final double PERSON_YEAR_TOLERANCE = 1;
  private static final double RELATIVE_TOLERANCE = 1e-9;

  /**
   * Decides on the waiting releases. Call it once all that was sent before them has been counted. A
   * release that agrees with the data takes the older ones with it, since it has corrected them.
   */
  public ClosingDecision onReleases(ClosingState closingState, long nowMillis) {
    List<ReleaseTotals> waiting = closingState.waiting();
    ClosingDecision newest = NOTHING;
    for (int count = waiting.size(); count > 0; count--) {
      ClosingDecision decision = onRelease(closingState, waiting.subList(0, count), nowMillis);
      if (decision instanceof ClosingDecision.Close) {
        return decision;
      }
      newest = count == waiting.size() ? decision : newest;
    }
    return newest;
  }

  /** Decides by age and quiet, for a stratum whose cases come without releases. */
  public ClosingDecision onMaturity(ClosingState closingState, long nowMillis) {
    if (!matures || closingState.isByReleases() || !closingState.waiting().isEmpty()) {
      return NOTHING;
    }
    Span mature =
        through(
            Instant.ofEpochMilli(nowMillis).atZone(ZoneOffset.UTC).minusMonths(lagMonths).getYear()
                - 1);
    double end =
        Math.min(
            closingState.totals(BlockMeasure.CASES).end(mature),
            closingState.totals(BlockMeasure.PERSON_YEARS).end(mature));
    int year = Math.max(closingState.throughYear(), (int) end - 1);
    if (year == NO_YEAR || !isQuiet(lastChange(closingState, year), matureQuiet, nowMillis)) {
      return NOTHING;
    }
    ClosingDecision.Close close = close(closingState, year, year, 0);
    return close.news() ? close : NOTHING;
  }

  private ClosingDecision onRelease(
      ClosingState closingState, List<ReleaseTotals> claims, long nowMillis) {
    List<Integer> years =
        claims.stream().filter(ReleaseTotals::closesYears).map(ReleaseTotals::throughYear).toList();
    int year = years.stream().reduce(closingState.throughYear(), Math::max);
    ReleaseTotals declared = claims.get(claims.size() - 1);
    Span claimed = new Span(declared.fromYear(), declared.throughYear() + 1);
    boolean settled = true;
    for (BlockMeasure measure : BlockMeasure.values()) {
      PeriodTotals totals = closingState.totals(measure);
      double total = declared.total(measure);
      double surplus = totals.sum(claimed) - total;
      double tolerance =
          RELATIVE_TOLERANCE * total
              + (measure == BlockMeasure.CASES ? CASE_TOLERANCE : PERSON_YEAR_TOLERANCE);
      if (surplus < -tolerance) {
        return wait(declared, "announces more %s than have been counted".formatted(measure));
      }
      // A surplus is another sender's share, or the start of the next release. Only time tells.
      if (surplus > tolerance
          && !isQuiet(totals.lastChange(claimed, NO_YEARS), surplusQuiet, nowMillis)) {
        return wait(
            declared,
            "announces fewer %s than have been counted, and waits for them to stop changing"
                .formatted(measure));
      }
      Span vouchedFor = Double.isNaN(total) ? NO_YEARS : claimed;
      settled &= isQuiet(totals.lastChange(through(year), vouchedFor), settle, nowMillis);
    }
    return settled
        ? close(closingState, years.isEmpty() ? year : years.get(0), year, claims.size())
        : wait(declared, "waits for the years that it gives no total for to stop changing");
  }

  private static ClosingDecision.Close close(
      ClosingState closingState, int firstYear, int year, int releases) {
    boolean news =
        year > closingState.throughYear()
            || lastChange(closingState, year).revision() > closingState.revision();
    return new ClosingDecision.Close(firstYear, year, releases, news);
  }

  private static ClosingDecision wait(ReleaseTotals declared, String why) {
    return new ClosingDecision.Wait(
        "The release through " + declared.throughYear() + " " + why + ".");
  }

  private static Moment lastChange(ClosingState closingState, int year) {
    return closingState
        .totals(BlockMeasure.CASES)
        .lastChange(through(year), NO_YEARS)
        .orLater(
            closingState.totals(BlockMeasure.PERSON_YEARS).lastChange(through(year), NO_YEARS));
  }

  private static boolean isQuiet(Moment lastChange, Duration quiet, long nowMillis) {
    return nowMillis - lastChange.millis() >= quiet.toMillis();
  }

  private static Span through(int year) {
    return new Span(0, year + 1);
  }
}
