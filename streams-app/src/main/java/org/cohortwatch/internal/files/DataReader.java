package org.cohortwatch.internal.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Scratch;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.layouts.LayoutRecognizer;
import org.cohortwatch.internal.files.layouts.ReadingContext;
import org.cohortwatch.internal.files.layouts.SeerDictionary;
import org.cohortwatch.internal.files.settings.Conventions;
import org.cohortwatch.internal.files.settings.FileMeasure;
import org.cohortwatch.internal.files.settings.RowSelection;
import org.cohortwatch.internal.files.strata.Completeness;
import org.cohortwatch.internal.files.strata.StrataAssembly;
import org.cohortwatch.internal.files.strata.StratumInput;
import org.cohortwatch.internal.files.strata.StratumNaming;
import org.cohortwatch.internal.files.tally.CountedPerson;
import org.cohortwatch.internal.files.tally.PersonTally;
import org.cohortwatch.internal.files.tally.RejectedRows;
import org.jspecify.annotations.Nullable;

/**
 * Reads a set of files of any known layouts, once. Until it is closed, it can go through their
 * people again.
 */
public final class DataReader implements AutoCloseable {

  /** Even the old do not die at this rate, in cases per person-year. */
  private static final double IMPLAUSIBLE_RATE = 0.25;

  private final RowSelection selection;
  private final @Nullable RejectedRows rejects;
  private final ReadingContext context;
  private final PersonTally people;
  private final Scratch scratch = new Scratch();
  private SortedMap<String, StratumInput> strata = new TreeMap<>();

  /** Makes a reader that saves invalid rows in a file, or with null refuses them. */
  public DataReader(Conventions conventions, RowSelection selection, @Nullable Path rejects) {
    this.selection = selection;
    if (conventions.missingIsZero() && rejects != null) {
      throw new BadInput("--missing zero would make zeros of the rows that --skip-invalid skips");
    }
    this.rejects = rejects == null ? null : new RejectedRows(rejects);
    context = new ReadingContext(conventions, selection, this.rejects);
    people = new PersonTally(selection.ages());
  }

  /** Reads one source that needs no options, and names its stratum. */
  public static Dataset read(Source source, String stratum) {
    RowSelection selection = new RowSelection(stratum, null, Map.of(), null, null);
    try (DataReader reader = new DataReader(Conventions.UNSTATED, selection, null)) {
      return reader.read(List.of(new InputFile(source, FileMeasure.UNSTATED)));
    }
  }

  /** Returns the place for copies of pipes, which lasts as long as this reader. */
  public Scratch scratch() {
    return scratch;
  }

  public Dataset read(List<InputFile> inputs) {
    LayoutRecognizer files = recognise(inputs);
    context.requireNamedColumns();
    strata =
        StrataAssembly.of(files.read(people), selection, context.conventions().missingIsZero());
    SortedMap<String, Table> tables = new TreeMap<>();
    strata.forEach((name, stratum) -> tables.put(name, stratum.table()));
    List<String> account = context.accountLines();
    warnOfRates(tables, account);
    Map<String, Integer> years = new HashMap<>();
    Integer stated = selection.completeThrough();
    if (stated == null) {
      years.putAll(Completeness.of(strata, tables, account));
    } else {
      tables.keySet().forEach(name -> years.put(name, stated));
    }
    account.add(summary(tables, years));
    return new Dataset(tables, years, account);
  }

  /** Returns the strata that were read, with their cases and person-years still apart. */
  public SortedMap<String, StratumInput> strata() {
    return strata;
  }

  /** Tells whether the user has given the strata a name. */
  public boolean namesStrata() {
    return selection.stratum() != null;
  }

  /** Goes through the files of people again, and hands over each row that was counted. */
  public void forEachLife(Consumer<CountedPerson> consumer) {
    people.forEach(new StratumNaming(selection.stratum())::name, consumer);
  }

  private LayoutRecognizer recognise(List<InputFile> inputs) {
    LayoutRecognizer recognizer = new LayoutRecognizer(context, scratch);
    List<Source> opened = new ArrayList<>();
    for (InputFile input : inputs) {
      Source data = SeerDictionary.dataOf(input.source());
      boolean isDictionary = !data.equals(input.source());
      if (isDictionary && inputs.stream().anyMatch(other -> other.source().isSameAs(data))) {
        continue;
      }
      if (opened.stream().anyMatch(data::isSameAs)) {
        throw new BadInput(data.name() + ": the file is named twice, and would count twice");
      }
      opened.add(data);
      recognizer.open(data, input.measure());
    }
    return recognizer;
  }

  /** Follow-ups are not checked, since patients can die at any rate. */
  private void warnOfRates(SortedMap<String, Table> tables, List<String> account) {
    Set<String> names = new TreeSet<>();
    tables.forEach(
        (name, table) -> {
          if (!Objects.requireNonNull(strata.get(name)).personYears().isListed()
              && table.usableRows().stream().mapToDouble(DataReader::excessCases).sum() > 0) {
            names.add(name);
          }
        });
    if (!names.isEmpty()) {
      account.add(
          "Warning: "
              + StrataAssembly.some(names)
              + " has over 25 cases per 100 person-years below age 85, which no disease has in a population. Is the population in thousands, or are the columns swapped?");
    }
  }

  private static double excessCases(Row row) {
    Span age = row.block().extent(Dimension.AGE);
    boolean counts = age != null && new Span(0, 85).contains(age);
    return counts ? row.cases() - IMPLAUSIBLE_RATE * row.personYears() : 0;
  }

  private static String summary(SortedMap<String, Table> tables, Map<String, Integer> years) {
    TreeSet<Integer> distinct = new TreeSet<>(years.values());
    String through = "";
    if (!distinct.isEmpty()) {
      through = "; complete through " + distinct.first();
      through += distinct.size() > 1 ? " to " + distinct.last() + ", by stratum" : "";
    }
    String count = Words.count(tables.size(), "stratum", "strata");
    return count + ": " + StrataAssembly.some(tables.keySet()) + through + ".";
  }

  @Override
  public void close() {
    try (scratch;
        people) {
      if (rejects != null) {
        rejects.close();
      }
    }
  }
}
