package org.cohortwatch.internal.files.strata;

import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;

/** One stratum as the files give it, before cases and person-years are paired. */
public record StratumInput(StratumAmounts cases, StratumAmounts personYears) {

  StratumInput() {
    this(
        new StratumAmounts("cases", Row::cases),
        new StratumAmounts("person-years", Row::personYears));
  }

  public Table table() {
    Table.Builder table = Table.builder();
    cases.forEach(table::addCases);
    personYears.forEach(table::addPersonYears);
    Span years = cases.years();
    if (cases.isListed() && years != null) {
      table.completeFrom((int) years.from()).completeThrough((int) years.to() - 1);
    }
    return table.build();
  }
}
