package org.cohortwatch.internal.files.settings;

/** What a file counts. */
public enum FileMeasure {
  CASES,
  PERSON_YEARS,
  /** The file itself has to say. */
  UNSTATED
}
