package org.cohortwatch.internal.stream.topology.ledger;

import static org.cohortwatch.internal.base.support.InputLimits.FIRST_YEAR;
import static org.cohortwatch.internal.base.support.InputLimits.LARGEST_AMOUNT;
import static org.cohortwatch.internal.base.support.InputLimits.LAST_YEAR;
import static org.cohortwatch.internal.base.support.InputLimits.OLDEST_AGE;
import static org.cohortwatch.internal.base.support.InputLimits.STRATUM_CHARACTERS;

import java.time.LocalDate;
import org.apache.avro.specific.SpecificRecord;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.avro.Release;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.stream.topology.changes.BlockAmount;
import org.cohortwatch.internal.stream.topology.changes.BlockMeasure;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.cohortwatch.internal.stream.topology.changes.FixedPoint;
import org.cohortwatch.internal.stream.topology.changes.RejectionReason;
import org.cohortwatch.internal.stream.topology.changes.ReleaseTotals;
import org.jspecify.annotations.Nullable;

/** Checks the records of one stratum, and works out what they contribute. */
final class InputCheck {

  private final String stratum;

  private InputCheck(String stratum) throws Rejection {
    if (stratum.isBlank() || stratum.length() > STRATUM_CHARACTERS || hasControl(stratum)) {
      throw new Rejection(
          RejectionReason.BAD_STRATUM,
          null,
          "stratum must have 1 to %d characters and no control character; it has %d characters"
              .formatted(STRATUM_CHARACTERS, stratum.length()));
    }
    this.stratum = stratum;
  }

  static Contribution contribution(SpecificRecord record) throws Rejection {
    if (record instanceof CaseEvent event) {
      LocalDate date = event.getEventDate();
      return new InputCheck(event.getStratum())
          .person(event.getBirthDate(), date, date, "eventDate", true);
    }
    if (record instanceof FollowUp life) {
      LocalDate entry = life.getEntryDate() != null ? life.getEntryDate() : life.getBirthDate();
      return new InputCheck(life.getStratum())
          .person(life.getBirthDate(), entry, life.getExitDate(), "exitDate", life.getEvent());
    }
    if (record instanceof CaseCount count) {
      return new InputCheck(count.getStratum()).count(count, BlockMeasure.CASES, "cases");
    }
    return new InputCheck(((Exposure) record).getStratum())
        .count(record, BlockMeasure.PERSON_YEARS, "personYears");
  }

  static ReleaseTotals declared(Release release) throws Rejection {
    InputCheck inputs = new InputCheck(release.getStratum());
    int through = release.getThroughYear();
    Integer from = release.getFromYear();
    inputs.requireWithin(
        "throughYear", through, FIRST_YEAR, LAST_YEAR, RejectionReason.ABSURD_YEAR);
    if (from != null) {
      inputs.requireWithin("fromYear", from, FIRST_YEAR, through, RejectionReason.ABSURD_YEAR);
    }
    double largest = LARGEST_AMOUNT * 1000;
    return new ReleaseTotals(
        from == null ? 0 : from,
        through,
        inputs.amount("cases", release.getCases(), largest),
        inputs.amount("personYears", release.getPersonYears(), largest));
  }

  private Contribution person(
      LocalDate birth, LocalDate entry, LocalDate exit, String exitField, boolean event)
      throws Rejection {
    if (exit.getYear() < FIRST_YEAR || exit.getYear() > LAST_YEAR) {
      throw rejection(
          RejectionReason.ABSURD_YEAR,
          "%s is not within the years %d to %d".formatted(exitField, FIRST_YEAR, LAST_YEAR));
    }
    if (exit.isBefore(birth)) {
      throw rejection(RejectionReason.EVENT_BEFORE_BIRTH, exitField + " is before birthDate");
    }
    if (entry.isBefore(birth)) {
      throw rejection(RejectionReason.ENTRY_BEFORE_BIRTH, "entryDate is before birthDate");
    }
    if (exit.isBefore(entry)) {
      throw rejection(RejectionReason.EXIT_BEFORE_ENTRY, "exitDate is before entryDate");
    }
    if (exit.getYear() - birth.getYear() > OLDEST_AGE) {
      throw rejection(
          RejectionReason.ABSURD_AGE, "the age at %s is above %d".formatted(exitField, OLDEST_AGE));
    }
    return new Contribution.Person(stratum, CohortLine.of(birth, entry, exit, event));
  }

  /** Reads a case count or an exposure, which name their block with the same fields. */
  private Contribution count(SpecificRecord record, BlockMeasure measure, String amountField)
      throws Rejection {
    Span age = span(record, "age", 0, OLDEST_AGE, RejectionReason.ABSURD_AGE);
    Span period = span(record, "period", FIRST_YEAR, LAST_YEAR + 1, RejectionReason.ABSURD_YEAR);
    Span cohort =
        span(record, "cohort", FIRST_YEAR - OLDEST_AGE, LAST_YEAR + 1, RejectionReason.ABSURD_YEAR);
    double amount = amount(amountField, field(record, amountField), LARGEST_AMOUNT);
    try {
      return new Contribution.Count(
          stratum,
          measure,
          new BlockAmount(
              new Block(age, period, cohort),
              Double.isNaN(amount) ? FixedPoint.UNKNOWN : FixedPoint.toUnits(amount)));
    } catch (IllegalArgumentException impossible) {
      throw rejection(RejectionReason.BAD_BLOCK, impossible.getMessage());
    }
  }

  private @Nullable Span span(
      SpecificRecord record, String scale, int min, int max, RejectionReason reason)
      throws Rejection {
    Double from = field(record, scale + "From");
    Double to = field(record, scale + "To");
    if (from == null) {
      if (to == null) {
        return null;
      }
      throw rejection(RejectionReason.BAD_BLOCK, scale + "To is given without " + scale + "From");
    }
    requireWithin(scale + "From", from, min, max, reason);
    if (to == null) {
      return Span.open(from);
    }
    requireWithin(scale + "To", to, min, max, reason);
    if (to <= from) {
      throw rejection(
          RejectionReason.BAD_BLOCK,
          "%sTo is %s, and must be above %sFrom, %s".formatted(scale, to, scale, from));
    }
    return new Span(from, to);
  }

  private double amount(String field, @Nullable Double amount, double largest) throws Rejection {
    if (amount == null) {
      return Double.NaN;
    }
    requireWithin(field, amount, 0, (long) largest, RejectionReason.BAD_AMOUNT);
    return amount;
  }

  private void requireWithin(String field, Number value, long min, long max, RejectionReason reason)
      throws Rejection {
    if (!(value.doubleValue() >= min && value.doubleValue() <= max)) {
      throw rejection(
          reason, "%s is %s, and must be from %d to %d".formatted(field, value, min, max));
    }
  }

  private Rejection rejection(RejectionReason reason, @Nullable String message) {
    return new Rejection(reason, stratum, message);
  }

  private static @Nullable Double field(SpecificRecord record, String name) {
    return (Double) record.get(record.getSchema().getField(name).pos());
  }

  private static boolean hasControl(String text) {
    for (int index = 0; index < text.length(); index++) {
      if (Character.isISOControl(text.charAt(index))) {
        return true;
      }
    }
    return false;
  }
}
