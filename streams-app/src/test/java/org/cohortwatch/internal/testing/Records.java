package org.cohortwatch.internal.testing;

import java.time.LocalDate;
import java.util.random.RandomGenerator;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.Exposure;

/** Inputs for made-up registries. */
public final class Records {

  private Records() {}

  /** Returns a case on a random day of a year, at a random time of a year of age. */
  public static CaseEvent event(String stratum, int age, int year, RandomGenerator random) {
    LocalDate date = LocalDate.ofYearDay(year, 1 + random.nextInt(365));
    return new CaseEvent(stratum, date.minusYears(age).minusDays(random.nextInt(364)), date);
  }

  /** Returns the cases of one year of age in one year. */
  public static CaseCount count(String stratum, int age, int year, double cases) {
    return new CaseCount(stratum, age + 0.0, age + 1.0, year + 0.0, year + 1.0, null, null, cases);
  }

  /** Returns the person-years of some years of age in one year. */
  public static Exposure exposure(String stratum, int age, int ages, int year, double personYears) {
    return new Exposure(
        stratum, age + 0.0, age + ages + 0.0, year + 0.0, year + 1.0, null, null, personYears);
  }

  /** Returns a distinct key of up to 16 characters, in no order, as hashed ids are. */
  public static String personKey(long index) {
    return Long.toHexString((index + 1) * 0x9E3779B97F4A7C15L);
  }

  public static String blockKey(String stratum, int age, int year) {
    return stratum + "/" + age + "/" + year;
  }
}
