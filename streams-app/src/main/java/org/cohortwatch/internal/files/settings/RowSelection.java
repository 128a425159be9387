package org.cohortwatch.internal.files.settings;

import java.util.List;
import java.util.Map;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.jspecify.annotations.Nullable;

/**
 * Which rows to keep, and what strata to make of them.
 *
 * @param stratum the name of the only stratum, or the first part of each name
 * @param by the headers that make strata; null leaves the choice to the reader
 * @param where the labels, by header, of the rows to keep
 * @param ages the ages to keep
 * @param completeThrough the last complete year, instead of the one that the files show
 */
public record RowSelection(
    @Nullable String stratum,
    @Nullable List<String> by,
    Map<String, List<String>> where,
    @Nullable Span ages,
    @Nullable Integer completeThrough) {

  /** Tells whether {@code --by} names the column that has a {@linkplain ColumnKind#keyOf key}. */
  public boolean names(String columnKey) {
    return by != null && by.stream().map(ColumnKind::keyOf).anyMatch(columnKey::equals);
  }
}
