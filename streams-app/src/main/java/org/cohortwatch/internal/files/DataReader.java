package org.cohortwatch.internal.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
import org.cohortwatch.internal.files.layouts.Content;
import org.cohortwatch.internal.files.layouts.Job;
import org.cohortwatch.internal.files.layouts.Recognizer;
import org.cohortwatch.internal.files.layouts.SeerDictionary;
import org.cohortwatch.internal.files.settings.Conventions;
import org.cohortwatch.internal.files.settings.Measure;
import org.cohortwatch.internal.files.settings.Selection;
import org.cohortwatch.internal.files.strata.Assembly;
import org.cohortwatch.internal.files.strata.Completeness;
import org.cohortwatch.internal.files.strata.Naming;
import org.cohortwatch.internal.files.strata.Stratum;
import org.cohortwatch.internal.files.tally.Life;
import org.cohortwatch.internal.files.tally.Part;
import org.cohortwatch.internal.files.tally.People;
import org.cohortwatch.internal.files.tally.Rejects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a set of files of any known layouts, once. Until it is closed, it can go through their
 * people again.
 */
public final class DataReader implements AutoCloseable {

  /** Even the old do not die at this rate, in cases per person-year. */
  private static final double IMPLAUSIBLE_RATE = 0.25;

  private final Selection selection;
  private final boolean missingIsZero;
  private final @Nullable Rejects rejects;
  private final Job job;
  private final People people;
  private final Scratch scratch = new Scratch();
  private SortedMap<String, Stratum> strata = new TreeMap<>();

  /**
   * Makes a reader.
   *
   * @param rejects where to save invalid rows; null to refuse a file that has one
   */
  public DataReader(Conventions conventions, Selection selection, @Nullable Path rejects) {
    this.selection = selection;
    missingIsZero = conventions.missingIsZero();
    if (missingIsZero && rejects != null) {
      throw new BadInput("--missing zero would make zeros of the rows that --skip-invalid skips");
    }
    this.rejects = rejects == null ? null : new Rejects(rejects);
    job = new Job(conventions, selection, this.rejects);
    people = new People(selection);
  }

  /** Reads one source that needs no options, and names its stratum. */
  public static Dataset read(Source source, String stratum) {
    Selection selection = new Selection(stratum, null, Map.of(), null, null);
    try (DataReader reader = new DataReader(Conventions.UNSTATED, selection, null)) {
      return reader.read(List.of(new Input(source, Measure.UNSTATED)));
    }
  }

  /** Returns the place for copies of pipes, which lasts as long as this reader. */
  public Scratch scratch() {
    return scratch;
  }

  public Dataset read(List<Input> inputs) {
    List<Content> contents = recognise(inputs);
    job.requireNamedColumns();
    strata = Assembly.of(parts(contents), selection, missingIsZero);
    SortedMap<String, Table> tables = new TreeMap<>();
    strata.forEach((name, stratum) -> tables.put(name, stratum.table()));
    List<String> account = new ArrayList<>();
    contents.forEach(content -> account.addAll(content.account().lines()));
    if (!job.unusedLabels().isEmpty()) {
      account.add(
          "Warning: no file has what --label names: " + Assembly.some(job.unusedLabels()) + ".");
    }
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
  public SortedMap<String, Stratum> strata() {
    return strata;
  }

  /** Tells whether the user has given the strata a name. */
  public boolean namesStrata() {
    return selection.stratum() != null;
  }

  /** Goes through the files of people again, and hands over each row that was counted. */
  public void forEachLife(Consumer<Life> consumer) {
    people.forEach(new Naming(selection.stratum())::name, consumer);
  }

  private List<Content> recognise(List<Input> inputs) {
    Recognizer recognizer = new Recognizer(job, scratch);
    List<Content> contents = new ArrayList<>();
    List<Input> opened = new ArrayList<>();
    for (Input input : inputs) {
      Source data = SeerDictionary.dataOf(input.source());
      boolean isDictionary = !data.equals(input.source());
      if (isDictionary && inputs.stream().anyMatch(other -> other.source().isSameAs(data))) {
        continue;
      }
      for (Input earlier : opened) {
        if (earlier.source().isSameAs(data)) {
          throw new BadInput(data.name() + ": the file is named twice, and would count twice");
        }
      }
      opened.add(new Input(data, input.measure()));
      contents.addAll(recognizer.open(data, input.measure()));
    }
    return contents;
  }

  /** Tables come first, because a population's columns decide the strata of listed cases. */
  private List<Part> parts(List<Content> contents) {
    List<Part> parts = new ArrayList<>();
    for (Content content : contents) {
      if (content instanceof Content.Counts table) {
        parts.addAll(table.reader().get());
      }
    }
    List<Part> populations = parts.stream().filter(Part::isPopulation).toList();
    for (Content content : contents) {
      if (content instanceof Content.Cases listing) {
        parts.add(listing.reader().apply(populations));
      } else if (content instanceof Content.Lives lives) {
        people.add(lives.roster(), populations);
      }
    }
    parts.addAll(people.tally());
    return parts;
  }

  /** Follow-ups are not checked, since patients can die at any rate. */
  private void warnOfRates(SortedMap<String, Table> tables, List<String> account) {
    Set<String> names = new TreeSet<>();
    strata.forEach(
        (name, stratum) -> {
          List<Row> rows =
              Objects.requireNonNull(tables.get(name)).usableRows().stream()
                  .filter(
                      row ->
                          Optional.ofNullable(row.block().extent(Dimension.AGE))
                              .filter(new Span(0, 85)::contains)
                              .isPresent())
                  .toList();
          if (!stratum.personYears().isListed()
              && rows.stream()
                      .mapToDouble(row -> row.cases() - IMPLAUSIBLE_RATE * row.personYears())
                      .sum()
                  > 0) {
            names.add(name);
          }
        });
    if (!names.isEmpty()) {
      account.add(
          "Warning: "
              + Assembly.some(names)
              + " has over 25 cases per 100 person-years below age 85, which no disease has in a population. Is the population in thousands, or are the columns swapped?");
    }
  }

  private static String summary(SortedMap<String, Table> tables, Map<String, Integer> years) {
    TreeSet<Integer> distinct = new TreeSet<>(years.values());
    String through = "";
    if (!distinct.isEmpty()) {
      through = "; complete through " + distinct.first();
      through += distinct.size() > 1 ? " to " + distinct.last() + ", by stratum" : "";
    }
    return Words.count(tables.size(), "stratum", "strata")
        + ": "
        + Assembly.some(tables.keySet())
        + through
        + ".";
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
