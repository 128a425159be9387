package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Numbers;
import org.cohortwatch.internal.files.labels.Topic;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.Measure;
import org.cohortwatch.internal.files.tally.Account;
import org.cohortwatch.internal.files.tally.Column;
import org.cohortwatch.internal.files.tally.Draft;
import org.cohortwatch.internal.files.tally.Entry;
import org.cohortwatch.internal.files.tally.Part;

/** Reads a table with one row for each cell, which every table is once it is flattened. */
final class LongTable {

  /** The flag p, alone or among others, as in "ep". */
  private static final Pattern PROVISIONAL = Pattern.compile("[bde]{0,2}p");

  private final Body body;
  private final Header header;
  private final Account account;
  private final List<TimeColumn> times;
  private final Amounts amounts;
  private final LabelColumns labels;
  private final List<Integer> remarks;
  private final Map<String, String> foldedRemarks = new HashMap<>();
  private final Map<String, Double> bases = new HashMap<>();
  private final Rates rates = new Rates();
  private final int rateColumn;
  private final String rateHeading;
  private final Numbers numbers;

  /** The rows of population have a draft of their own if they are mixed with those of cases. */
  private final Draft draft;

  private final Draft population;
  private final LabelColumns shared;

  LongTable(Body body, Measure measure) {
    this.body = body;
    header = body.header();
    account = body.account();
    times = Stream.of(Dimension.values()).map(scale -> TimeColumn.take(body, scale)).toList();
    amounts = new Amounts(body, measure);
    labels = LabelColumns.of(body);
    remarks = header.rest(this::isRemark);
    List<Integer> crude = header.rest(column -> Rates.isCrude(header.name(column)));
    rateColumn = crude.size() == 1 && body.layout().isEmpty() ? crude.get(0) : -1;
    rateHeading = header.nameAndUnit(rateColumn) + " ";
    List<Integer> numeric = new ArrayList<>(List.of(amounts.cases, amounts.personYears));
    times.forEach(time -> numeric.addAll(time.bounds()));
    numbers = NumberSurvey.numbers(body, numeric);
    shared = labels.without(amounts.tellingKinds);
    draft = body.draft(labels);
    population = amounts.cases == amounts.personYears ? body.draft(shared) : draft;
    SeerDictionary.requireIfCoded(header, account);
  }

  private boolean isRemark(int column) {
    return header.topic(column) == Topic.REMARK
        || Words.squeeze(header.name(column)).matches("(obs|data)?status");
  }

  static boolean fits(Header header) {
    return TimeColumn.count(header) > 1
        || (TimeColumn.isIn(header, Dimension.AGE) && header.hasAmounts());
  }

  boolean hasPopulation() {
    return amounts.personYears >= 0;
  }

  /** Reads the rows. Person-years may be derived from rates if no file has a population. */
  List<Part> read(boolean mayDerive) {
    body.read(
        layout(),
        Stream.of(amounts.cases, amounts.personYears).filter(column -> column >= 0).toList(),
        this::leftOut,
        line -> add(line, mayDerive));
    times.forEach(time -> List.of(draft, population).forEach(time::describeTo));
    if (population != draft) {
      return List.of(draft.finish(true, false), population.finish(false, true));
    }
    if (!rates.isEmpty()) {
      draft.derivePersonYears(entry -> rates.personYears(cellOf(entry), entry.cases()));
      account.note(rates.exactness());
      account.useColumn(header.name(rateColumn));
    }
    return List.of(draft.finish(amounts.cases >= 0, hasPopulation() || !rates.isEmpty()));
  }

  /** The rows of other diseases show which years the file covers; those of other places do not. */
  private double leftOut(Line line) {
    if (body.job().conventions().missingIsZero()
        && body.job().selection().where().keySet().stream()
            .noneMatch(
                name -> Topic.of(name) == Topic.PEOPLE && !Topic.keyOf(name).equals("sex"))) {
      draft.covers(times.get(1).read(numbers));
    }
    return cases(line);
  }

  private double cases(Line line) {
    boolean other =
        amounts.kindOf(line) == Amounts.Kind.RATE
            || (amounts.isMixed() && amounts.kindOf(line) == Amounts.Kind.PERSON_YEARS);
    return other ? Double.NaN : amount(line, true);
  }

  private double amount(Line line, boolean ofCases) {
    int column = ofCases ? amounts.cases : amounts.personYears;
    String text = body.cell(column);
    if (column < 0 || text.isEmpty()) {
      // A blank in a cross-table is a cell that a long table would leave out.
      boolean leftOut = column >= 0 && ofCases && !body.layout().isEmpty();
      return leftOut && body.job().conventions().missingIsZero() ? 0 : Double.NaN;
    }
    return numbers.amount(text) * amounts.unit(line, ofCases);
  }

  private void add(Line line, boolean mayDerive) {
    Amounts.Kind kind = amounts.kindOf(line);
    boolean isRate = kind == Amounts.Kind.RATE;
    boolean atRisk = kind == Amounts.Kind.PERSON_YEARS;
    double cases = cases(line);
    double personYears =
        isRate || (amounts.isMixed() && !atRisk) ? Double.NaN : amount(line, false);
    Draft target = atRisk ? population : draft;
    Entry entry =
        new Entry(
            line.number(),
            (target == draft ? labels : shared).read(line),
            times.get(0).read(numbers),
            times.get(1).read(numbers),
            times.get(2).read(numbers),
            cases,
            personYears);
    if (amounts.cases >= 0 && mayDerive && (isRate || rateColumn >= 0)) {
      String name = (isRate ? "" : rateHeading) + amounts.description(line);
      double base = bases.computeIfAbsent(name, this::base);
      if (!Double.isNaN(base)) {
        rates.add(cellOf(entry), line.cell(isRate ? amounts.cases : rateColumn), base, numbers);
      }
    }
    boolean unwanted = atRisk ? !hasPopulation() : amounts.cases < 0 || kind == Amounts.Kind.UNSAID;
    if (isRate || (amounts.isMixed() && unwanted)) {
      String reason = isRate ? "rates and percentages" : "other measures";
      account.leaveOut(reason, Double.NaN);
      account.name(reason, amounts.description(line));
      return;
    }
    boolean unfinished = line.cell(Math.max(amounts.cases, amounts.personYears)).endsWith(" p");
    for (int column : remarks) {
      String remark = foldedRemarks.computeIfAbsent(line.cell(column), Words::fold);
      if (remark.equals("total")) {
        account.leaveOut("totals", cases);
        return;
      }
      unfinished |= Markers.isUnfinished(remark) || PROVISIONAL.matcher(remark).matches();
    }
    if (unfinished && entry.period().hasNumbers()) {
      target.unfinishedFrom((int) entry.period().from());
    }
    target.add(entry);
  }

  /** Returns what a rate is per, or NaN if it can give no person-years. */
  private double base(String name) {
    double base = Titles.base(name + " " + header.titles());
    if (Rates.isCrude(name) && Double.isNaN(base)) {
      account.note(
          "Its rates do not say per how many, so they give no person-years; --label 'Rate=Rate per 100000' would say it.");
    }
    return Rates.isCrude(name) ? base : Double.NaN;
  }

  /** Returns what a count and its rate have in common. */
  private List<Object> cellOf(Entry entry) {
    List<String> common = Column.project(entry.labels(), labels.columns(), shared.columns());
    return List.of(common, entry.age(), entry.period(), entry.cohort());
  }

  private String layout() {
    List<String> names = header.squeezed();
    if (names.get(0).equals("notes") && names.stream().anyMatch(name -> name.endsWith("code"))) {
      return "a CDC WONDER export";
    }
    String shape =
        Titles.isHmd(header)
            ? "a Human Mortality Database file"
            : body.layout().isEmpty() ? "a long table" : body.layout();
    return shape
        + (amounts.cases < 0 ? " of person-years" : amounts.personYears < 0 ? " of cases" : "");
  }
}
