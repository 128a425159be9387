package org.cohortwatch.internal.stream.topology.changes;

import java.time.LocalDate;
import java.util.Arrays;
import org.cohortwatch.estimator.lexis.Lifelines;

/**
 * Cases and time at risk along one birth cohort, triangle by triangle. A life never leaves its
 * cohort, so one line holds a person, a sum of people or a difference between sums. Immutable.
 *
 * <p>A step is a triangle: {@code 2 * age} from the birthday to the year's end, and the next step
 * from then to the next birthday.
 */
public final class CohortLine {

  private static final long[] NONE = {};

  private final int cohort;
  private final int firstStep;
  private final long[] cases;

  /** Empty where nobody has time at risk, which halves the work for a stream of lone events. */
  private final long[] units;

  private CohortLine(int cohort, int firstStep, long[] cases, long[] units) {
    this.cohort = cohort;
    this.firstStep = firstStep;
    this.cases = cases;
    this.units = units;
  }

  /** Returns the line of one person, whose dates must be in order. */
  public static CohortLine of(LocalDate birth, LocalDate entry, LocalDate exit, boolean event) {
    int cohort = birth.getYear();
    int first = Math.max(0, 2 * (entry.getYear() - cohort) - 1);
    int length = 2 * (exit.getYear() - cohort) + 1 - first;
    long[] cases = new long[length];
    long[] units = entry.equals(exit) ? NONE : new long[length];
    Lifelines.split(
        birth,
        entry,
        exit,
        event,
        (age, period, born, count, time) -> {
          int index = age + period - born - first;
          cases[index] = count;
          if (time > 0) {
            units[index] = time;
          }
        });
    return new CohortLine(cohort, first, cases, units);
  }

  public static CohortLine read(Unpacker in) {
    return new CohortLine(in.integer(), in.integer(), numbers(in), numbers(in));
  }

  public Packer write(Packer out) {
    return write(units, write(cases, out.number(cohort).number(firstStep)));
  }

  public int cohort() {
    return cohort;
  }

  public boolean isZero() {
    return Arrays.stream(cases).allMatch(count -> count == 0)
        && Arrays.stream(units).allMatch(time -> time == 0);
  }

  public CohortLine negated() {
    return new CohortLine(
        cohort,
        firstStep,
        Arrays.stream(cases).map(count -> -count).toArray(),
        Arrays.stream(units).map(time -> -time).toArray());
  }

  /** Adds a line of the same cohort. */
  public CohortLine plus(CohortLine other) {
    int first = Math.min(firstStep, other.firstStep);
    int length = Math.max(firstStep + cases.length, other.firstStep + other.cases.length) - first;
    boolean timeless = units.length == 0 && other.units.length == 0;
    CohortLine sum =
        new CohortLine(cohort, first, new long[length], timeless ? NONE : new long[length]);
    addTo(sum);
    other.addTo(sum);
    return sum;
  }

  /** Adds up lines of one cohort, and makes a new line only when the sum has to grow. */
  public static final class Sum {

    private CohortLine total;

    /** Starts at zero, in the cohort and the place of a line. */
    public Sum(CohortLine like) {
      total = new CohortLine(like.cohort, like.firstStep, NONE, NONE);
    }

    public void add(CohortLine line) {
      int offset = line.firstStep - total.firstStep;
      if (offset >= 0
          && offset + line.cases.length <= total.cases.length
          && line.units.length <= total.units.length) {
        line.addTo(total);
      } else {
        total = total.plus(line);
      }
    }

    /** Ends the sum, which must not be added to afterwards. */
    public CohortLine line() {
      return total;
    }
  }

  /** Visits the triangles that are not zero. */
  public void forEach(Lifelines.Sink sink) {
    for (int index = 0; index < cases.length; index++) {
      long time = units.length == 0 ? 0 : units[index];
      if (cases[index] != 0 || time != 0) {
        int step = firstStep + index;
        int age = step / 2;
        sink.accept(age, cohort + step - age, cohort, Math.toIntExact(cases[index]), time);
      }
    }
  }

  private void addTo(CohortLine sum) {
    int offset = firstStep - sum.firstStep;
    for (int index = 0; index < cases.length; index++) {
      sum.cases[offset + index] += cases[index];
    }
    for (int index = 0; index < units.length; index++) {
      sum.units[offset + index] += units[index];
    }
  }

  /**
   * Leaves out the leading zeros, and writes each number less the one a year before it. A life has
   * its one case at the end and nearly the same times every year, so it shrinks to a third.
   */
  private static Packer write(long[] numbers, Packer out) {
    int zeros = 0;
    while (zeros < numbers.length && numbers[zeros] == 0) {
      zeros++;
    }
    out.number(numbers.length).number(zeros);
    for (int index = zeros; index < numbers.length; index++) {
      out.number(numbers[index] - yearBefore(numbers, index));
    }
    return out;
  }

  private static long[] numbers(Unpacker in) {
    long[] numbers = new long[in.integer()];
    for (int index = in.integer(); index < numbers.length; index++) {
      numbers[index] = in.number() + yearBefore(numbers, index);
    }
    return numbers;
  }

  private static long yearBefore(long[] numbers, int index) {
    return index < 2 ? 0 : numbers[index - 2];
  }
}
