package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.TimeLabel.Form;
import org.cohortwatch.internal.files.labels.Words;
import org.jspecify.annotations.Nullable;

/** Places the entries of a table in the Lexis diagram, and leaves out those that have no place. */
final class LexisPlacement {

  private static final TimeLabel AGE_99 = TimeLabel.of(Form.NUMBER, 99, 99);
  private static final String BLANK = "blank";

  private final Account account;
  private final Map<Dimension, String> headers;
  private final Map<Dimension, Double> widths;
  private final Map<Dimension, Set<TimeLabel>> labels = new EnumMap<>(Dimension.class);
  private final Map<Dimension, Map<TimeLabel, Span>> spans = new EnumMap<>(Dimension.class);

  private final boolean listing;
  private final List<RawCell> blanks = new ArrayList<>();
  private boolean codeIsUnknown;

  /** In a listing, each entry stands for as many rows as it has cases. */
  LexisPlacement(
      Account account,
      Map<Dimension, String> headers,
      Map<Dimension, Double> widths,
      boolean listing) {
    this.account = account;
    this.headers = headers;
    this.widths = widths;
    this.listing = listing;
  }

  /** Returns the entries whose age or year is blank, which are yet to be booked. */
  List<RawCell> blanks() {
    return blanks;
  }

  List<Span> periods(Set<TimeLabel> some) {
    Map<TimeLabel, Span> periods = spans.getOrDefault(Dimension.PERIOD, Map.of());
    return some.stream().filter(periods::containsKey).map(periods::get).toList();
  }

  /** The other periods have no entries, but help to show how wide a period is. */
  List<PlacedCell> place(List<RawCell> entries, Set<TimeLabel> otherPeriods) {
    for (Dimension dimension : Dimension.values()) {
      Set<TimeLabel> found = new HashSet<>();
      entries.forEach(entry -> found.add(entry.time(dimension)));
      found.removeIf(label -> !label.hasNumbers());
      if (!found.isEmpty()) {
        labels.put(dimension, found);
      }
    }
    otherPeriods.stream()
        .filter(TimeLabel::hasNumbers)
        .forEach(labels.getOrDefault(Dimension.PERIOD, new HashSet<>())::add);
    doubtAge99(entries);
    if (isCohortDerived(entries)) {
      labels.remove(Dimension.COHORT);
      account.note("The cohort column follows from age and period, and is not used.");
    }
    resolveSpans(entries);
    List<PlacedCell> cells = new ArrayList<>(entries.size());
    // Strata share their blocks, which keeps a table of many small in memory and in the cache.
    Map<List<TimeLabel>, Block> blocks = new HashMap<>();
    for (RawCell entry : entries) {
      List<TimeLabel> place = List.of(entry.age(), entry.period(), entry.cohort());
      String reason = blocks.containsKey(place) ? null : reasonToLeaveOut(entry);
      if (BLANK.equals(reason)) {
        blanks.add(entry);
      } else if (reason != null) {
        account.leaveOut(reason, listing ? (long) entry.cases() : 1, entry.cases());
      } else {
        Block block = blocks.computeIfAbsent(place, key -> block(entry));
        Row row = new Row(block, entry.cases(), entry.personYears());
        cells.add(new PlacedCell(entry.line(), entry.labels(), row));
      }
    }
    return cells;
  }

  /** Among groups, 99 is the code for an unknown age. Among single years it may be either. */
  private void doubtAge99(List<RawCell> entries) {
    Set<TimeLabel> ages = labels.getOrDefault(Dimension.AGE, Set.of());
    if (!ages.contains(AGE_99) || ages.size() < 3 || widths.getOrDefault(Dimension.AGE, 0.0) == 1) {
      return;
    }
    ages.remove(AGE_99);
    TimeScale others = new TimeScale(Dimension.AGE, ages, account);
    codeIsUnknown = others.hasNoPlaceFor(99);
    if (codeIsUnknown) {
      account.name("age unknown", "99");
      return;
    }
    ages.add(AGE_99);
    double[] cases = new double[2];
    entries.stream()
        .filter(entry -> entry.age().hasNumbers() && entry.age().from() >= 96 && entry.cases() > 0)
        .forEach(entry -> cases[entry.age().equals(AGE_99) ? 0 : 1] += entry.cases());
    String advice = "if it means unknown, give --label 99=unknown, and else --width age=1";
    if (cases[0] > 2 + 3 * cases[1]) {
      throw account.refusal("the age 99 has far more cases than the ages around it; " + advice);
    }
    if (ages.stream().filter(age -> age.to() >= 95).count() == 1) {
      account.note("Warning: the age 99 stands apart from the others; " + advice + ".");
    }
  }

  /** Lexis triangles give two cohorts for an age and a period. One is merely their difference. */
  private boolean isCohortDerived(List<RawCell> entries) {
    if (labels.size() < 3 || !headers.containsKey(Dimension.COHORT)) {
      return false;
    }
    Map<List<TimeLabel>, TimeLabel> cohorts = new HashMap<>();
    for (RawCell entry : entries) {
      if (entry.hasAllTimes()) {
        TimeLabel other = cohorts.putIfAbsent(List.of(entry.age(), entry.period()), entry.cohort());
        if (other != null && !other.equals(entry.cohort())) {
          return false;
        }
      }
    }
    return true;
  }

  /** Ages are years, and no codes, if each is the period less the cohort. */
  private static boolean agesFitCohorts(List<RawCell> entries) {
    List<RawCell> dated = entries.stream().filter(RawCell::hasAllTimes).toList();
    return !dated.isEmpty()
        && dated.stream()
            .mapToDouble(
                entry -> entry.period().from() - entry.cohort().from() - entry.age().from())
            .allMatch(difference -> difference == 0 || difference == 1);
  }

  private void resolveSpans(List<RawCell> entries) {
    double ageStep = 1;
    for (Map.Entry<Dimension, Set<TimeLabel>> found : labels.entrySet()) {
      Dimension dimension = found.getKey();
      TimeScale scale = new TimeScale(dimension, found.getValue(), account);
      String header = Words.squeeze(headers.getOrDefault(dimension, ""));
      Double stated = widths.get(dimension);
      if (stated == null
          && dimension == Dimension.AGE
          && scale.looksLikeCodes(header)
          && !agesFitCohorts(entries)) {
        throw account.refusal(
            "the ages look like codes of groups, numbered from 1 or 0; say what each means, as in --label 1=0-4, or give --width age=1 if they are single years");
      }
      double step = scale.step();
      // Years 2000, 2005, 2010 are single years, unless the ages go in the same steps.
      boolean isYear = dimension == Dimension.PERIOD && header.contains("year");
      boolean grouped = step == ageStep || (scale.showsStep() && !isYear);
      double width = stated != null ? stated : grouped && !listing ? step : 1;
      Map<TimeLabel, Span> resolved = scale.spans(width, stated != null || listing);
      spans.put(dimension, resolved);
      if (dimension == Dimension.AGE) {
        Stream<Span> closed = resolved.values().stream().filter(span -> !span.isOpen());
        ageStep = closed.mapToDouble(Span::width).max().orElse(1);
      }
    }
  }

  private @Nullable String reasonToLeaveOut(RawCell entry) {
    boolean placed = false;
    String unknown = null;
    for (Dimension dimension : Dimension.values()) {
      TimeLabel label = entry.time(dimension);
      Form form = codeIsUnknown && label.equals(AGE_99) ? Form.UNKNOWN : label.form();
      boolean given = spans.containsKey(dimension);
      boolean optional = dimension == Dimension.COHORT && labels.size() == 3;
      if (form == Form.TOTAL && (given || labels.size() < 2)) {
        return "totals";
      }
      if (form == Form.BLANK && given && !optional) {
        unknown = BLANK;
      }
      if (form == Form.UNKNOWN && given && !optional && unknown == null) {
        unknown = dimension.name().toLowerCase(Locale.ROOT) + " unknown";
      }
      placed |= given && label.hasNumbers();
    }
    return unknown != null || placed ? unknown : "totals";
  }

  private Block block(RawCell entry) {
    try {
      return new Block(
          span(entry, Dimension.AGE), span(entry, Dimension.PERIOD), span(entry, Dimension.COHORT));
    } catch (IllegalArgumentException e) {
      throw account.refusal(entry.line(), "age, period and cohort: " + e.getMessage());
    }
  }

  @Nullable Span span(RawCell entry, Dimension dimension) {
    return spans.getOrDefault(dimension, Map.of()).get(entry.time(dimension));
  }
}
