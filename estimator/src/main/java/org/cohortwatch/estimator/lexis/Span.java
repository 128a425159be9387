package org.cohortwatch.estimator.lexis;

import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

/**
 * The interval [from, to) of ages or of decimal years.
 *
 * @param from the finite start
 * @param to the end, above the start; infinite for an open age group
 */
public record Span(double from, double to) implements Comparable<Span> {

  /** Refuses an empty interval, and a start that is not finite. */
  public Span {
    if (!Double.isFinite(from) || !(to > from)) {
      throw new IllegalArgumentException("[" + from + ", " + to + ") is not an interval");
    }
    // Adding zero turns -0.0 into 0.0, so that equal intervals are equal records.
    from += 0.0;
    to += 0.0;
  }

  /** Returns an interval without an end, such as the ages 85+. */
  public static Span open(double from) {
    return new Span(from, Double.POSITIVE_INFINITY);
  }

  public boolean isOpen() {
    return to == Double.POSITIVE_INFINITY;
  }

  public double width() {
    return to - from;
  }

  public double midpoint() {
    return (from + to) / 2;
  }

  public boolean overlaps(Span other) {
    return from < other.to && other.from < to;
  }

  public boolean contains(Span other) {
    return from <= other.from && other.to <= to;
  }

  @Override
  public int compareTo(Span other) {
    return from != other.from ? Double.compare(from, other.from) : Double.compare(to, other.to);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Span span && from == span.from && to == span.to;
  }

  /** Whole numbers differ only in the first bits of a double, which a record's own hash wastes. */
  @Override
  public int hashCode() {
    long start = Double.doubleToRawLongBits(from);
    long end = Double.doubleToRawLongBits(to);
    long mixed = (start ^ (start >>> 32) ^ Long.rotateLeft(end, 21)) * 0x9E3779B97F4A7C15L;
    return (int) (mixed >>> 32);
  }

  @Override
  public String toString() {
    return isOpen() ? plain(from) + "+" : "[" + plain(from) + ", " + plain(to) + ")";
  }
}
