package org.cohortwatch.internal.files.labels;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.internal.base.support.InputLimits;
import org.cohortwatch.internal.files.labels.TimeLabel.Form;

/** Reads calendar periods and birth cohorts. */
public final class YearLabels {

  public static final int FIRST_YEAR = InputLimits.FIRST_YEAR;
  public static final int LAST_YEAR = InputLimits.LAST_YEAR;

  /** Cancer registration began in the 1940s, so 43-47 is 1943 to 1947. */
  public static final int DEFAULT_SHORT_YEARS_UNTIL = 2039;

  private static final Pattern REMARK =
      Pattern.compile(
          " ?\\([^\\d)][^)]*\\)|[*†‡]+$|^(x|y|year ?|')(?=\\d)|\\.$"
              + "| (provisional|partial|preliminary|incomplete|final|ytd)$");
  private static final Pattern NUMBER = Pattern.compile("\\d{4}([.,]\\d{1,15})?");
  private static final Pattern GROUPED = Pattern.compile("[12][,. ]\\d{3}");
  private static final Pattern RANGE =
      Pattern.compile("(\\d{4}|\\d\\d) ?(?:-+|/|_|to|bis) ?(\\d{4}|\\d\\d)");
  private static final Pattern INTERVAL = Pattern.compile("\\[(\\d{4}) ?, ?(\\d{4})\\)");
  private static final int LONGEST_SHORT_RANGE = 50;

  private YearLabels() {}

  /**
   * Reads a label.
   *
   * @param shortYearsUntil the latest year that two digits can stand for
   */
  public static TimeLabel read(String text, int shortYearsUntil) {
    TimeLabel years =
        TimeLabel.read(
            text, folded -> years(REMARK.matcher(folded).replaceAll(""), shortYearsUntil));
    if (!years.hasNumbers()) {
      return years;
    }
    requireInRange(years.from());
    requireInRange(years.to());
    return new TimeLabel(
        years.form(), years.from(), years.to(), Markers.isUnfinished(Words.fold(text)));
  }

  /** Tells whether a label leaves out the century, as 58-62 does. */
  public static boolean lacksCentury(String text) {
    return Words.fold(text).matches("\\D*\\d\\d\\D+\\d\\d\\D*");
  }

  static void requireInRange(double year) {
    if (year < FIRST_YEAR || year > LAST_YEAR) {
      throw BadValue.invalid("is not within the years " + FIRST_YEAR + " to " + LAST_YEAR);
    }
  }

  /** Returns the latest year that ends in two given digits and is not after a limit. */
  static int expand(int twoDigits, int until) {
    return until - Math.floorMod(until - twoDigits, 100);
  }

  private static TimeLabel years(String text, int shortYearsUntil) {
    String bare = GROUPED.matcher(text).matches() ? text.charAt(0) + text.substring(2) : text;
    if (NUMBER.matcher(bare).matches()) {
      double year = Double.parseDouble(bare.replace(',', '.'));
      return TimeLabel.of(Form.NUMBER, year, year);
    }
    Matcher match = INTERVAL.matcher(bare);
    if (match.matches()) {
      return TimeLabel.of(
          Form.EXACT, Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
    }
    if (match.usePattern(RANGE).matches()) {
      int from = Integer.parseInt(match.group(1));
      int to = Integer.parseInt(match.group(2));
      from = match.group(1).length() == 2 ? expand(from, shortYearsUntil) : from;
      boolean whole = match.group(2).length() == 4;
      to = whole ? to : expand(to, from + 99);
      if (whole || to - from < LONGEST_SHORT_RANGE) {
        return TimeLabel.of(Form.RANGE, from, to);
      }
    }
    throw BadValue.invalid("is not a year or a range of years");
  }
}
