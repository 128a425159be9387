package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.NumberParser;
import org.cohortwatch.internal.files.labels.NumberParser.Readings;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.Words;

/** A row that may be the header, with the rows around it and the roles that its cells suggest. */
final class Header {

  static final int SAMPLE_ROWS = 400;
  private static final Pattern DATE =
      Pattern.compile("(?!\\p{L}\\d|[01][.,]0*$).*\\d{4}.*|\\d+\\W\\w+\\W\\d+");

  private final RowSource sheet;
  private final Map<Role, List<String>> stated;
  private final long line;
  private final int cellCount;
  private final List<Line> above;
  private final List<Line> below;
  private final List<Line> sample;
  private final Set<String> added = new HashSet<>();
  private final List<String> names;
  private final List<String> keys;
  private final Map<Role, Integer> taken = new EnumMap<>(Role.class);

  Header(RowSource sheet, List<Line> head, int index, Map<Role, List<String>> stated) {
    this.sheet = sheet;
    this.stated = stated;
    Line own = head.get(index);
    line = own.number();
    above = head.subList(0, index);
    below = head.subList(index + 1, head.size());
    sample = below.stream().limit(100).filter(Header::looksLikeData).toList();
    names = new ArrayList<>(own.cells().subList(0, own.width()));
    if (lacksFirstName()) {
      names.add(0, "");
    }
    cellCount = Math.max(own.cells().size(), names.size());
    keys = names.stream().map(name -> Words.hasLetter(name) ? Role.keyOf(name) : "").toList();
  }

  /** Tells whether at least two cells begin with a digit. */
  static boolean looksLikeData(Line line) {
    return line.filled().stream().filter(cell -> Character.isDigit(cell.charAt(0))).count() > 1;
  }

  /** Returns the header of the same file after a step of flattening. */
  Header renamed(List<String> others, List<Line> rows) {
    List<Line> head = new ArrayList<>(above);
    head.add(new Line(line, others));
    head.addAll(rows);
    Header header = new Header(sheet, head, above.size(), stated);
    header.markAdded(added);
    return header;
  }

  /** States that some columns are not the file's own, but hold its headings and titles. */
  void markAdded(Set<String> columns) {
    added.addAll(columns);
  }

  boolean isAdded(String name) {
    return added.contains(name);
  }

  /** R writes no header above its row names: the row numbers, or the ages of a wide table. */
  private boolean lacksFirstName() {
    if (sample.isEmpty() || sample.stream().anyMatch(row -> row.width() != names.size() + 1)) {
      return false;
    }
    return Words.hasDigit(names.get(0))
        ? !names.get(0).matches("\\p{L}\\d\\d?")
        : sample.get(0).cell(0).equals("1")
            && (sample.size() == 1 || sample.get(1).cell(0).equals("2"));
  }

  RowSource sheet() {
    return sheet;
  }

  long line() {
    return line;
  }

  List<String> names() {
    return names;
  }

  String name(int column) {
    return column < 0 || column >= names.size() ? "" : names.get(column);
  }

  /** Returns the names in the form in which they are compared. */
  List<String> squeezed() {
    return names.stream().map(Words::squeeze).toList();
  }

  ColumnKind kind(int column) {
    return ColumnKind.of(name(column));
  }

  /** Returns the name by which a column is matched across files and options. */
  String key(int column) {
    return ColumnKind.keyOf(name(column));
  }

  List<Integer> columns(IntPredicate test) {
    return IntStream.range(0, names.size()).filter(test).boxed().toList();
  }

  /** Returns a name with the unit that a row below the header may give. */
  String nameAndUnit(int column) {
    boolean units = !below.isEmpty() && !looksLikeData(below.get(0));
    return name(column) + (units ? " " + below.get(0).cell(column) : "");
  }

  List<Line> below() {
    return below;
  }

  List<Line> above() {
    return above;
  }

  /** Returns the titles above the header as one text. */
  String titles() {
    return Words.tidy(
        String.join(" ", above.stream().flatMap(row -> row.filled().stream()).toList()));
  }

  /** Returns what a column holds in the first rows of data, without the blanks. */
  List<String> sample(int column) {
    return sample.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
  }

  /** Returns the different labels of a column: in the rows of data, or else in those above them. */
  List<String> labels(int column) {
    int end = sample.isEmpty() ? below.size() : below.indexOf(sample.get(sample.size() - 1)) + 1;
    List<Line> rows =
        below.subList(0, end).stream().filter(row -> !row.cell(column).isEmpty()).toList();
    boolean inData = rows.stream().anyMatch(row -> row.filled().size() > 1);
    return rows.stream()
        .filter(row -> !inData || row.filled().size() > 1)
        .map(row -> row.cell(column))
        .distinct()
        .toList();
  }

  boolean holdsNumbers(int column) {
    List<String> cells = sample(column);
    return 2 * cells.stream().filter(cell -> NumberParser.readings(cell) != Readings.NONE).count()
        > cells.size();
  }

  /** Returns the columns of numbers whose names say nothing that is known. */
  List<Integer> unexplainedNumbers() {
    List<Role> known = List.of(Role.AGE, Role.PERIOD, Role.ID, Role.DIAGNOSIS);
    return rest(
        column ->
            !key(column).matches("|sex|site|stage|grade|race|region|stratum")
                && known.stream().noneMatch(role -> suggests(column, role))
                && holdsNumbers(column));
  }

  boolean hasAmounts() {
    return has(Role.CASES) || has(Role.PERSON_YEARS) || has(Role.COUNT);
  }

  boolean isAmount(int column) {
    return fits(column, Role.CASES) || fits(column, Role.PERSON_YEARS) || fits(column, Role.COUNT);
  }

  boolean hasRates() {
    return names.stream()
        .anyMatch(
            name -> ColumnKind.isRate(name) || Words.squeeze(name).matches("incidence|mortality"));
  }

  /** Tells whether a column is among those that fit a role best. */
  boolean fits(int column, Role role) {
    return (isStated(role) || suggests(column, role)) && candidates(role).contains(column);
  }

  /** Tells whether just one column fits a role best. */
  boolean hasOne(Role role) {
    return candidates(role).size() == 1;
  }

  boolean isTakenAs(int column, Role role) {
    return taken.getOrDefault(role, -1) == column;
  }

  boolean isTaken(int column) {
    return taken.containsValue(column);
  }

  /** In aligned text, nothing but the number of cells shows that the columns were found. */
  boolean matchesItsRows() {
    return sheet.kind() != RowSource.Kind.SPACES
        || (below.stream().anyMatch(row -> row.width() == names.size())
            && 2 * sample.stream().filter(row -> row.width() == names.size()).count()
                >= sample.size());
  }

  /** A title that a comma cuts in two is narrower than the rows below it. */
  boolean spansItsRows(int width) {
    return 2 * sample.stream().filter(row -> row.width() <= width).count() >= sample.size();
  }

  /** Counts the cells of the header, with any empty ones at its end. */
  int cellCount() {
    return cellCount;
  }

  boolean has(Role role) {
    return !candidates(role).isEmpty();
  }

  boolean isStated(Role role) {
    return statedColumn(role) >= 0;
  }

  /** Tells whether a role is given by the user, or by one of its most usual names. */
  boolean hasPlainly(Role role) {
    return isStated(role) || (has(role) && role.rank(keys.get(candidates(role).get(0))) == 0);
  }

  /** Returns the columns that fit a role best, and that are not spoken for. */
  private List<Integer> candidates(Role role) {
    if (isStated(role)) {
      return List.of(statedColumn(role));
    }
    List<Integer> fitting =
        columns(column -> suggests(column, role) && isFree(column) && suits(role, column));
    int best = fitting.stream().mapToInt(column -> role.rank(keys.get(column))).min().orElse(0);
    return fitting.stream().filter(column -> role.rank(keys.get(column)) == best).toList();
  }

  /** A column named diagnosis may hold a disease, and one named freq the word "annual". */
  private boolean suits(Role role, int column) {
    if (role == Role.COUNT) {
      return sample(column).isEmpty() || sample(column).stream().anyMatch(Words::hasDigit);
    }
    return role != Role.DIAGNOSIS
        || role.rank(keys.get(column)) == 0
        || sample(column).isEmpty()
        || holdsDates(column);
  }

  boolean holdsDates(int column) {
    return sample(column).stream()
        .anyMatch(cell -> cell.length() < 60 && DATE.matcher(cell).matches());
  }

  private int statedColumn(Role role) {
    for (String name : stated.getOrDefault(role, List.of())) {
      int column =
          names.contains(name) ? names.indexOf(name) : squeezed().indexOf(Words.squeeze(name));
      if (column >= 0) {
        return column;
      }
    }
    return -1;
  }

  boolean isFree(int column) {
    return !isTaken(column)
        && stated.keySet().stream().noneMatch(role -> statedColumn(role) == column);
  }

  /** Gives a role to its column and returns that, or -1. Two equally good columns are refused. */
  int take(Role role) {
    return takeAs(role, role);
  }

  /** Gives a role to the column that is named for another, as when a count is the population. */
  int takeAs(Role role, Role namedFor) {
    List<Integer> columns = candidates(namedFor);
    if (columns.size() > 1 && role != Role.ID) {
      String one = Words.quote(name(columns.get(0)));
      String other = Words.quote(name(columns.get(1)));
      throw new BadInput(
          "%s, line %s: both %s and %s could be the %s; choose with --column %<s=HEADER"
              .formatted(sheet.name(), line, one, other, role));
    }
    return columns.isEmpty() ? -1 : assign(role, columns.get(0));
  }

  /** Gives a column a role that its name does not suggest. */
  int assign(Role role, int column) {
    taken.put(role, column);
    return column;
  }

  /** Returns the columns that have no role and pass a test. */
  List<Integer> rest(IntPredicate test) {
    return columns(column -> isFree(column) && test.test(column));
  }

  /** Tells whether a column's name would do for a role, be that taken or not. */
  boolean suggests(int column, Role role) {
    return column < keys.size() && role.rank(keys.get(column)) >= 0;
  }

  /** Says which column has which role. */
  String roles() {
    StringJoiner words = new StringJoiner(", ", "Columns: ", ".");
    taken.forEach(
        (role, column) ->
            words.add(
                Words.squeeze(name(column)).equals(Words.squeeze(role.toString()))
                    ? role.toString()
                    : role + " = " + Words.quote(name(column))));
    return words.toString();
  }
}
