package org.cohortwatch.internal.files.labels;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file. The first number that can be read in only one way fixes the
 * decimal mark for all others.
 */
public final class NumberParser {

  private static final String THOUSANDS = "\\d+|[1-9]\\d{0,2}((G\\d\\d)*G\\d{3})+";
  private static final Pattern WITH_POINT = form("[, '’]", "\\.");
  private static final Pattern WITH_COMMA = form("[. '’]", ",");
  private static final Pattern FOOTNOTE =
      Pattern.compile("(?<=\\d) ?([*†‡§#~]+|\\([a-z ]+\\)|(?<= )[bdeprsu]{1,3})$");
  private static final int LONGEST_NUMBER = 60;
  private static final int EXACT_DIGITS = 15;
  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private final Supplier<Optional<DecimalMark>> survey;
  private @Nullable DecimalMark mark;

  /**
   * Makes a reader.
   *
   * @param stated the user's word, if any
   * @param survey looks through the file for the mark, when 1,234 comes before a clearer number
   */
  public NumberParser(@Nullable DecimalMark stated, Supplier<Optional<DecimalMark>> survey) {
    this.mark = stated;
    this.survey = survey;
  }

  private static Pattern form(String group, String decimal) {
    String whole = THOUSANDS.replace("G", group);
    return Pattern.compile(
        "[-+]?((" + whole + ")(" + decimal + "\\d*)?|" + decimal + "\\d+)(e[-+]?\\d{1,3})?");
  }

  /** Returns the marks with which a text is a number: none, one or both. */
  public static Readings readings(String text) {
    if (text.length() > LONGEST_NUMBER) {
      return Readings.NONE;
    }
    String folded = Words.fold(text);
    boolean point = WITH_POINT.matcher(folded).matches();
    boolean comma = WITH_COMMA.matcher(folded).matches();
    if (point && comma) {
      if (folded.indexOf('.') < 0 && folded.indexOf(',') < 0) {
        return Readings.WHOLE;
      }
      if (folded.indexOf('e') < 0 && folded.indexOf(' ') < 0) {
        return Readings.EITHER;
      }
      // Nobody groups the digits before an exponent, or groups them in two ways.
      return folded.indexOf('.') >= 0 ? Readings.POINT : Readings.COMMA;
    }
    return point ? Readings.POINT : comma ? Readings.COMMA : Readings.NONE;
  }

  /** How a text can be read as a number. */
  public enum Readings {
    NONE,
    /** It has neither a point nor a comma. */
    WHOLE,
    POINT,
    COMMA,
    /** It is like 1,234 or 1.234. */
    EITHER
  }

  /** Reads cases or person-years: NaN if they are missing or suppressed. */
  public double amount(String text) {
    double plain = plain(text);
    if (!Double.isNaN(plain) || text.isEmpty()) {
      return plain;
    }
    String folded = Words.fold(text);
    if (Markers.isUnknown(folded) || Markers.isSuppressed(folded)) {
      return Double.NaN;
    }
    double amount = number(FOOTNOTE.matcher(folded).replaceFirst(""));
    if (amount < 0 || amount > 1e15) {
      throw BadValue.invalid(amount < 0 ? "is negative" : "is too large");
    }
    return amount;
  }

  public double number(String text) {
    double plain = plain(text);
    if (!Double.isNaN(plain)) {
      return plain;
    }
    boolean point = markOf(readings(text)) == DecimalMark.POINT;
    String digits = Words.fold(text).replaceAll(point ? "[,'’ ]" : "[.'’ ]", "");
    double number = Double.parseDouble(digits.replace(',', '.'));
    if (Double.isInfinite(number)) {
      throw BadValue.invalid("is too large");
    }
    return number;
  }

  /** Reads digits with at most the known decimal mark, quickly. Anything else gives NaN. */
  double plain(String text) {
    char decimal = mark == DecimalMark.COMMA ? ',' : '.';
    int length = text.length();
    int markAt = -1;
    long digits = 0;
    for (int i = 0; i < length; i++) {
      char sign = text.charAt(i);
      if (sign >= '0' && sign <= '9') {
        digits = digits * 10 + (sign - '0');
      } else if (sign == decimal && markAt < 0 && mark != null && i > 0) {
        markAt = i;
      } else {
        return Double.NaN;
      }
    }
    if (length == 0 || (markAt < 0 ? length : markAt) > EXACT_DIGITS) {
      return Double.NaN;
    }
    if (length > EXACT_DIGITS + 1) {
      return Double.parseDouble(text.replace(',', '.'));
    }
    // Both operands are exact, so the quotient is the nearest double.
    return digits / TENS[markAt < 0 ? 0 : length - 1 - markAt];
  }

  private DecimalMark markOf(Readings readings) {
    return switch (readings) {
      case NONE -> throw BadValue.invalid("is not a number");
      case WHOLE -> DecimalMark.POINT;
      case POINT -> settle(DecimalMark.POINT);
      case COMMA -> settle(DecimalMark.COMMA);
      case EITHER ->
          mark != null ? mark : settle(survey.get().orElseThrow(NumberParser::ambiguity));
    };
  }

  private DecimalMark settle(DecimalMark found) {
    if (mark != null && mark != found) {
      throw BadValue.invalid("is not a number in a file that has a decimal " + mark);
    }
    mark = found;
    return found;
  }

  private static BadValue ambiguity() {
    return BadValue.ambiguous(
        "may have decimals or a thousands separator, and no other number in the file tells which;"
            + " give --decimal point or --decimal comma");
  }
}
