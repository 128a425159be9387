package org.cohortwatch.internal.commands.ingest;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import org.cohortwatch.internal.files.labels.Words;

/** What a run changes in one stratum, among the values that {@code ingest} has sent. */
final class StratumDifference {

  private final String stratum;
  private long sent;
  private long repeated;
  private long changed;
  private long withdrawn;
  private double casesBefore;
  private double casesAfter;
  private double personYearsBefore;
  private double personYearsAfter;

  /** What becomes of a value that the monitor holds. */
  enum Fate {
    /** It lies outside what the files speak for. */
    STAYS,
    REPEATED,
    CHANGED,
    WITHDRAWN
  }

  StratumDifference(String stratum) {
    this.stratum = stratum;
  }

  String stratum() {
    return stratum;
  }

  /** Adds a value of the files. */
  void addSent(double cases, double personYears) {
    sent++;
    casesAfter += cases;
    personYearsAfter += personYears;
  }

  /** Adds a value that the monitor holds. */
  void addHeld(Fate fate, double cases, double personYears) {
    casesBefore += cases;
    personYearsBefore += personYears;
    switch (fate) {
      case STAYS -> {
        casesAfter += cases;
        personYearsAfter += personYears;
      }
      case REPEATED -> repeated++;
      case CHANGED -> changed++;
      case WITHDRAWN -> withdrawn++;
    }
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s: %,d new, %,d changed, %,d withdrawn, %,d the same; cases %s; person-years %s.",
        Words.quote(stratum),
        sent - repeated - changed,
        changed,
        withdrawn,
        repeated,
        beforeAndAfter(casesBefore, casesAfter),
        beforeAndAfter(personYearsBefore, personYearsAfter));
  }

  private static String beforeAndAfter(double before, double after) {
    return amount(before) + " before, " + amount(after) + " after";
  }

  private static String amount(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(1, RoundingMode.HALF_UP);
    return String.format(Locale.ROOT, "%,.1f", rounded).replaceFirst("\\.0$", "");
  }
}
