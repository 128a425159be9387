package org.cohortwatch.internal.files.layouts;

import java.util.List;
import java.util.function.Supplier;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.internal.files.labels.Dates;
import org.cohortwatch.internal.files.labels.Moment;
import org.cohortwatch.internal.files.labels.Numbers;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.TimeLabel.Form;
import org.cohortwatch.internal.files.tally.Coverage;
import org.cohortwatch.internal.files.tally.Draft;
import org.cohortwatch.internal.files.tally.Part;

/** A case listing that gives each age instead of a date of birth. It becomes a table of counts. */
final class AgeListing {

  private final Body body;
  private final int ageColumn;
  private final int timeColumn;
  private final boolean dated;
  private final LabelColumns candidates;
  private final Coverage coverage = new Coverage();

  AgeListing(Body body) {
    this.body = body;
    Header header = body.header();
    dated = header.hasPlainly(Role.DIAGNOSIS) || !header.has(Role.PERIOD);
    ageColumn = header.take(Role.AGE);
    timeColumn = header.take(dated ? Role.DIAGNOSIS : Role.PERIOD);
    header.take(Role.ID);
    candidates = LabelColumns.of(body);
    SeerDictionary.requireIfCoded(header, body.account());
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

  Part read(List<Part> populations) {
    LabelColumns labels = candidates.ofPeople(body, populations);
    Numbers numbers = NumberSurvey.numbers(body, List.of(timeColumn));
    TimeColumn age = new TimeColumn(body, Dimension.AGE, ageColumn, -1);
    Supplier<TimeLabel> period = periods(numbers);
    Draft draft = body.draft(labels);
    body.read(
        "a case listing by age, one case to a row",
        List.of(ageColumn, timeColumn),
        line -> 1,
        line ->
            draft.addCase(
                labels.read(line), completed(age.read(numbers)), completed(period.get())));
    age.describeTo(draft);
    coverage.partYear().ifPresent(draft::unfinishedFrom);
    return draft.finish(true, false);
  }

  private Supplier<TimeLabel> periods(Numbers numbers) {
    if (!dated) {
      TimeColumn years = new TimeColumn(body, Dimension.PERIOD, timeColumn, -1);
      return () -> years.read(numbers);
    }
    Dates dates = PersonRows.dates(body, numbers, List.of(timeColumn));
    return () -> {
      Moment.Day day = dates.read(body.cell(timeColumn)).asDay();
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
