package org.cohortwatch.internal.files.tally;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * The checked content of one file or sheet.
 *
 * @param columns the columns that tell its groups apart
 * @param groups the rows of each combination of labels
 * @param givesCases whether it has cases, be they all suppressed
 * @param givesPersonYears whether it has person-years
 * @param listedYears the years that a file of people covers; null for a table
 * @param completeThrough the year after which it is provisional or partial, if there is one
 */
public record CheckedTable(
    Account account,
    List<Column> columns,
    Map<List<String>, List<Row>> groups,
    boolean givesCases,
    boolean givesPersonYears,
    @Nullable Span listedYears,
    int completeThrough) {

  public CheckedTable regrouped(List<Column> fewer, Map<List<String>, List<Row>> rows) {
    return new CheckedTable(
        account, fewer, rows, givesCases, givesPersonYears, listedYears, completeThrough);
  }

  public boolean isPopulation() {
    return givesPersonYears && !givesCases;
  }

  public Set<String> labels(Column column) {
    int index = columns.indexOf(column);
    return groups.keySet().stream().map(labels -> labels.get(index)).collect(Collectors.toSet());
  }

  public boolean isConstant(Column column) {
    return labels(column).size() == 1;
  }
}
