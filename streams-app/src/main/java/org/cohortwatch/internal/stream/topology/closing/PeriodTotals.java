package org.cohortwatch.internal.stream.topology.closing;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.stream.topology.changes.FixedPoint;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;

/** A stratum's cases or person-years by period, and when each period last changed. */
public final class PeriodTotals {

  /** A moment in a stratum's life: its revision, and the wall clock. */
  public record Moment(long revision, long millis) {

    static final Moment NEVER = new Moment(0, Long.MIN_VALUE / 2);

    Moment orLater(Moment other) {
      return other.revision > revision ? other : this;
    }
  }

  /** Whole units in a double: exact up to nine billion person-years, and it cannot overflow. */
  private record Total(double units, int blocks, Moment changed) {

    boolean hasData() {
      return units > 0 || blocks > 0;
    }
  }

  private final NavigableMap<Span, Total> totals = new TreeMap<>();

  public static PeriodTotals read(Unpacker in) {
    PeriodTotals read = new PeriodTotals();
    for (int left = in.integer(); left > 0; left--) {
      read.totals.put(
          in.span(), new Total(in.real(), in.integer(), new Moment(in.number(), in.number())));
    }
    return read;
  }

  public void write(Packer out) {
    out.number(totals.size());
    totals.forEach(
        (period, total) ->
            out.span(period)
                .real(total.units)
                .number(total.blocks)
                .number(total.changed.revision)
                .number(total.changed.millis));
  }

  /** Adds an amount and a number of blocks to a period; either may be negative. */
  public void add(Span period, long units, int blocks, Moment now) {
    totals.merge(
        period,
        new Total((double) units, blocks, now),
        (old, more) -> new Total(old.units + more.units, old.blocks + more.blocks, now));
  }

  /** Returns the periods that have data, or had some since the last {@link #forgetEmpty}. */
  public Set<Span> periods() {
    return Collections.unmodifiableSet(totals.keySet());
  }

  /** Drops the periods that were emptied no later than a revision. */
  public void forgetEmpty(long revision) {
    totals.values().removeIf(total -> !total.hasData() && total.changed.revision <= revision);
  }

  double sum(Span years) {
    double units = 0;
    for (Map.Entry<Span, Total> entry : totals.entrySet()) {
      units += years.contains(entry.getKey()) ? entry.getValue().units : 0;
    }
    return units / FixedPoint.UNITS;
  }

  /** Returns the latest change to a period that lies within some years and not within others. */
  Moment lastChange(Span years, Span except) {
    Moment last = Moment.NEVER;
    for (Map.Entry<Span, Total> entry : totals.entrySet()) {
      if (years.contains(entry.getKey()) && !except.contains(entry.getKey())) {
        last = last.orLater(entry.getValue().changed);
      }
    }
    return last;
  }

  /** Returns the end of the last period with data within some years, or 0. */
  double end(Span years) {
    double end = 0;
    for (Map.Entry<Span, Total> entry : totals.entrySet()) {
      if (years.contains(entry.getKey()) && entry.getValue().hasData()) {
        end = Math.max(end, entry.getKey().to());
      }
    }
    return end;
  }
}
