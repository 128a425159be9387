package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.NumberParser;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.FileMeasure;
import org.cohortwatch.internal.files.tally.Account;
import org.cohortwatch.internal.files.tally.CheckedTable;
import org.cohortwatch.internal.files.tally.Column;
import org.cohortwatch.internal.files.tally.RawCell;
import org.cohortwatch.internal.files.tally.RawTable;

/** Reads a table with one row for each cell, which every table is once it is flattened. */
final class LongTable {

  /** The flag p, alone or among others, as in "ep". */
  private static final Pattern PROVISIONAL = Pattern.compile("[bde]{0,2}p");

  private final DataRows data;
  private final Header header;
  private final Account account;
  private final List<TimeColumn> times;
  private final AmountColumns amounts;
  private final LabelColumns labels;
  private final List<Integer> remarks;
  private final Map<String, String> foldedRemarks = new HashMap<>();
  private final Map<String, Double> bases = new HashMap<>();
  private final PublishedRates rates = new PublishedRates();
  private final int rateColumn;
  private final String rateHeading;
  private final NumberParser numbers;

  /** The rows of population have a table of their own if they are mixed with those of cases. */
  private final RawTable rawTable;

  private final RawTable population;
  private final LabelColumns shared;

  LongTable(DataRows data, FileMeasure measure) {
    this.data = data;
    header = data.header();
    account = data.account();
    times = Stream.of(Dimension.values()).map(scale -> TimeColumn.take(data, scale)).toList();
    amounts = new AmountColumns(data, measure);
    labels = LabelColumns.of(data);
    remarks = header.rest(this::isRemark);
    List<Integer> crude = header.rest(column -> PublishedRates.isCrude(header.name(column)));
    rateColumn = crude.size() == 1 && data.layout().isEmpty() ? crude.get(0) : -1;
    rateHeading = header.nameAndUnit(rateColumn) + " ";
    List<Integer> numeric = new ArrayList<>(List.of(amounts.cases, amounts.personYears));
    times.forEach(time -> numeric.addAll(time.bounds()));
    numbers = NumberSurvey.numbers(data, numeric);
    shared = labels.without(amounts.tellingKinds);
    rawTable = data.rawTable(labels);
    population = amounts.cases == amounts.personYears ? data.rawTable(shared) : rawTable;
    SeerDictionary.requireIfCoded(header, account);
  }

  private boolean isRemark(int column) {
    return header.kind(column) == ColumnKind.REMARK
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
  List<CheckedTable> read(boolean mayDerive) {
    data.read(
        layout(),
        Stream.of(amounts.cases, amounts.personYears).filter(column -> column >= 0).toList(),
        this::leftOut,
        line -> add(line, mayDerive));
    times.forEach(time -> List.of(rawTable, population).forEach(time::describeTo));
    if (population != rawTable) {
      return List.of(rawTable.finish(true, false), population.finish(false, true));
    }
    if (!rates.isEmpty()) {
      rawTable.derivePersonYears(entry -> rates.personYears(cellOf(entry), entry.cases()));
      account.note(rates.exactness());
      account.useColumn(header.name(rateColumn));
    }
    return List.of(rawTable.finish(amounts.cases >= 0, hasPopulation() || !rates.isEmpty()));
  }

  /** The rows of other diseases show which years the file covers; those of other places do not. */
  private double leftOut(Line line) {
    if (data.context().conventions().missingIsZero()
        && data.context().selection().where().keySet().stream()
            .noneMatch(
                name ->
                    ColumnKind.of(name) == ColumnKind.PEOPLE
                        && !ColumnKind.keyOf(name).equals("sex"))) {
      rawTable.covers(times.get(1).read(numbers));
    }
    return cases(line);
  }

  private double cases(Line line) {
    boolean other =
        amounts.kindOf(line) == AmountColumns.Kind.RATE
            || (amounts.isMixed() && amounts.kindOf(line) == AmountColumns.Kind.PERSON_YEARS);
    return other ? Double.NaN : amount(line, true);
  }

  private double amount(Line line, boolean ofCases) {
    int column = ofCases ? amounts.cases : amounts.personYears;
    String text = data.cell(column);
    if (column < 0 || text.isEmpty()) {
      // A blank in a cross-table is a cell that a long table would leave out.
      boolean leftOut = column >= 0 && ofCases && !data.layout().isEmpty();
      return leftOut && data.context().conventions().missingIsZero() ? 0 : Double.NaN;
    }
    return numbers.amount(text) * amounts.unit(line, ofCases);
  }

  private void add(Line line, boolean mayDerive) {
    AmountColumns.Kind kind = amounts.kindOf(line);
    boolean isRate = kind == AmountColumns.Kind.RATE;
    boolean atRisk = kind == AmountColumns.Kind.PERSON_YEARS;
    double cases = cases(line);
    double personYears =
        isRate || (amounts.isMixed() && !atRisk) ? Double.NaN : amount(line, false);
    RawTable target = atRisk ? population : rawTable;
    RawCell entry =
        new RawCell(
            line.number(),
            (target == rawTable ? labels : shared).read(line),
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
    boolean unwanted =
        atRisk ? !hasPopulation() : amounts.cases < 0 || kind == AmountColumns.Kind.UNSAID;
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
    if (PublishedRates.isCrude(name) && Double.isNaN(base)) {
      account.note(
          "Its rates do not say per how many, so they give no person-years; --label 'Rate=Rate per 100000' would say it.");
    }
    return PublishedRates.isCrude(name) ? base : Double.NaN;
  }

  /** Returns what a count and its rate have in common. */
  private List<Object> cellOf(RawCell entry) {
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
            : data.layout().isEmpty() ? "a long table" : data.layout();
    return shape
        + (amounts.cases < 0 ? " of person-years" : amounts.personYears < 0 ? " of cases" : "");
  }
}
