package org.cohortwatch.internal.files.layouts;

import java.util.List;
import java.util.function.Supplier;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.internal.files.labels.DateParser;
import org.cohortwatch.internal.files.labels.Moment;
import org.cohortwatch.internal.files.labels.NumberParser;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.TimeLabel.Form;
import org.cohortwatch.internal.files.tally.CheckedTable;
import org.cohortwatch.internal.files.tally.CoveredYears;
import org.cohortwatch.internal.files.tally.RawTable;

/** A case listing that gives each age instead of a date of birth. It becomes a table of counts. */
final class AgeListing {

  private final DataRows data;
  private final int ageColumn;
  private final int timeColumn;
  private final boolean dated;
  private final LabelColumns candidates;
  private final CoveredYears coverage = new CoveredYears();

  AgeListing(DataRows data) {
    this.data = data;
    Header header = data.header();
    dated = header.hasPlainly(Role.DIAGNOSIS) || !header.has(Role.PERIOD);
    ageColumn = header.take(Role.AGE);
    timeColumn = header.take(dated ? Role.DIAGNOSIS : Role.PERIOD);
    header.take(Role.ID);
    candidates = LabelColumns.of(data);
    SeerDictionary.requireIfCoded(header, data.account());
  }

  /** Without an id or a date, a column of numbers is more likely counts under an unknown name. */
  static boolean fits(Header header) {
    return header.has(Role.AGE)
        && (header.has(Role.PERIOD) || header.has(Role.DIAGNOSIS))
        && !header.hasAmounts()
        && !header.hasRates()
        && (header.hasPlainly(Role.DIAGNOSIS)
            || header.isStated(Role.ID)
            || header.unexplainedNumbers().isEmpty());
  }

  CheckedTable read(List<CheckedTable> populations) {
    LabelColumns labels = candidates.ofPeople(data, populations);
    NumberParser numbers = NumberSurvey.numbers(data, List.of(timeColumn));
    TimeColumn age = new TimeColumn(data, Dimension.AGE, ageColumn, -1);
    Supplier<TimeLabel> period = periods(numbers);
    RawTable rawTable = data.rawTable(labels);
    data.read(
        "a case listing by age, one case to a row",
        List.of(ageColumn, timeColumn),
        line -> 1,
        line ->
            rawTable.addCase(
                labels.read(line), completed(age.read(numbers)), completed(period.get())));
    age.describeTo(rawTable);
    coverage.partYear().ifPresent(rawTable::unfinishedFrom);
    return rawTable.finish(true, false);
  }

  private Supplier<TimeLabel> periods(NumberParser numbers) {
    if (!dated) {
      TimeColumn years = new TimeColumn(data, Dimension.PERIOD, timeColumn, -1);
      return () -> years.read(numbers);
    }
    DateParser dates = PersonRows.dates(data, numbers, List.of(timeColumn));
    return () -> {
      Moment.Day day = dates.read(data.cell(timeColumn)).asDay();
      coverage.add(day.decimalYear());
      return TimeLabel.of(Form.NUMBER, day.date().getYear(), day.date().getYear());
    };
  }

  /** An age of 64.3 is 64. A blank is unknown here, and not a total. */
  private static TimeLabel completed(TimeLabel label) {
    if (label.form() == Form.NUMBER) {
      return new TimeLabel(
          Form.NUMBER, Math.floor(label.from()), Math.floor(label.from()), label.unfinished());
    }
    return label.form() == Form.BLANK ? TimeLabel.UNKNOWN : label;
  }
}
