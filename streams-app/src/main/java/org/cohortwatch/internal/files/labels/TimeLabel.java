package org.cohortwatch.internal.files.labels;

import java.util.function.Function;

/**
 * An age, a period or a cohort as one cell gives it. Where a number or a range ends depends on the
 * other labels of its column.
 *
 * @param form how the label is written
 * @param from its first number
 * @param to its last number, which is infinite for an open age group
 * @param unfinished whether the label calls the year provisional or partial
 */
public record TimeLabel(Form form, double from, double to, boolean unfinished) {

  public static final TimeLabel BLANK = of(Form.BLANK, 0, 0);
  public static final TimeLabel TOTAL = of(Form.TOTAL, 0, 0);
  public static final TimeLabel UNKNOWN = of(Form.UNKNOWN, 0, 0);

  /** Stands for a time scale that the row does not give. */
  public static final TimeLabel ABSENT = of(Form.ABSENT, 0, 0);

  /** The ways of writing a label. */
  public enum Form {
    /** 50, which may start a group of any width. */
    NUMBER,
    /** 50-54, which usually includes its last year. */
    RANGE,
    /** [50, 55), under 1 or 85+, which leave no doubt. */
    EXACT,
    BLANK,
    TOTAL,
    UNKNOWN,
    ABSENT
  }

  public static TimeLabel of(Form form, double from, double to) {
    return new TimeLabel(form, from, to, false);
  }

  /** Tells whether a text is an age or an age group. */
  public static boolean isAge(String text) {
    return tried(text, label -> AgeLabels.read(label, true)).hasNumbers();
  }

  /** Tells whether a text is a year or a range of years. */
  public static boolean isYear(String text) {
    return tried(text, label -> YearLabels.read(label, YearLabels.DEFAULT_SHORT_YEARS_UNTIL))
        .hasNumbers();
  }

  private static TimeLabel tried(String text, Function<String, TimeLabel> reader) {
    try {
      return reader.apply(text);
    } catch (BadValue notOne) {
      return ABSENT;
    }
  }

  /** Reads what ages and years have in common. The parser gets the folded texts that are left. */
  static TimeLabel read(String text, Function<String, TimeLabel> parser) {
    if (text.length() > 100) {
      throw BadValue.invalid("is too long for an age or a year");
    }
    String folded = Words.fold(text);
    if (folded.isEmpty() || Markers.isTotal(folded) || Markers.isUnknown(folded)) {
      return folded.isEmpty() ? BLANK : Markers.isTotal(folded) ? TOTAL : UNKNOWN;
    }
    TimeLabel label = parser.apply(folded);
    if (label.to < label.from || (label.form == Form.EXACT && label.to == label.from)) {
      throw BadValue.invalid("ends before it starts");
    }
    return label;
  }

  public boolean hasNumbers() {
    return form == Form.NUMBER || form == Form.RANGE || form == Form.EXACT;
  }
}
