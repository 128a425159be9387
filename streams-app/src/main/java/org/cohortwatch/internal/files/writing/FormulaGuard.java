package org.cohortwatch.internal.files.writing;

import java.util.regex.Pattern;

/**
 * Keeps text from being run as a formula by a spreadsheet, by putting an apostrophe before it. Text
 * that already looks guarded gets one more, so that {@link #restore} undoes {@link #protect}.
 */
public final class FormulaGuard {

  private static final Pattern RISKY = Pattern.compile("[' ]*[-=+@\t\r\n＝＋－＠]");

  private FormulaGuard() {}

  public static String protect(String text) {
    return RISKY.matcher(text).lookingAt() ? "'" + text : text;
  }

  public static String restore(String text) {
    return text.startsWith("'") && RISKY.matcher(text).lookingAt() ? text.substring(1) : text;
  }
}
