package org.cohortwatch.harness.rig;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Prints results: rows of Markdown tables, and one JSON object. */
public final class Figures {

  private final StringJoiner json = new StringJoiner(", ", "{", "}");

  /** Returns a number to three significant digits, or to whole units if it has more. */
  public static String round(double value) {
    if (!Double.isFinite(value) || Math.abs(value) >= 1000) {
      return Double.isFinite(value) ? Long.toString(Math.round(value)) : "null";
    }
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  public static void header(String... names) {
    System.out.println();
    row((Object[]) names);
    System.out.println("|---".repeat(names.length) + "|");
  }

  public static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double number ? round(number) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  public Figures add(String key, double value) {
    json.add("\"" + key + "\": " + round(value));
    return this;
  }

  public Figures add(String key, long count) {
    json.add("\"" + key + "\": " + count);
    return this;
  }

  public void print() {
    System.out.println();
    System.out.println(json);
  }
}
