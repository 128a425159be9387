package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.labels.BadValue;
import org.cohortwatch.internal.files.labels.DateParser;
import org.cohortwatch.internal.files.labels.Moment;
import org.cohortwatch.internal.files.labels.NumberParser;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.Conventions;
import org.cohortwatch.internal.files.tally.Account;
import org.cohortwatch.internal.files.tally.CheckedTable;
import org.cohortwatch.internal.files.tally.Lifeline;
import org.cohortwatch.internal.files.tally.PersonFile;

/** A case listing or a follow-up file: one row for each person, with dates or decimal years. */
final class PersonRows {

  private static final String PARTIAL_DATES =
      "Some dates are partial: a missing day is taken for the 15th, a missing month for 1 July.";

  private static final String STUDY_END = "give the end of the study with --study-end DATE";
  private static final Pattern YES =
      Pattern.compile(
          "(1([.,]0*)?|t|true|y|yes|dead|died|death|deceased|event|case|ja|oui|wahr)\\.?");
  private static final Pattern NO =
      Pattern.compile(
          "(0([.,]0*)?|f|false|n|no|alive|censored|emigrated|lost|nein|non|falsch)\\.?");

  private final DataRows data;
  private final Account account;
  private final boolean followUp;
  private final int id;
  private final int birth;
  private final int entry;
  private final int exit;
  private final int event;
  private final int age;
  private final boolean eventIsDate;
  private final List<Integer> dateColumns;
  private final LabelColumns labels;
  private final DateParser dates;
  private final Map<String, Boolean> flags = new HashMap<>();
  private long rows;
  private long withoutExit;

  PersonRows(DataRows data) {
    this.data = data;
    account = data.account();
    Header header = data.header();
    followUp = isFollowUp(header);
    id = header.take(Role.ID);
    birth = header.take(Role.BIRTH);
    entry = followUp ? header.take(Role.ENTRY) : -1;
    boolean eventNamed = header.isStated(Role.EVENT) && !header.isStated(Role.DIAGNOSIS);
    exit =
        followUp
            ? header.take(Role.EXIT)
            : header.takeAs(Role.DIAGNOSIS, eventNamed ? Role.EVENT : Role.DIAGNOSIS);
    boolean flagged = header.has(Role.EVENT);
    event = followUp ? header.takeAs(Role.EVENT, flagged ? Role.EVENT : Role.DIAGNOSIS) : -1;
    if (followUp && event < 0) {
      throw account.refusal(
          "a follow-up file needs to say who had the event; give --column event=HEADER");
    }
    eventIsDate = followUp && (!flagged || header.holdsDates(event));
    dateColumns =
        Stream.of(birth, entry, exit, eventIsDate ? event : -1).filter(i -> i >= 0).toList();
    dates = dates(data, NumberSurvey.numbers(data, dateColumns), dateColumns);
    labels = LabelColumns.of(data);
    age = header.squeezed().indexOf("ageatdiagnosis");
  }

  static boolean fits(Header header) {
    boolean counts = header.hasAmounts();
    if (!header.has(Role.BIRTH) || (counts && !header.hasPlainly(Role.BIRTH))) {
      return false;
    }
    return isFollowUp(header)
        || ((header.has(Role.DIAGNOSIS) || header.isStated(Role.EVENT))
            && !header.hasPlainly(Role.CASES)
            && (!counts || header.hasPlainly(Role.DIAGNOSIS) || header.isStated(Role.EVENT)));
  }

  /** Birth, diagnosis, last contact and vital status are a listing of the cases diagnosed. */
  private static boolean isFollowUp(Header header) {
    boolean diagnosed = header.has(Role.DIAGNOSIS) && !header.has(Role.ENTRY);
    return !header.isStated(Role.DIAGNOSIS)
        && (header.isStated(Role.EXIT) || (header.has(Role.EXIT) && !diagnosed));
  }

  /** Returns a reader for the dates in some columns. */
  static DateParser dates(DataRows data, NumberParser numbers, List<Integer> columns) {
    Conventions conventions = data.context().conventions();
    return new DateParser(
        numbers,
        conventions.dateStyle(),
        conventions.shortYearsUntil(),
        visitor -> data.survey(line -> columns.stream().map(line::cell).allMatch(visitor)));
  }

  /** Chooses the strata. Only a case listing is joined to the files of population. */
  PersonFile personFile(List<CheckedTable> populations) {
    LabelColumns strata = labels.ofPeople(data, followUp ? List.of() : populations);
    return new PersonFile(account, strata.columns(), followUp, visitor -> scan(strata, visitor));
  }

  private void scan(LabelColumns strata, PersonFile.Visitor visitor) {
    List<Integer> needed = new ArrayList<>(dateColumns);
    needed.add(event);
    data.read(
        followUp ? "a follow-up file" : "a case listing",
        needed,
        this::cases,
        line -> visitor.accept(person(), strata.read(line), line.cell(id), line.cells()));
    if (withoutExit * 100 > rows) {
      throw account.refusal("skipping all who have no exit would inflate the rates; " + STUDY_END);
    }
  }

  private Lifeline person() {
    rows++;
    Moment born = birth();
    Moment in = entry >= 0 ? moment(entry) : born;
    Moment out = followUp && DateParser.isMissing(data.cell(exit)) ? openExit(in) : moment(exit);
    boolean happened = !followUp || hadEvent(data.cell(event));
    if (happened && eventIsDate) {
      Moment when = moment(event);
      happened = !when.asDay().earliest().isAfter(out.asDay().latest());
      out = happened ? when : out;
    }
    data.blame(entry >= 0 && born.decimalYear() > in.decimalYear() ? entry : exit);
    return Lifeline.of(born, followUp ? in : out, out, happened);
  }

  /** Files made for research often leave the date of birth out, and keep the age. */
  private Moment birth() {
    if (followUp
        || !DateParser.isMissing(data.cell(birth))
        || !data.cell(age).matches("(0?\\d?|1[0-4])\\d")) {
      return moment(birth);
    }
    account.note("Where the date of birth is missing, the person is put halfway through the age.");
    int years = Integer.parseInt(data.cell(age));
    return moment(exit).asDay().birthAtAge(years);
  }

  /** Returns the end of a follow-up that has no exit: the event, or else the end of the study. */
  private Moment openExit(Moment in) {
    Moment end = data.context().conventions().studyEnd();
    if (eventIsDate && hadEvent(data.cell(event))) {
      return moment(event);
    }
    if (YES.matcher(Words.fold(data.cell(event))).matches()) {
      return moment(exit);
    }
    data.blame(exit);
    if (end == null) {
      withoutExit++;
      throw BadValue.invalid("is missing; if these people are still followed, " + STUDY_END);
    }
    account.note("Those without an exit are followed to --study-end.");
    return in instanceof Moment.Decimal ? new Moment.Decimal(end.decimalYear()) : end;
  }

  private Moment moment(int column) {
    Moment moment = dates.read(data.cell(column));
    if (moment instanceof Moment.Day day && day.isPartial()) {
      account.note(PARTIAL_DATES);
    }
    return moment;
  }

  private double cases(Line line) {
    return !followUp || hadEvent(line.cell(event)) ? 1 : 0;
  }

  private boolean hadEvent(String text) {
    return eventIsDate
        ? !DateParser.isMissing(text)
        : flags.computeIfAbsent(text, PersonRows::flag);
  }

  private static boolean flag(String text) {
    String folded = Words.fold(text);
    if (!YES.matcher(folded).matches() && !NO.matcher(folded).matches()) {
      throw BadValue.invalid("is not 1 or 0, yes or no, true or false, or dead or alive");
    }
    return YES.matcher(folded).matches();
  }
}
