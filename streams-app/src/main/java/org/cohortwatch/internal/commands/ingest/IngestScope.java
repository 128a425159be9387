package org.cohortwatch.internal.commands.ingest;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * What an ingest speaks for: in each of its strata, the cases, the person-years or both, from the
 * first year to the last that the files give them for. Nothing outside it is withdrawn.
 */
final class IngestScope {

  static final Span ALL_YEARS = new Span(0, 10_000);

  private final Map<String, Span> cases = new HashMap<>();
  private final Map<String, Span> personYears = new HashMap<>();

  private final SortedMap<String, StratumDifference> differences = new TreeMap<>();

  void add(StratumDifference difference, @Nullable Span caseYears, @Nullable Span exposureYears) {
    String stratum = difference.stratum();
    differences.put(stratum, difference);
    if (caseYears != null) {
      cases.put(stratum, caseYears);
    }
    if (exposureYears != null) {
      personYears.put(stratum, exposureYears);
    }
  }

  /** Returns the strata, sorted. */
  Set<String> strata() {
    return differences.keySet();
  }

  StratumDifference difference(String stratum) {
    return Objects.requireNonNull(differences.get(stratum));
  }

  /** Returns a line for each stratum, once what the monitor holds has been compared. */
  List<String> differences() {
    return differences.values().stream().map(StratumDifference::toString).toList();
  }

  /** Returns the years for which the ingest gives a stratum's cases or person-years, if any. */
  @Nullable Span years(String stratum, boolean ofCases) {
    return (ofCases ? cases : personYears).get(stratum);
  }

  boolean touches(String stratum, boolean ofCases, double from, double to) {
    Span years = years(stratum, ofCases);
    return years != null && from < years.to() && years.from() < to;
  }
}
