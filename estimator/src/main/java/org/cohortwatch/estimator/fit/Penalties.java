package org.cohortwatch.estimator.fit;

import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

/** The penalties to choose from: rising, and spaced geometrically. Immutable. */
public final class Penalties {

  private static final double SMALLEST = 1e-12;
  private static final double LARGEST = 1e12;
  private static final int MAX_COUNT = 1000;

  private final double from;
  private final double to;
  private final int count;

  private Penalties(double from, double to, int count) {
    this.from = requirePenalty(from);
    this.to = requirePenalty(to);
    this.count = count;
  }

  /** Returns a single penalty, between 1e-12 and 1e12. */
  public static Penalties of(double penalty) {
    return new Penalties(penalty, penalty, 1);
  }

  /** Returns 2 to 1,000 penalties, the two ends included. */
  public static Penalties geometric(double from, double to, int count) {
    if (count < 2 || count > MAX_COUNT) {
      throw new IllegalArgumentException(
          "a range has 2 to " + MAX_COUNT + " penalties, not " + count);
    }
    if (from >= to) {
      throw new IllegalArgumentException("penalties must rise, not go from " + from + " to " + to);
    }
    return new Penalties(from, to, count);
  }

  /** Reads one value, or {@code FROM:TO:COUNT}, as {@link #toString} writes them. */
  public static Penalties parse(String text) {
    String[] parts = text.strip().split(":", -1);
    String expected = "'" + text + "' is neither a penalty nor FROM:TO:COUNT";
    try {
      return switch (parts.length) {
        case 1 -> of(Double.parseDouble(parts[0]));
        case 3 ->
            geometric(
                Double.parseDouble(parts[0]),
                Double.parseDouble(parts[1]),
                Integer.parseInt(parts[2]));
        default -> throw new IllegalArgumentException(expected);
      };
    } catch (NumberFormatException notANumber) {
      throw new IllegalArgumentException(expected, notANumber);
    }
  }

  public int count() {
    return count;
  }

  public double get(int index) {
    if (index < 0 || index >= count) {
      throw new IndexOutOfBoundsException(index);
    }
    return index == count - 1 ? to : from * StrictMath.pow(to / from, index / (count - 1.0));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Penalties that
        && from == that.from
        && to == that.to
        && count == that.count;
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return count == 1 ? plain(from) : plain(from) + ":" + plain(to) + ":" + count;
  }

  /** The index of the penalty that is nearest on a log scale. */
  int nearest(double penalty) {
    double steps = count == 1 ? 0 : (count - 1) * Math.log(penalty / from) / Math.log(to / from);
    return (int) Math.max(0, Math.min(count - 1, Math.round(steps)));
  }

  private static double requirePenalty(double penalty) {
    if (!(penalty >= SMALLEST && penalty <= LARGEST)) {
      throw new IllegalArgumentException(
          "a penalty must lie between 1e-12 and 1e12, not " + penalty);
    }
    return penalty;
  }
}
