package org.cohortwatch.internal.files.labels;

import java.time.LocalDate;
import java.time.Year;

/** A point in a person's life, as exactly as a cell gives it. */
public sealed interface Moment {

  Day asDay();

  double decimalYear();

  /** A decimal year, such as 1998.5. */
  record Decimal(double decimalYear) implements Moment {

    /** Returns the nearest day of the same calendar year. */
    @Override
    public Day asDay() {
      int whole = (int) decimalYear;
      int days = Year.of(whole).length();
      long elapsed = Math.min(Math.round((decimalYear - whole) * days), days - 1);
      return Day.exactly(LocalDate.ofYearDay(whole, (int) elapsed + 1));
    }
  }

  /**
   * A date, of which the day or the month may be unknown.
   *
   * @param date the day that is assumed: the middle of what is known
   * @param earliest the first day that it can be
   * @param latest the last day that it can be
   * @param shortYear whether the year had two digits, and so may be a century earlier
   */
  record Day(LocalDate date, LocalDate earliest, LocalDate latest, boolean shortYear)
      implements Moment {

    public static Day exactly(LocalDate date) {
      return new Day(date, date, date, false);
    }

    static Day inMonth(int year, int month) {
      LocalDate first = LocalDate.of(year, month, 1);
      return new Day(first.withDayOfMonth(15), first, first.plusMonths(1).minusDays(1), false);
    }

    static Day inYear(int year) {
      return new Day(
          LocalDate.of(year, 7, 1), LocalDate.of(year, 1, 1), LocalDate.of(year, 12, 31), false);
    }

    /** Returns the birth of someone who has a given age in whole years on this day. */
    public Day birthAtAge(int age) {
      LocalDate last = date.minusYears(age);
      return new Day(last.minusMonths(6), last.minusYears(1).plusDays(1), last, false);
    }

    public Day centuryEarlier() {
      return new Day(date.minusYears(100), earliest.minusYears(100), latest.minusYears(100), false);
    }

    @Override
    public double decimalYear() {
      return date.getYear() + (date.getDayOfYear() - 1.0) / date.lengthOfYear();
    }

    public boolean isPartial() {
      return !earliest.equals(latest);
    }

    @Override
    public Day asDay() {
      return this;
    }
  }
}
