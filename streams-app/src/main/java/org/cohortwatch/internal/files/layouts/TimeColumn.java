package org.cohortwatch.internal.files.layouts;

import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.internal.files.labels.AgeLabels;
import org.cohortwatch.internal.files.labels.BadValue;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.NumberParser;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.TimeLabel.Form;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.labels.YearLabels;
import org.cohortwatch.internal.files.tally.RawTable;

/** Reads one time scale of a table: from a column of labels, from two of bounds, or from none. */
final class TimeColumn {

  /** The roles of a scale's column of labels, and of its two bounds. */
  private record Roles(Role label, Role from, Role to) {

    static Roles of(Dimension dimension) {
      return switch (dimension) {
        case AGE -> new Roles(Role.AGE, Role.AGE_FROM, Role.AGE_TO);
        case PERIOD -> new Roles(Role.PERIOD, Role.PERIOD_FROM, Role.PERIOD_TO);
        case COHORT -> new Roles(Role.COHORT, Role.COHORT_FROM, Role.COHORT_TO);
      };
    }
  }

  private final DataRows data;
  private final Dimension dimension;
  private final int start;
  private final int end;
  private final boolean halfOpen;
  private final Map<String, TimeLabel> known = new HashMap<>();
  private boolean saysYears;

  /** A column is -1 if the table has none. */
  TimeColumn(DataRows data, Dimension dimension, int start, int end) {
    this.data = data;
    this.dimension = dimension;
    this.start = start;
    this.end = end;
    halfOpen = Words.squeeze(data.header().name(end)).endsWith("to");
    // CDC WONDER's code for "< 1 year" is 1.
    if (dimension == Dimension.AGE
        && Words.squeeze(data.header().name(start)).matches(".*groups?code")) {
      known.put("1", TimeLabel.of(Form.EXACT, 0, 1));
    }
  }

  static boolean isIn(Header header, Dimension dimension) {
    return header.has(Roles.of(dimension).label()) || header.has(Roles.of(dimension).from());
  }

  /** Counts the time scales that a header has. */
  static long count(Header header) {
    return Stream.of(Dimension.values()).filter(dimension -> isIn(header, dimension)).count();
  }

  /** Takes the columns of a time scale from the header. */
  static TimeColumn take(DataRows data, Dimension dimension) {
    Header header = data.header();
    Roles roles = Roles.of(dimension);
    if (!header.isStated(roles.label()) && header.has(roles.from()) && header.has(roles.to())) {
      return new TimeColumn(data, dimension, header.take(roles.from()), header.take(roles.to()));
    }
    Role role = header.has(roles.label()) ? roles.label() : roles.from();
    return new TimeColumn(data, dimension, header.take(role), -1);
  }

  /** Returns the columns that hold bounds, which are numbers like any other. */
  List<Integer> bounds() {
    return end < 0 ? List.of() : List.of(start, end);
  }

  /** After the reading, tells the table where the labels come from, unless they are exact. */
  void describeTo(RawTable rawTable) {
    if (start >= 0 && !halfOpen) {
      boolean inYears = dimension == Dimension.AGE && (saysYears || titleSaysYears());
      rawTable.header(dimension, data.header().name(start) + (inYears ? " years" : ""));
    }
  }

  /** A unit may say that ages are years, and so may a title: "single ages", or "aged 1-14". */
  private boolean titleSaysYears() {
    Header header = data.header();
    IntSummaryStatistics ages =
        known.values().stream()
            .filter(TimeLabel::hasNumbers)
            .mapToInt(age -> (int) age.from())
            .summaryStatistics();
    String range = ages.getMin() + " (to )?" + ages.getMax();
    Pattern years =
        Pattern.compile(
            "\\b(single (years? (of )?)?ages?|age[ds]? " + range + "|" + range + " years)\\b");
    return Words.ofHeader(header.nameAndUnit(start)).endsWith("years")
        || years.matcher(Words.ofHeader(header.titles() + " " + header.sheet().title())).find();
  }

  /** Reads the current row. */
  TimeLabel read(NumberParser numbers) {
    if (start < 0) {
      return TimeLabel.ABSENT;
    }
    String text = end < 0 ? data.cell(start) : data.cell(start) + '\n' + data.cell(end);
    TimeLabel label = known.get(text);
    if (label == null) {
      label = end < 0 ? parse(text) : between(numbers);
      // No code has a unit or decimals.
      saysYears |= label.form() == Form.NUMBER && (Words.hasLetter(text) || label.from() % 1 != 0);
      if (label.form() == Form.TOTAL || label.form() == Form.UNKNOWN) {
        String unknown = Roles.of(dimension).label() + " unknown";
        data.account().name(label.form() == Form.TOTAL ? "totals" : unknown, text);
      }
      known.put(text, label);
    }
    return label;
  }

  private TimeLabel parse(String text) {
    if (dimension == Dimension.AGE) {
      return AgeLabels.read(text, data.context().conventions().repairAges());
    }
    Integer stated = data.context().conventions().shortYearsUntil();
    int until = stated != null ? stated : YearLabels.DEFAULT_SHORT_YEARS_UNTIL;
    TimeLabel label = YearLabels.read(text, until);
    if (label.hasNumbers() && YearLabels.lacksCentury(text)) {
      String note =
          "Years of two digits are taken for %d to %d; --short-years-until says otherwise.";
      data.account().note(note.formatted(until - 99, until));
    }
    return label;
  }

  private TimeLabel between(NumberParser numbers) {
    String first = Words.fold(data.cell(start));
    if (Markers.isTotal(first)) {
      return TimeLabel.TOTAL;
    }
    if (isEmpty(first)) {
      if (!isEmpty(Words.fold(data.cell(end)))) {
        throw BadValue.invalid("is an end without a start");
      }
      return TimeLabel.ABSENT;
    }
    double from = bound(numbers, start);
    String last = Words.fold(data.cell(end));
    if (isEmpty(last) || last.matches("\\+?inf(inity)?")) {
      if (dimension != Dimension.AGE) {
        throw BadValue.invalid("the end is missing, and only ages can be open");
      }
      return TimeLabel.of(Form.EXACT, from, Double.POSITIVE_INFINITY);
    }
    double to = bound(numbers, end);
    if (to < from || (halfOpen && to == from)) {
      throw BadValue.invalid(
          "is not above the start; an interval runs up to, not through, its end");
    }
    return TimeLabel.of(halfOpen ? Form.EXACT : Form.RANGE, from, to);
  }

  private double bound(NumberParser numbers, int column) {
    double bound = numbers.number(data.cell(column));
    if (Math.abs(bound) > 1e9 || (dimension == Dimension.AGE && bound < 0)) {
      throw BadValue.invalid("is out of range");
    }
    return bound;
  }

  private static boolean isEmpty(String folded) {
    return folded.isEmpty() || Markers.isUnknown(folded);
  }
}
