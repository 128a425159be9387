package org.cohortwatch.internal.base.support;

/** What the input topics accept. Anything beyond is taken for a mistake. */
public final class InputLimits {

  public static final int STRATUM_CHARACTERS = 200;
  public static final int KEY_BYTES = 512;
  public static final int OLDEST_AGE = 150;
  public static final int FIRST_YEAR = 1600;
  public static final int LAST_YEAR = 2200;
  public static final double LARGEST_AMOUNT = 1e12;

  private InputLimits() {}
}
