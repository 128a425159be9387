package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.Conventions;
import org.cohortwatch.internal.files.settings.RowSelection;
import org.cohortwatch.internal.files.tally.Account;
import org.cohortwatch.internal.files.tally.Column;
import org.cohortwatch.internal.files.tally.RejectedRows;
import org.jspecify.annotations.Nullable;

/** What the files of one run share. */
public final class ReadingContext {

  private final Conventions conventions;
  private final RowSelection selection;
  private final @Nullable RejectedRows rejects;
  private final Map<String, Column> columns = new HashMap<>();
  private final List<Account> accounts = new ArrayList<>();
  private final DeclaredLabels labels;
  private final Set<String> headers = new HashSet<>();
  private final Set<String> labelHeaders = new HashSet<>();

  public ReadingContext(
      Conventions conventions, RowSelection selection, @Nullable RejectedRows rejects) {
    this.conventions = conventions;
    this.selection = selection;
    this.rejects = rejects;
    labels = new DeclaredLabels(conventions.labels());
  }

  public Conventions conventions() {
    return conventions;
  }

  RowSelection selection() {
    return selection;
  }

  /** Returns the column with a header, which is the same in every file. */
  Column column(String header) {
    return columns.computeIfAbsent(ColumnKind.keyOf(header), key -> new Column(header));
  }

  /** Returns a column for a file that may already have one of that name, such as sex and gender. */
  Column column(String header, List<Column> taken) {
    Column column = column(header);
    return taken.contains(column) ? column(header + " " + (taken.size() + 1), taken) : column;
  }

  DeclaredLabels labels() {
    return labels;
  }

  Account openAccount(String name) {
    Account account = new Account(name, rejects);
    accounts.add(account);
    return account;
  }

  /** Returns the accounts of all files, and a warning of any {@code --label} that did nothing. */
  public List<String> accountLines() {
    List<String> lines = new ArrayList<>();
    accounts.forEach(account -> lines.addAll(account.lines()));
    if (!labels.unused().isEmpty()) {
      lines.add("Warning: no file has what --label names: " + Words.some(labels.unused(), 5) + ".");
    }
    return lines;
  }

  void sawHeader(String header) {
    headers.add(ColumnKind.keyOf(header));
  }

  void sawLabels(String header) {
    labelHeaders.add(ColumnKind.keyOf(header));
  }

  /** Returns the labels that {@code --where} keeps in a column; none if it does not name it. */
  Set<String> keptLabels(String header) {
    return selection.where().entrySet().stream()
        .filter(where -> ColumnKind.keyOf(where.getKey()).equals(ColumnKind.keyOf(header)))
        .flatMap(where -> where.getValue().stream())
        .map(value -> column(header).labelOf(value))
        .collect(Collectors.toSet());
  }

  /** Refuses an option that names a column which no file has: it would silently do nothing. */
  public void requireNamedColumns() {
    conventions.columns().values().forEach(names -> require("--column", names, headers, "column"));
    require("--where", selection.where().keySet(), headers, "column");
    List<String> by = selection.by();
    require("--by", by == null ? List.of() : by, labelHeaders, "column of labels");
  }

  private static void require(
      String option, Collection<String> names, Set<String> seen, String what) {
    for (String name : names) {
      if (!seen.contains(ColumnKind.keyOf(name))) {
        throw new BadInput(option + ": no file has a " + what + " named " + Words.quote(name));
      }
    }
  }
}
