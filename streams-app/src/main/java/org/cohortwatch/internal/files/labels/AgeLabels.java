package org.cohortwatch.internal.files.labels;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.internal.base.support.InputLimits;
import org.cohortwatch.internal.files.labels.TimeLabel.Form;

/** Reads ages and age groups. */
public final class AgeLabels {

  /** No age is above this. */
  public static final int OLDEST = InputLimits.OLDEST_AGE;

  private static final String AGE = "(\\d{1,3}(?:[.,]\\d{1,15})?)";
  private static final Pattern FILLER =
      Pattern.compile(
          "(?<!\\p{L})(aged?|ages|years?|yrs?|y|old|of|jahre?n?|ans?|años?|anni|anno|anos?|år|jaar|vuotta|v|de)(?!\\p{L})"
              + "|[*†‡'\"](?!\\d)|^['=x]\"?|\\.$");
  private static final Pattern NUMBER = Pattern.compile(AGE);
  private static final Pattern RANGE =
      Pattern.compile(
          AGE + " ?(?:-+|to|bis|à|a|\\.\\.) ?(<|under|unter)? ?" + AGE + "|(\\d+) (\\d+)");
  private static final Pattern INTERVAL =
      Pattern.compile("[\\[(]" + AGE + " ?[,;] ?(?:" + AGE + "|inf) ?[])]");
  private static final Pattern UNDER =
      Pattern.compile(
          "(?:(<=|≤)|<|under|less than|below|unter|moins|menos|younger than|lt) ?" + AGE);
  private static final Pattern OVER =
      Pattern.compile(
          "(?:>=|≥|ge|ab|0 ?-)?? ?"
              + AGE
              + " ?(?:\\+|-|plus|(?:(?:and|or|&|und|oder|et|ou|og|och|eller|en|e|o) )?"
              + "(?:over|older|above|up|more|älter|mehr|plus|äldre|eldre|mer|derover|ouder|más|mais|più|oltre))"
              + "|(?:>=|≥|ge|ab|(>|over|above)) ?"
              + AGE);
  private static final Pattern MONTH_AND_NUMBER =
      Pattern.compile("(\\d{1,2})[-./ ]+(\\p{L}{3,9})\\.?|(\\p{L}{3,9})[-./ ]+(\\d{1,2})");
  private static final Pattern WHOLE_DATE =
      Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)|(\\d{1,2})[-./](\\d{1,2})[-./](\\d{4})");

  private AgeLabels() {}

  /**
   * Reads a label.
   *
   * @param repair whether to turn a date back into the group that a spreadsheet made it from
   */
  public static TimeLabel read(String text, boolean repair) {
    TimeLabel label = TimeLabel.read(text, folded -> parse(folded, repair));
    if (label.from() > OLDEST) {
      throw BadValue.invalid("is an age above " + OLDEST);
    }
    // 85-999 is how some registries write 85+.
    return label.to() >= OLDEST && label.form() == Form.RANGE ? open(label.from()) : label;
  }

  private static TimeLabel parse(String folded, boolean repair) {
    if (folded.matches("999|age[- ](standardi[sz]ed|adjusted)|(median|mean|average) age.*")) {
      return folded.equals("999") ? TimeLabel.UNKNOWN : TimeLabel.TOTAL;
    }
    String plain = folded.replace('_', ' ').replace(" y más", "+").replace("-jährige", "");
    String bare = Words.tidy(FILLER.matcher(plain).replaceAll(" "));
    if (NUMBER.matcher(bare).matches()) {
      return TimeLabel.of(Form.NUMBER, number(bare), number(bare));
    }
    Matcher match = RANGE.matcher(bare);
    if (match.matches()) {
      return match.group(4) != null
          ? TimeLabel.of(Form.RANGE, number(match.group(4)), number(match.group(5)))
          : TimeLabel.of(
              match.group(2) == null ? Form.RANGE : Form.EXACT,
              number(match.group(1)),
              number(match.group(3)));
    }
    if (match.usePattern(INTERVAL).matches()) {
      double from = number(match.group(1));
      if (match.group(2) == null) {
        return open(from);
      }
      boolean closed = bare.startsWith("[") && bare.endsWith("]");
      return TimeLabel.of(closed ? Form.RANGE : Form.EXACT, from, number(match.group(2)));
    }
    if (match.usePattern(UNDER).matches()) {
      return TimeLabel.of(Form.EXACT, 0, number(match.group(2)) + (match.group(1) == null ? 0 : 1));
    }
    if (match.usePattern(OVER).matches()) {
      if (match.group(1) != null) {
        return bare.matches("0 ?- ?\\d.*") ? TimeLabel.TOTAL : open(number(match.group(1)));
      }
      // After 80-84, both ">84" and ">85" are written for 85+.
      double age = number(match.group(3));
      return open(match.group(2) != null && age % 5 != 0 ? age + 1 : age);
    }
    return fromDate(folded, repair);
  }

  /** A spreadsheet makes 9 May or 5 September of 5-9, and October 2014 of 10-14. */
  private static TimeLabel fromDate(String folded, boolean repair) {
    int first = 0;
    int second = 0;
    Matcher match = MONTH_AND_NUMBER.matcher(folded);
    if (match.matches()) {
      boolean dayFirst = match.group(1) != null;
      first = Months.number(match.group(dayFirst ? 2 : 3));
      second = Integer.parseInt(match.group(dayFirst ? 1 : 4));
    } else if (match.usePattern(WHOLE_DATE).matches()) {
      boolean iso = match.group(1) != null;
      int shortYear = Integer.parseInt(match.group(iso ? 1 : 6)) % 100;
      first = Integer.parseInt(match.group(iso ? 2 : 4));
      second = Integer.parseInt(match.group(iso ? 3 : 5));
      if (Math.min(first, second) == 1 && Math.max(first, second) == 10) {
        first = 10;
        second = shortYear;
      }
    }
    if (first == 0) {
      throw BadValue.invalid("is not an age or an age group");
    }
    int from = Math.min(first, second);
    int to = Math.max(first, second);
    if (!repair) {
      throw BadValue.ambiguous(
          "is a date, which a spreadsheet may have made of the age group "
              + (from + "-" + to)
              + "; give --repair-ages to read such dates as age groups");
    }
    return TimeLabel.of(Form.RANGE, from, to);
  }

  private static TimeLabel open(double from) {
    return TimeLabel.of(Form.EXACT, from, Double.POSITIVE_INFINITY);
  }

  private static double number(String digits) {
    return Double.parseDouble(digits.replace(',', '.'));
  }
}
