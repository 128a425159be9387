package org.cohortwatch.internal.files.layouts;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.FileMeasure;
import org.cohortwatch.internal.files.tally.Account;

/**
 * Finds what a table counts: from the names of its columns, or else from labels in its rows such as
 * "Number" and "Rate", from the user's word, or from its titles.
 */
final class AmountColumns {

  /** What a label says that its row holds. An earlier kind wins over a later one. */
  enum Kind {
    RATE,
    PERSON_YEARS,
    CASES,
    NUMBER,
    UNSAID
  }

  private static final Pattern DESCRIBING =
      Pattern.compile(
          "measure|metric|indicator|statistics?|variable|contents|units?(ofmeasure|measure)?|uom|section|heading\\d?|powercode|scalarfactor|(unit)?mult(iplier)?|scale");
  private static final Pattern NO_COUNT =
      Pattern.compile(
          ".*(\\b(percent(age)?|per cent|proportion|ratio|confidence|standardi[sz]ed|lower|upper)\\b(?! (res|dig|lim))|%).*|rt|pc|ci|se");

  final int cases;
  final int personYears;

  /** The columns whose labels describe a row's amount. */
  final List<Integer> describing;

  /** Those of them that set rates or the population apart from the cases. */
  final Set<Integer> tellingKinds = new HashSet<>();

  private final Account account;
  private final Header header;

  private final Map<String, Kind> kinds = new HashMap<>();
  private final Map<String, Double> unitsOfCases = new HashMap<>();
  private final Map<String, Double> unitsOfTime = new HashMap<>();
  private final Set<Kind> found = EnumSet.noneOf(Kind.class);
  private final boolean generic;
  private boolean byLabel;

  AmountColumns(DataRows data, FileMeasure stated) {
    account = data.account();
    header = data.header();
    describing = header.rest(column -> DESCRIBING.matcher(header.key(column)).matches());
    List<Integer> named = header.columns(header::isAmount);
    generic = named.stream().allMatch(column -> header.suggests(column, Role.COUNT));
    byLabel = named.size() < 2;
    if (byLabel && !describing.isEmpty()) {
      data.survey(
          line -> {
            if (Header.looksLikeData(line)) {
              found.add(kindOf(line));
            }
            return true;
          });
    }
    if (header.hasRates() && found.equals(Set.of(Kind.RATE)) && data.layout().isEmpty()) {
      // The labels describe the column of rates.
      byLabel = false;
      found.clear();
    }
    int counts = stated == FileMeasure.PERSON_YEARS ? -1 : header.take(Role.CASES);
    int time = stated == FileMeasure.CASES ? -1 : header.take(Role.PERSON_YEARS);
    boolean population = found.contains(Kind.PERSON_YEARS);
    if (stated == FileMeasure.UNSTATED && header.hasPlainly(Role.COUNT) && !population) {
      // In "D, N" and "cases, n" the second is the population.
      if (counts < 0) {
        counts = header.takeAs(Role.CASES, Role.COUNT);
      } else if (time < 0) {
        time = header.takeAs(Role.PERSON_YEARS, Role.COUNT);
      }
    }
    if (counts < 0
        && stated != FileMeasure.PERSON_YEARS
        && header.hasRates()
        && !header.has(Role.COUNT)) {
      throw ratesOnly("it has rates and no known column of cases (see --column)");
    }
    if (counts < 0 && time < 0) {
      FileMeasure measure = measure(stated);
      Role role = measure == FileMeasure.CASES ? Role.CASES : Role.PERSON_YEARS;
      int column =
          header.has(Role.COUNT)
              ? header.takeAs(role, Role.COUNT)
              : header.assign(role, header.unexplainedNumbers().get(0));
      counts = measure == FileMeasure.CASES ? column : -1;
      time = measure == FileMeasure.CASES ? -1 : column;
    }
    cases = counts;
    personYears = time < 0 && stated == FileMeasure.UNSTATED && isMixed() ? counts : time;
  }

  /** Tells whether some rows hold the population, and others something else. */
  boolean isMixed() {
    return found.contains(Kind.PERSON_YEARS)
        && found.stream().filter(kind -> kind != Kind.RATE).count() > 1;
  }

  /** Goes by the user's word, then by the labels, then by the titles. */
  private FileMeasure measure(FileMeasure stated) {
    List<Integer> numeric = header.unexplainedNumbers();
    if (!header.has(Role.COUNT) && (stated == FileMeasure.UNSTATED || numeric.size() != 1)) {
      throw account.refusal(
          "no column is known to hold cases or person-years; name them with --column"
              + " cases=HEADER and --column person_years=HEADER, or give --column diagnosis=HEADER if each row is one case");
    }
    String subject = Titles.subject(header, stated, account);
    boolean counted = found.stream().anyMatch(kind -> kind != Kind.RATE && kind != Kind.UNSAID);
    if (!counted && (ColumnKind.isRate(subject) || found.equals(Set.of(Kind.RATE)))) {
      throw ratesOnly("its title or its labels say that it holds rates");
    }
    FileMeasure measure = stated != FileMeasure.UNSTATED ? stated : measureOfLabels(subject);
    List<String> values =
        numeric.stream()
            .filter(column -> !header.has(Role.COUNT) || header.fits(column, Role.COUNT))
            .flatMap(column -> header.sample(column).stream())
            .toList();
    long decimals =
        values.stream()
            .filter(value -> value.matches("\\d{1,4}[.,](\\d|\\d[1-9]|\\d{4,})"))
            .count();
    boolean likeRates = !counted && !Titles.isHmd(header) && 2 * decimals > values.size();
    if (measure == FileMeasure.UNSTATED) {
      throw likeRates
          ? ratesOnly("its small numbers with decimals look like rates")
          : account.refusal(
              "it does not say what it counts; give it as --cases FILE or as --person-years FILE");
    }
    if (likeRates && measure == FileMeasure.CASES) {
      account.note("Warning: most of the cases have decimals. If they are rates, all is wrong.");
    }
    return measure;
  }

  private FileMeasure measureOfLabels(String subject) {
    if (found.contains(Kind.CASES) || (isMixed() && found.contains(Kind.NUMBER))) {
      return FileMeasure.CASES;
    }
    return found.contains(Kind.PERSON_YEARS) ? FileMeasure.PERSON_YEARS : Titles.measure(subject);
  }

  private BadInput ratesOnly(String evidence) {
    return account.refusal(
        evidence
            + ", and a file of rates only cannot be used: a rate does not tell how many cases it"
            + " rests on; export the numbers of cases and the population instead");
  }

  Kind kindOf(Line line) {
    Kind kind = Kind.UNSAID;
    for (int column : byLabel ? describing : List.<Integer>of()) {
      Kind said = kinds.computeIfAbsent(line.cell(column), this::kindOfLabel);
      if (said.compareTo(Kind.CASES) < 0) {
        tellingKinds.add(column);
      }
      kind = said.compareTo(kind) < 0 ? said : kind;
    }
    return kind;
  }

  private Kind kindOfLabel(String text) {
    String key = Role.keyOf(text);
    if (ColumnKind.isRate(text) || NO_COUNT.matcher(Words.ofHeader(text)).matches()) {
      return Kind.RATE;
    }
    boolean ofCases = Titles.measure(text) == FileMeasure.CASES;
    if (generic && Role.PERSON_YEARS.rank(key) >= 0 && !ofCases) {
      return Kind.PERSON_YEARS;
    }
    boolean named = Role.CASES.rank(key) >= 0 || ofCases;
    return named ? Kind.CASES : Role.COUNT.rank(key) == 0 ? Kind.NUMBER : Kind.UNSAID;
  }

  /** Returns the labels that describe a row's amount. */
  String description(Line line) {
    StringJoiner labels = new StringJoiner(", ");
    describing.forEach(column -> labels.add(line.cell(column)));
    return labels.toString();
  }

  /** Returns what one of a row's amounts is to be multiplied by. */
  double unit(Line line, boolean ofCases) {
    return (ofCases ? unitsOfCases : unitsOfTime)
        .computeIfAbsent(description(line), key -> statedUnit(line, ofCases));
  }

  private double statedUnit(Line line, boolean ofCases) {
    double unit = Titles.unit(header.nameAndUnit(ofCases ? cases : personYears));
    // Beside a population, a unit that names no column is the population's.
    if (!ofCases || personYears < 0 || personYears == cases) {
      for (int column : describing) {
        String text = line.cell(column);
        boolean exponent = header.key(column).matches(".*mult.*|powercode") && text.matches("[36]");
        unit = Math.max(unit, exponent ? Math.pow(10, Integer.parseInt(text)) : Titles.unit(text));
      }
    }
    if (!ofCases || (personYears < 0 && !Words.ofHeader(header.titles()).contains("population"))) {
      unit = Math.max(unit, Titles.unit(header.titles()));
    }
    if (unit > 1) {
      String subject = ofCases ? "The cases are" : "The population is";
      account.note(subject + " multiplied by " + Account.amount(unit) + ", the stated unit.");
    }
    return unit;
  }
}
