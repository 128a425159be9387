package org.cohortwatch.internal.files.tally;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Limits;
import org.cohortwatch.internal.files.labels.Words;
import org.jspecify.annotations.Nullable;

/** What one file was taken for, and what became of each of its rows. */
public final class Account {

  private static final int MOST_NAMED = 50;

  private final String name;
  private final @Nullable RejectedRows rejects;
  private final Map<String, Sum> leftOut = new TreeMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<String, Set<String>> labels = new HashMap<>();
  private final Set<String> unusedColumns = new LinkedHashSet<>();
  private Sum used = new Sum();
  private String takenFor = "";
  private String unit = "row";
  private @Nullable String firstProblem;
  private boolean repeating;

  /** Opens an account. Without a file for rejects, the first bad row ends the reading. */
  public Account(String name, @Nullable RejectedRows rejects) {
    this.name = name;
    this.rejects = rejects;
  }

  public String name() {
    return name;
  }

  public void takenFor(String layout) {
    takenFor = layout;
  }

  /** Counts cells instead of rows, for layouts that have several in a row. */
  public void countCells() {
    unit = "cell";
  }

  /** Names a label whose rows are left out for a reason. */
  public void name(String reason, String label) {
    labels.computeIfAbsent(reason, key -> new TreeSet<>()).add(label.strip());
  }

  public void useColumn(String header) {
    unusedColumns.remove(header);
  }

  public void leaveOutColumn(String header) {
    unusedColumns.add(header);
  }

  public void note(String sentence) {
    notes.add(sentence);
  }

  /** Books rows that went into the result; cases are NaN where they are not known. */
  void use(long rows, double cases) {
    used.add(unit, rows, cases);
  }

  public void leaveOut(String reason, double cases) {
    leaveOut(reason, 1, cases);
  }

  void leaveOut(String reason, long count, double cases) {
    leftOut.computeIfAbsent(reason, key -> new Sum()).add(unit, count, cases);
  }

  /** Books a whole row of the file, even where cells are counted. */
  public void leaveOutLine(String reason) {
    leftOut.computeIfAbsent(reason, key -> new Sum()).add("row", 1, Double.NaN);
  }

  /** Refuses the file for a bad row, or saves the row if such rows are to be skipped. */
  public void reject(long line, String problem, String advice, List<String> cells, double cases) {
    if (rejects == null) {
      throw refusal(line, problem + (problem.contains(" --") ? "" : "; correct it" + advice));
    }
    if (!repeating) {
      rejects.save(name, line, problem, cells);
    }
    if (firstProblem == null) {
      firstProblem = "line " + line + ", " + problem;
      note("The first invalid row is " + firstProblem + ".");
    }
    leftOut
        .computeIfAbsent("invalid, saved in " + rejects.file(), key -> new Sum())
        .add("row", 1, cases);
  }

  public BadInput refusal(long line, String problem) {
    return new BadInput(name + ", line " + line + ", " + problem);
  }

  public BadInput refusal(String problem) {
    return new BadInput(name + ": " + problem);
  }

  /** Forgets the sums before another pass over the file, which saves no row a second time. */
  void startAgain() {
    repeating = true;
    leftOut.clear();
    used = new Sum();
  }

  /** Refuses a file of which nothing is left. */
  void requireRows() {
    if (used.count == 0) {
      String reasons =
          leftOut.isEmpty() ? "" : " is left; left out: " + String.join("; ", leftOut.keySet());
      throw refusal(
          "no row of data" + reasons + (firstProblem == null ? "" : " (" + firstProblem + ")"));
    }
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(name + ": " + takenFor);
    if (used.count > 0) {
      lines.add("  Used: " + used);
    }
    for (var sum : leftOut.entrySet()) {
      String named = Words.some(labels.getOrDefault(sum.getKey(), Set.of()), MOST_NAMED);
      String reason = sum.getKey() + (named.isEmpty() ? "" : " (" + named + ")");
      lines.add("  Left out: " + sum.getValue() + ": " + reason);
    }
    if (!unusedColumns.isEmpty()) {
      lines.add("  Columns not used: " + Words.some(unusedColumns, Limits.COLUMNS) + ".");
    }
    notes.forEach(note -> lines.add("  " + note));
    return lines;
  }

  /** Writes an amount for people: 1,234.5. */
  public static String amount(double amount) {
    return new DecimalFormat("#,##0.##", DecimalFormatSymbols.getInstance(Locale.ROOT))
        .format(amount);
  }

  private static final class Sum {

    private String unit = "";
    private long count;
    private double cases = Double.NaN;

    void add(String what, long rows, double more) {
      unit = what;
      count += rows;
      cases = Double.isNaN(cases) ? more : cases + (Double.isNaN(more) ? 0 : more);
    }

    @Override
    public String toString() {
      return Words.count(count, unit, unit + "s")
          + (Double.isNaN(cases)
              ? ""
              : " with " + amount(cases) + (cases == 1 ? " case" : " cases"));
    }
  }
}
