package org.cohortwatch.internal.files.strata;

import java.util.List;
import java.util.StringJoiner;
import org.cohortwatch.internal.files.tally.Column;
import org.jspecify.annotations.Nullable;

/**
 * Names strata by their labels, so that the same data gets the same name in every release.
 *
 * @param prefix the user's name for the data, if any
 */
public record StratumNaming(@Nullable String prefix) {

  /** The name of a stratum that has neither labels nor a prefix. */
  public static final String UNNAMED = "all";

  public String name(List<Column> columns, List<String> labels) {
    StringJoiner name = new StringJoiner(", ").setEmptyValue(UNNAMED);
    if (prefix != null) {
      name.add(prefix);
    }
    for (int i = 0; i < columns.size(); i++) {
      String label = columns.get(i).show(labels.get(i));
      if (!label.isEmpty() && !(prefix != null && label.equals(UNNAMED))) {
        name.add(label);
      }
    }
    return name.toString();
  }
}
