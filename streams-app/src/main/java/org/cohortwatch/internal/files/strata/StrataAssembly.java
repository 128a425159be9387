package org.cohortwatch.internal.files.strata;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.internal.files.decoding.Limits;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.RowSelection;
import org.cohortwatch.internal.files.tally.CheckedTable;
import org.cohortwatch.internal.files.tally.Column;

/**
 * Puts the files of a run together. A file of cases alone is joined to a file of population alone
 * on the columns that they share: a population by sex serves each site of that sex.
 */
public final class StrataAssembly {

  private static final Pattern OF_ONE_SEX =
      Pattern.compile(".*\\b(prostat|testi[cs]|penis|cervi[cx]|ovar|uter[iu]|vulva|vagina).*");

  private static final String NOT_BY_SEX =
      "Warning: it is not given by sex, and serves cases of one sex. If it counts both sexes, their rates are about half of what they should be.";

  private final RowSelection selection;
  private final StratumNaming naming;
  private final SortedMap<String, StratumInput> strata = new TreeMap<>();

  private StrataAssembly(RowSelection selection) {
    this.selection = selection;
    this.naming = new StratumNaming(selection.stratum());
  }

  public static SortedMap<String, StratumInput> of(
      List<CheckedTable> parts, RowSelection selection, boolean missingIsZero) {
    StrataAssembly assembly = new StrataAssembly(selection);
    List<CheckedTable> counts = new ArrayList<>();
    List<CheckedTable> populations = new ArrayList<>();
    for (CheckedTable file : parts) {
      CheckedTable part = Pooling.keeping(file, assembly::makesStrata);
      if (part.givesCases() && part.givesPersonYears()) {
        assembly.add(part);
      } else {
        (part.givesCases() ? counts : populations).add(part);
      }
    }
    if (counts.isEmpty() || populations.isEmpty() || joinsByName(counts, populations)) {
      counts.forEach(assembly::add);
      populations.forEach(assembly::add);
    } else {
      assembly.join(counts, populations);
    }
    assembly.strata.forEach(
        (name, stratum) -> {
          stratum.cases().check(name);
          stratum.personYears().check(name);
          stratum.cases().findGaps(stratum.personYears(), missingIsZero);
        });
    return assembly.strata;
  }

  private boolean makesStrata(Column column) {
    return selection.by() == null
        ? column.kind() != ColumnKind.SEASON
        : selection.names(column.key());
  }

  /** Names in a column {@code stratum} can only be matched with the names of the other side. */
  private static boolean joinsByName(List<CheckedTable> counts, List<CheckedTable> populations) {
    return (hasNames(counts) && !hasNames(populations) && !columns(populations).isEmpty())
        || (hasNames(populations) && !hasNames(counts));
  }

  private static boolean hasNames(List<CheckedTable> parts) {
    return parts.stream()
        .filter(part -> !part.groups().keySet().equals(Set.of(List.of(StratumNaming.UNNAMED))))
        .flatMap(part -> part.columns().stream())
        .anyMatch(column -> column.kind() == ColumnKind.STRATUM);
  }

  private void join(List<CheckedTable> counts, List<CheckedTable> populations) {
    Set<Column> ofPopulations = columns(populations);
    List<CheckedTable> cases = counts.stream().map(part -> matching(part, ofPopulations)).toList();
    cases.forEach(this::add);
    Set<Column> ofCases = columns(cases);
    boolean matched = false;
    for (CheckedTable file : populations) {
      boolean bySex =
          file.columns().stream()
              .filter(column -> column.key().equals("sex"))
              .anyMatch(sex -> ofCases.contains(sex) || file.isConstant(sex));
      matched |= serve(Pooling.keeping(file, ofCases::contains), cases, bySex);
    }
    if (!matched) {
      String problem =
          "none of its labels matches the strata of the cases, %s; spell them alike in both files";
      throw populations.get(0).account().refusal(problem.formatted(some(strata.keySet())));
    }
  }

  /** Cases by sex must not each be set against the population of both sexes. */
  private CheckedTable matching(CheckedTable cases, Set<Column> ofPopulations) {
    List<Column> unmatched =
        cases.columns().stream()
            .filter(column -> column.kind() == ColumnKind.PEOPLE && !ofPopulations.contains(column))
            .filter(column -> !cases.isConstant(column))
            .toList();
    if (!unmatched.isEmpty() && selection.by() != null) {
      String problem = "--by names %s, but the population is not given by it";
      throw cases.account().refusal(problem.formatted(Column.list(unmatched)));
    }
    return Pooling.keeping(cases, column -> !unmatched.contains(column));
  }

  /** Gives each stratum of cases its population, and tells whether there was any. */
  private boolean serve(CheckedTable population, List<CheckedTable> counts, boolean bySex) {
    Map<String, List<Row>> served = new LinkedHashMap<>();
    Set<List<String>> used = new HashSet<>();
    for (CheckedTable cases : counts) {
      if (cases.columns().containsAll(population.columns())) {
        for (List<String> labels : cases.groups().keySet()) {
          List<String> shared = Column.project(labels, cases.columns(), population.columns());
          List<Row> rows = population.groups().get(shared);
          if (rows != null) {
            served.put(naming.name(cases.columns(), labels), rows);
            used.add(shared);
            if (!bySex && isOfOneSex(cases, labels) && !isOfOneSex(population, shared)) {
              population.account().note(NOT_BY_SEX);
            }
          }
        }
      }
    }
    served.forEach((name, rows) -> stratum(name, population).personYears().add(population, rows));
    if (served.size() > used.size()) {
      population.account().note("Its person-years are repeated for " + served.size() + " strata.");
    }
    Set<String> idle = new TreeSet<>();
    population.groups().keySet().stream()
        .filter(labels -> !used.contains(labels))
        .forEach(labels -> idle.add(naming.name(population.columns(), labels)));
    if (!idle.isEmpty()) {
      population.account().note("Left out, as no file has their cases: " + some(idle) + ".");
    }
    return !served.isEmpty();
  }

  private static boolean isOfOneSex(CheckedTable part, List<String> labels) {
    int sex = part.columns().stream().map(Column::key).toList().indexOf("sex");
    return (sex >= 0 && labels.get(sex).matches("[12]"))
        || labels.stream()
            .anyMatch(label -> Markers.isSex(label) || OF_ONE_SEX.matcher(label).matches());
  }

  private void add(CheckedTable part) {
    for (var group : part.groups().entrySet()) {
      StratumInput stratum = stratum(naming.name(part.columns(), group.getKey()), part);
      if (part.givesCases()) {
        stratum.cases().add(part, group.getValue());
      }
      if (part.givesPersonYears()) {
        stratum.personYears().add(part, group.getValue());
      }
    }
  }

  private StratumInput stratum(String name, CheckedTable part) {
    StratumInput stratum = strata.computeIfAbsent(name, key -> new StratumInput());
    Limits.check(part.account().name(), strata.size(), Limits.STRATA, "strata (--by makes fewer)");
    return stratum;
  }

  private static Set<Column> columns(List<CheckedTable> parts) {
    return parts.stream().flatMap(part -> part.columns().stream()).collect(Collectors.toSet());
  }

  /** Quotes the first few of some names. */
  public static String some(Set<String> names) {
    return Words.some(names, 5);
  }
}
