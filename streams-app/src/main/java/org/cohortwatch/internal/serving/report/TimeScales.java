package org.cohortwatch.internal.serving.report;

/**
 * What the report calls the time scales.
 *
 * @param unit the unit of age and of time at risk, in the plural: "years", "days"
 * @param age the name of the age axis, such as "Time since diagnosis"
 * @param cohort the name of the cohort axis, such as "Year of diagnosis"
 */
public record TimeScales(String unit, String age, String cohort) {

  public static final TimeScales AGE_AND_BIRTH = new TimeScales("years", "Age", "Year of birth");
}
