package org.cohortwatch.internal.commands.ingest;

import static org.cohortwatch.internal.base.support.InputLimits.FIRST_YEAR;
import static org.cohortwatch.internal.base.support.InputLimits.LARGEST_AMOUNT;
import static org.cohortwatch.internal.base.support.InputLimits.LAST_YEAR;
import static org.cohortwatch.internal.base.support.InputLimits.OLDEST_AGE;
import static org.cohortwatch.internal.base.support.InputLimits.STRATUM_CHARACTERS;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.avro.Release;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Lifelines;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.strata.StratumInput;
import org.jspecify.annotations.Nullable;

/** The blocks of one stratum, checked against the monitor's limits, and its release. */
final class StratumUpload {

  private static final Span AGES = new Span(0, OLDEST_AGE);
  private static final Span YEARS = new Span(FIRST_YEAR, LAST_YEAR + 1);

  private final String name;
  private final StratumInput stratum;
  private final StratumDifference difference;
  private final @Nullable Span released;
  private final Map<String, CaseCount> counts = new LinkedHashMap<>();
  private final Map<String, Exposure> exposures = new LinkedHashMap<>();

  /** The totals of the release, in the millionths in which the monitor counts. */
  private double caseUnits;

  private double timeUnits;

  StratumUpload(String name, StratumInput stratum, OptionalInt lastCompleteYear, ContentKeys keys) {
    this.name = name;
    this.stratum = stratum;
    this.difference = new StratumDifference(name);
    if (name.length() > STRATUM_CHARACTERS) {
      throw refusal("its name has more than " + STRATUM_CHARACTERS + " characters; see --by");
    }
    // The monitor takes the first year for the one from which a listing of cases is complete.
    Span years = (stratum.cases().isGiven() ? stratum.cases() : stratum.personYears()).years();
    released =
        years == null || lastCompleteYear.orElse(0) < Math.floor(years.from())
            ? null
            : new Span(Math.floor(years.from()), lastCompleteYear.orElse(0) + 1);
    stratum.cases().forEachTabulated((block, cases) -> addCases(sendable(block), cases, keys));
    stratum.personYears().forEachTabulated((block, time) -> addTime(sendable(block), time, keys));
  }

  /** Returns the years in which the files replace the cases; null if they give none. */
  @Nullable Span caseYears() {
    return stratum.cases().years();
  }

  @Nullable Span exposureYears() {
    return stratum.personYears().years();
  }

  StratumDifference difference() {
    return difference;
  }

  Map<String, CaseCount> counts() {
    return counts;
  }

  Map<String, Exposure> exposures() {
    return exposures;
  }

  /** Adds a triangle of a person who will be sent to the totals of the release. */
  void addTriangle(int period, int cases, long units) {
    if (released != null && period >= released.from() && period < released.to()) {
      caseUnits += (double) cases * Lifelines.UNITS_PER_YEAR;
      timeUnits += (double) units;
    }
  }

  /** Returns the release, unless no year is complete. */
  Optional<Release> release() {
    if (released == null) {
      return Optional.empty();
    }
    return Optional.of(
        Release.newBuilder()
            .setStratum(name)
            .setFromYear((int) released.from())
            .setThroughYear((int) released.to() - 1)
            .setCases(stratum.cases().isGiven() ? caseUnits / Lifelines.UNITS_PER_YEAR : null)
            .setPersonYears(
                stratum.personYears().isGiven() ? timeUnits / Lifelines.UNITS_PER_YEAR : null)
            .build());
  }

  /** A block with all the spans that a record needs. */
  private record Placed(Span age, Span period, @Nullable Span cohort) {

    Block block() {
      return new Block(age, period, cohort);
    }

    @Nullable Double ageTo() {
      return age.isOpen() ? null : age.to();
    }

    @Nullable Double cohortFrom() {
      return cohort == null ? null : cohort.from();
    }

    @Nullable Double cohortTo() {
      return cohort == null ? null : cohort.to();
    }
  }

  private void addCases(Placed at, double cases, ContentKeys keys) {
    caseUnits += releasedUnits(at, cases);
    counts.put(
        keys.of(name, at.block()),
        new CaseCount(
            name,
            at.age.from(),
            at.ageTo(),
            at.period.from(),
            at.period.to(),
            at.cohortFrom(),
            at.cohortTo(),
            known(cases)));
  }

  private void addTime(Placed at, double time, ContentKeys keys) {
    timeUnits += releasedUnits(at, time);
    exposures.put(
        keys.of(name, at.block()),
        new Exposure(
            name,
            at.age.from(),
            at.ageTo(),
            at.period.from(),
            at.period.to(),
            at.cohortFrom(),
            at.cohortTo(),
            known(time)));
  }

  private double releasedUnits(Placed at, double amount) {
    if (amount > LARGEST_AMOUNT) {
      throw refusal(at.block() + " has an amount above " + (long) LARGEST_AMOUNT);
    }
    boolean counted = released != null && released.contains(at.period) && !Double.isNaN(amount);
    return counted ? (double) Math.round(amount * Lifelines.UNITS_PER_YEAR) : 0;
  }

  private Placed sendable(Block block) {
    Span age = block.extent(Dimension.AGE);
    Span period = block.extent(Dimension.PERIOD);
    if (age == null || period == null) {
      throw refusal(
          block
              + " has no "
              + (age == null ? "age" : "calendar period")
              + ", which a monitor needs; fit can use it");
    }
    Span lived = age.from() < 0 && age.to() > 0 ? new Span(0, age.to()) : age;
    if (!(lived.isOpen() ? lived.from() <= OLDEST_AGE : AGES.contains(lived))
        || !YEARS.contains(period)) {
      throw refusal(block + " is not within the ages " + AGES + " and the years " + YEARS);
    }
    return new Placed(lived, period, lived.isOpen() ? null : block.cohort());
  }

  private static @Nullable Double known(double amount) {
    return Double.isNaN(amount) ? null : amount;
  }

  private BadInput refusal(String problem) {
    return new BadInput("stratum " + Words.quote(name) + ": " + problem + "; nothing was sent");
  }
}
