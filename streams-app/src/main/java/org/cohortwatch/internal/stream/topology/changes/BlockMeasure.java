package org.cohortwatch.internal.stream.topology.changes;

/** What a block counts. */
public enum BlockMeasure {
  CASES("cases"),
  PERSON_YEARS("person-years");

  private final String words;

  BlockMeasure(String words) {
    this.words = words;
  }

  /** Returns the number that stands for this measure in stored data. */
  public int code() {
    return this == CASES ? 0 : 1;
  }

  public static BlockMeasure ofCode(int code) {
    return code == 0 ? CASES : PERSON_YEARS;
  }

  @Override
  public String toString() {
    return words;
  }
}
