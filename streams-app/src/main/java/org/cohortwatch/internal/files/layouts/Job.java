package org.cohortwatch.internal.files.layouts;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.labels.Topic;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.labels.YearLabels;
import org.cohortwatch.internal.files.settings.Conventions;
import org.cohortwatch.internal.files.settings.Selection;
import org.cohortwatch.internal.files.tally.Account;
import org.cohortwatch.internal.files.tally.Columns;
import org.cohortwatch.internal.files.tally.Rejects;
import org.jspecify.annotations.Nullable;

/** What the files of one run share. */
public final class Job {

  private final Conventions conventions;
  private final Selection selection;
  private final @Nullable Rejects rejects;
  private final Columns columns = new Columns();
  private final DeclaredLabels labels;
  private boolean hasPopulation;
  private final Set<String> headers = new HashSet<>();
  private final Set<String> labelHeaders = new HashSet<>();

  public Job(Conventions conventions, Selection selection, @Nullable Rejects rejects) {
    this.conventions = conventions;
    this.selection = selection;
    this.rejects = rejects;
    labels = new DeclaredLabels(conventions.labels());
  }

  Conventions conventions() {
    return conventions;
  }

  Selection selection() {
    return selection;
  }

  Columns columns() {
    return columns;
  }

  DeclaredLabels labels() {
    return labels;
  }

  /** Returns the texts of {@code --label} that no file has had. */
  public Set<String> unusedLabels() {
    return labels.unused();
  }

  void sawPopulation() {
    hasPopulation = true;
  }

  boolean hasPopulation() {
    return hasPopulation;
  }

  Account account(String name) {
    return new Account(name, rejects);
  }

  int shortPeriodsUntil() {
    Integer stated = conventions.shortYearsUntil();
    return stated != null ? stated : YearLabels.DEFAULT_SHORT_YEARS_UNTIL;
  }

  void sawHeader(String header) {
    headers.add(Topic.keyOf(header));
  }

  void sawLabels(String header) {
    sawHeader(header);
    labelHeaders.add(Topic.keyOf(header));
  }

  /** Returns the labels that {@code --where} keeps in a column; none if it does not name it. */
  Set<String> keptLabels(String header) {
    return selection.where().entrySet().stream()
        .filter(where -> Topic.keyOf(where.getKey()).equals(Topic.keyOf(header)))
        .flatMap(where -> where.getValue().stream())
        .map(value -> columns.named(header).labelOf(value))
        .collect(Collectors.toSet());
  }

  /** Refuses an option that names a column which no file has: it would silently do nothing. */
  public void requireNamedColumns() {
    conventions.columns().values().forEach(names -> require("--column", names, headers, "column"));
    require("--where", List.copyOf(selection.where().keySet()), headers, "column");
    List<String> by = selection.by();
    require("--by", by == null ? List.of() : by, labelHeaders, "column of labels");
  }

  private static void require(String option, List<String> names, Set<String> seen, String what) {
    for (String name : names) {
      if (!seen.contains(Topic.keyOf(name))) {
        throw new BadInput(option + ": no file has a " + what + " named " + Words.quote(name));
      }
    }
  }
}
