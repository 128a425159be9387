package org.cohortwatch.internal.commands.fit;

import java.util.Locale;

/** The estimators that {@code --model} names. */
public enum FitModel {
  SEGMENTED,
  /** Free main effects, and segments of their interaction. */
  INTERACTION,
  RIDGE,
  /** The main effects of the plane's two time scales, without an interaction. */
  AGE_COHORT,
  MLE;

  public boolean hasSegments() {
    return this == SEGMENTED || this == INTERACTION;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
