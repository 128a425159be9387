package org.cohortwatch.estimator.internal.watch;

/** Why a look is made. Only a new period spends the budget, so a correction raises nothing. */
enum LookOccasion {
  /** The first look that this test makes at a stratum. What it finds was there before. */
  BASELINE,
  NEW_PERIOD,
  CORRECTION
}
