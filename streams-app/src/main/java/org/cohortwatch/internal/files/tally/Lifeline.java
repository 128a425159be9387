package org.cohortwatch.internal.files.tally;

import java.time.LocalDate;
import java.util.Optional;
import org.cohortwatch.estimator.lexis.Lifelines;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.labels.BadValue;
import org.cohortwatch.internal.files.labels.Moment;
import org.cohortwatch.internal.files.labels.Moment.Day;
import org.cohortwatch.internal.files.labels.Moment.Decimal;

/** One person's time at risk. A case of a listing enters and exits on the day of the event. */
public sealed interface Lifeline {

  boolean event();

  void split(Lifelines.Sink sink);

  /** Returns the exit as a decimal year. */
  double exitYear();

  /** Returns the same person with each decimal year turned into the nearest day. */
  Dated inDays();

  /** Returns the part of the follow-up that lies within whole years of age. */
  Optional<Lifeline> within(Span ages);

  /**
   * Makes a person of three moments. A partial date gives way as far as it must to keep them in
   * order, and a birth whose year had two digits is the last one before the entry.
   */
  static Lifeline of(Moment birth, Moment entry, Moment exit, boolean event) {
    if (birth instanceof Decimal && entry instanceof Decimal && exit instanceof Decimal) {
      var life = new InYears(birth.decimalYear(), entry.decimalYear(), exit.decimalYear(), event);
      requireOrder(life.birth <= life.entry, life.entry <= life.exit, life.exit - life.birth);
      return life;
    }
    Day in = entry.asDay();
    Day out = exit.asDay();
    Day born = birth.asDay();
    if (born.shortYear() && born.earliest().isAfter(in.latest())) {
      born = born.centuryEarlier();
    }
    LocalDate entryLimit = earlier(in.latest(), out.latest());
    LocalDate first = later(born.earliest(), earlier(born.date(), entryLimit));
    LocalDate second = later(in.earliest(), earlier(later(in.date(), first), entryLimit));
    LocalDate last = earlier(out.latest(), later(out.date(), second));
    requireOrder(!first.isAfter(second), !second.isAfter(last), last.getYear() - first.getYear());
    return new Dated(first, second, last, event);
  }

  private static void requireOrder(boolean bornFirst, boolean enteredFirst, double years) {
    if (!bornFirst) {
      throw BadValue.invalid("the birth is after the entry or the event");
    }
    if (!enteredFirst) {
      throw BadValue.invalid("the exit is before the entry");
    }
    if (years >= 150) {
      throw BadValue.invalid("the dates give an age of 150 or more");
    }
  }

  private static LocalDate earlier(LocalDate one, LocalDate other) {
    return one.isBefore(other) ? one : other;
  }

  private static LocalDate later(LocalDate one, LocalDate other) {
    return one.isAfter(other) ? one : other;
  }

  /** A person whose file has dates. */
  record Dated(LocalDate birth, LocalDate entry, LocalDate exit, boolean event)
      implements Lifeline {

    @Override
    public void split(Lifelines.Sink sink) {
      Lifelines.split(birth, entry, exit, event, sink);
    }

    @Override
    public double exitYear() {
      return Day.exactly(exit).decimalYear();
    }

    @Override
    public Dated inDays() {
      return this;
    }

    @Override
    public Optional<Lifeline> within(Span ages) {
      LocalDate from = birthday(ages.from());
      LocalDate to = birthday(ages.to());
      LocalDate lastDay = later(entry, exit.minusDays(1));
      if (lastDay.isBefore(from) || !entry.isBefore(to)) {
        return Optional.empty();
      }
      boolean kept = event && lastDay.isBefore(to);
      return Optional.of(new Dated(birth, later(entry, from), earlier(exit, to), kept));
    }

    /** As in {@link Lifelines}, 29 February gives way to 1 March. */
    private LocalDate birthday(double age) {
      LocalDate day = birth.plusYears((long) Math.min(age, 1000));
      return day.getDayOfMonth() == birth.getDayOfMonth() ? day : day.plusDays(1);
    }
  }

  /** A person whose file has decimal years. */
  record InYears(double birth, double entry, double exit, boolean event) implements Lifeline {

    /** Half of the unit in which {@link Lifelines} counts. */
    private static final double ROUNDING = 0.5 / Lifelines.UNITS_PER_YEAR;

    @Override
    public void split(Lifelines.Sink sink) {
      Lifelines.split(birth, entry, exit, event, sink);
    }

    @Override
    public double exitYear() {
      return exit;
    }

    @Override
    public Dated inDays() {
      return new Dated(day(birth), day(entry), day(exit), event);
    }

    @Override
    public Optional<Lifeline> within(Span ages) {
      double from = birth + ages.from();
      double to = birth + ages.to();
      double lastMoment = Math.max(entry, exit - 2 * ROUNDING);
      if (lastMoment < from - ROUNDING || entry >= to - ROUNDING) {
        return Optional.empty();
      }
      double start = Math.max(entry, from);
      double end = Math.max(start, Math.min(exit, to));
      return Optional.of(new InYears(birth, start, end, event && lastMoment < to - ROUNDING));
    }

    private static LocalDate day(double year) {
      return new Decimal(year).asDay().date();
    }
  }
}
