package org.cohortwatch.estimator.internal.step;

import java.util.List;
import java.util.function.Supplier;
import org.cohortwatch.estimator.internal.watch.AlertStatement;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.jspecify.annotations.Nullable;

/**
 * The provisional signals in the years that are still open.
 *
 * @param cases the open years' total when they were last looked for
 * @param personYears the same for their person-years
 */
public record OpenYears(double cases, double personYears, List<AlertStatement> signals) {

  public static final OpenYears NONE = new OpenYears(0, 0, List.of());

  /** A look costs as much as a refit, and person-years that move by less cannot change it. */
  private static final double WORTH_A_LOOK = 0.01;

  public OpenYears {
    signals = List.copyOf(signals);
  }

  /** Looks again if the cases have moved by half a standard error, or the person-years. */
  OpenYears after(Table table, @Nullable Integer closed, Supplier<List<AlertStatement>> look) {
    double[] open = new double[2];
    for (Row row : table.usableRows()) {
      Span period = row.block().extent(Dimension.PERIOD);
      if (closed == null || period == null || period.to() > closed + 1) {
        open[0] += row.cases();
        open[1] += row.personYears();
      }
    }
    boolean moved =
        Math.abs(open[0] - cases) > Math.sqrt(cases) / 2
            || Math.abs(open[1] - personYears) > WORTH_A_LOOK * personYears;
    return moved ? new OpenYears(open[0], open[1], look.get()) : this;
  }
}
