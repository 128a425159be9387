package org.cohortwatch.internal.files.labels;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.cohortwatch.internal.files.decoding.Workbook;
import org.cohortwatch.internal.files.labels.Moment.Day;
import org.cohortwatch.internal.files.labels.NumberParser.Readings;
import org.jspecify.annotations.Nullable;

/** Reads the dates and decimal years of one file. */
public final class DateParser {

  private static final Pattern TIME_OF_DAY =
      Pattern.compile("[ t:]\\d{1,2}:\\d\\d(:\\d\\d([.,]\\d+)?)? ?([ap]m)? ?(z|utc|[-+][\\d:]+)?$");
  private static final Pattern EXPONENT = Pattern.compile("\\d([.,]\\d+)?[eE]\\+?0?3");
  private static final Pattern ORDINAL = Pattern.compile("(?<=\\d)(st|nd|rd|th)\\b");
  private static final List<String> UNKNOWN_PARTS =
      List.of("00", "99", "xx", "xxx", "un", "unk", "uu", "uk", "nk", "??");
  private static final Pattern NO_DATE =
      Pattern.compile("|[0./-]{6,}|9999([-/.]?\\d\\d){0,2}|99[./]99[./]9999");
  private static final int LONGEST_DATE = 60;

  private final NumberParser numbers;
  private final @Nullable Integer shortYearsUntil;
  private final Consumer<Predicate<String>> survey;
  private @Nullable DateStyle style;
  private @Nullable Boolean hasCalendarDates;

  /** The survey hands the dates of the file to a visitor, for as long as it returns true. */
  public DateParser(
      NumberParser numbers,
      @Nullable DateStyle stated,
      @Nullable Integer shortYearsUntil,
      Consumer<Predicate<String>> survey) {
    this.numbers = numbers;
    this.style = stated;
    this.shortYearsUntil = shortYearsUntil;
    this.survey = survey;
  }

  /** Tells whether a cell is blank, or holds a word or a code such as 99999999 for no date. */
  public static boolean isMissing(String text) {
    boolean ordinary = !text.isEmpty() && text.charAt(0) >= '1' && text.charAt(0) <= '8';
    return !ordinary && (NO_DATE.matcher(text).matches() || Markers.isUnknown(Words.fold(text)));
  }

  private <T> Optional<T> first(Function<String, Optional<T>> question) {
    List<T> answers = new ArrayList<>();
    survey.accept(text -> isMissing(text) || !question.apply(text).map(answers::add).orElse(false));
    return answers.stream().findFirst();
  }

  public Moment read(String text) {
    if (isMissing(text)) {
      throw BadValue.invalid("is missing");
    }
    try {
      if (text.length() == 10 && text.charAt(4) == '-' && text.charAt(7) == '-') {
        int year = digits(text, 0, 4);
        int month = digits(text, 5, 7);
        int day = digits(text, 8, 10);
        if (year > 0 && month > 0 && month <= 12 && day > 0 && day <= 31) {
          YearLabels.requireInRange(year);
          return Day.exactly(LocalDate.of(year, month, day));
        }
      }
      double plain = numbers.plain(text);
      return Double.isNaN(plain) ? spelledOut(text) : ofNumber(plain);
    } catch (DateTimeException e) {
      throw BadValue.invalid("is a day that no calendar has");
    }
  }

  private Moment spelledOut(String text) {
    if (text.length() > LONGEST_DATE) {
      throw notADate();
    }
    String plain = isDigitsAndSigns(text) ? text : withoutTime(text);
    List<String> parts = parts(plain);
    boolean mayBeNumber =
        parts.size() < 3
            || parts.get(1).length() == 3
            || (!isDigitsAndSigns(text) && EXPONENT.matcher(plain).matches());
    if (mayBeNumber && !isMonthAndYear(parts) && NumberParser.readings(plain) != Readings.NONE) {
      return ofNumber(numbers.number(plain));
    }
    return switch (parts.size()) {
      case 1 -> day(parts.get(0), "00", "00");
      case 2 ->
          parts.get(0).length() == 4 && Words.hasDigit(parts.get(0))
              ? day(parts.get(0), parts.get(1), "00")
              : day(parts.get(1), parts.get(0), "00");
      case 3 -> ofThreeParts(parts.get(0), parts.get(1), parts.get(2), plain.indexOf('.') > 0);
      default -> throw notADate();
    };
  }

  private static boolean isMonthAndYear(List<String> parts) {
    return parts.size() == 2 && parts.get(0).length() <= 2 && parts.get(1).length() == 4;
  }

  private Day ofThreeParts(String first, String second, String third, boolean dotted) {
    if (first.length() == 4 && Words.hasDigit(first)) {
      return day(first, second, third);
    }
    if (Character.isLetter(first.charAt(0)) && Months.number(first) > 0) {
      return day(third, first, second);
    }
    if (Character.isLetter(second.charAt(0)) && Months.number(second) > 0) {
      return day(third, second, first);
    }
    if (!isNumberOrUnknown(first) || !isNumberOrUnknown(second)) {
      throw notADate();
    }
    if (style == null && !first.equals(second)) {
      style = first(DateParser::styleOf).orElse(dotted ? DateStyle.DAY_FIRST : null);
      if (style == null) {
        throw BadValue.ambiguous(
            "may have the day or the month first, and no other date in the file"
                + " tells which; give --dates day-first or --dates month-first");
      }
    }
    boolean monthFirst = style == DateStyle.MONTH_FIRST;
    String month = monthFirst ? first : second;
    String day = monthFirst ? second : first;
    if (isDayOnly(month) && !isDayOnly(day)) {
      throw BadValue.ambiguous(
          "has day and month the other way round from the file's other dates, or from --dates");
    }
    return day(third, month, day);
  }

  private static Optional<DateStyle> styleOf(String text) {
    List<String> parts = parts(withoutTime(text));
    if (parts.size() != 3 || isDayOnly(parts.get(0)) == isDayOnly(parts.get(1))) {
      return Optional.empty();
    }
    return Optional.of(isDayOnly(parts.get(0)) ? DateStyle.DAY_FIRST : DateStyle.MONTH_FIRST)
        .filter(found -> parts.subList(0, 2).stream().allMatch(part -> part.matches("\\d\\d?")));
  }

  private static boolean isNumberOrUnknown(String part) {
    return (part.length() <= 2 && Words.hasDigit(part)) || UNKNOWN_PARTS.contains(part);
  }

  private static boolean isDayOnly(String part) {
    int number = part.length() == 2 ? digits(part, 0, 2) : -1;
    return number > 12 && number <= 31;
  }

  private Moment ofNumber(double number) {
    boolean whole = number == Math.rint(number);
    if (style == DateStyle.SERIAL && Math.abs(number) < 100_000) {
      return Day.exactly(Workbook.serialDate((long) Math.floor(number), false));
    }
    if (whole && number >= 100_000 && number < 100_000_000) {
      // YYYYMMDD or YYYYMM, in which 99 stands for what is unknown.
      String digits = (long) number + "00";
      if (digits.length() % 2 == 0) {
        return day(digits.substring(0, 4), digits.substring(4, 6), digits.substring(6, 8));
      }
    }
    if (number >= 10_000 && number < 80_000) {
      throw BadValue.ambiguous(
          "is a count of days, not a date; if a spreadsheet counted them, give --dates serial");
    }
    YearLabels.requireInRange(number);
    return whole && hasCalendarDates() ? Day.inYear((int) number) : new Moment.Decimal(number);
  }

  /** A year alone is a partial date among dates, and 1 January among decimal years. */
  private boolean hasCalendarDates() {
    if (hasCalendarDates == null) {
      hasCalendarDates = first(DateParser::isCalendarDate).orElse(false);
    }
    return hasCalendarDates;
  }

  private static Optional<Boolean> isCalendarDate(String text) {
    if (text.length() <= 4 || !Words.hasDigit(text) || text.matches("\\d{4}[.,]0+")) {
      return Optional.empty();
    }
    return Optional.of(
        !EXPONENT.matcher(text).matches() && !text.matches("\\d[,. ]?\\d{3}([.,]\\d+)?"));
  }

  private Day day(String yearText, String monthText, String dayText) {
    int written = number(yearText);
    boolean shortYear = yearText.length() == 2;
    int year = shortYear ? withCentury(written) : written;
    YearLabels.requireInRange(year);
    Day day = day(year, monthText, dayText);
    return shortYear ? new Day(day.date(), day.earliest(), day.latest(), true) : day;
  }

  private static Day day(int year, String monthText, String dayText) {
    if (UNKNOWN_PARTS.contains(monthText)) {
      return Day.inYear(year);
    }
    int month = Words.hasDigit(monthText) ? number(monthText) : Months.number(monthText);
    return UNKNOWN_PARTS.contains(dayText)
        ? Day.inMonth(year, month)
        : Day.exactly(LocalDate.of(year, month, number(dayText)));
  }

  private int withCentury(int twoDigits) {
    if (shortYearsUntil == null) {
      throw BadValue.ambiguous(
          "has a year of two digits; give the latest year that the file can hold with"
              + " --short-years-until");
    }
    return YearLabels.expand(twoDigits, shortYearsUntil);
  }

  private static boolean isDigitsAndSigns(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '-' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  private static String withoutTime(String text) {
    return ORDINAL.matcher(TIME_OF_DAY.matcher(Words.fold(text)).replaceFirst("")).replaceAll("");
  }

  /** Cuts a text into its runs of digits and its runs of letters. */
  private static List<String> parts(String text) {
    List<String> parts = new ArrayList<>(3);
    int from = 0;
    for (int i = 1; i <= text.length(); i++) {
      int kind = kind(text.charAt(from));
      if (i == text.length() || kind(text.charAt(i)) != kind) {
        if (kind != 0) {
          parts.add(text.substring(from, i));
        }
        from = i;
      }
    }
    return parts;
  }

  private static int kind(char sign) {
    if (sign >= '0' && sign <= '9') {
      return 1;
    }
    return "-/., 年月日".indexOf(sign) >= 0 ? 0 : 2;
  }

  private static int number(String part) {
    int number = part.length() > 4 ? -1 : digits(part, 0, part.length());
    if (number < 0) {
      throw notADate();
    }
    return number;
  }

  private static int digits(String text, int from, int to) {
    int number = 0;
    for (int i = from; i < to; i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      number = number * 10 + digit;
    }
    return number;
  }

  private static BadValue notADate() {
    return BadValue.invalid("is not a date or a decimal year");
  }
}
