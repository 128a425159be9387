package org.cohortwatch.estimator.fit;

import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.estimator.lexis.Grid;

/** The fit at the best of some penalties, with the path that led to it. Immutable. */
public abstract sealed class PenalisedFit implements Rates permits Segmentation, Smoothing {

  private final Grid grid;
  private final ChosenPenalty choice;

  PenalisedFit(Grid grid, ChosenPenalty choice) {
    this.grid = grid;
    this.choice = choice;
  }

  @Override
  public Grid grid() {
    return grid;
  }

  public double penalty() {
    return choice.best().penalty();
  }

  public Criterion criterion() {
    return choice.settings().criterion();
  }

  public double criterionValue() {
    return choice.best().criterionValue();
  }

  /** Returns the penalties that were tried, in rising order. */
  public List<PathPoint> path() {
    return choice.path();
  }

  /** Tells whether the chosen fit converged, rather than stopped at an iteration limit. */
  public boolean converged() {
    return choice.best().converged();
  }

  /** Returns the number of linear systems that were solved. */
  public int solves() {
    return choice.solves();
  }

  /** Returns sentences on whatever should make a reader doubt the fit. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(choice.warnings());
    if (grid.casesWithoutPersonYears() > 0) {
      warnings.add("Some cases lie in cells without person-years, and were not fitted.");
    }
    return List.copyOf(warnings);
  }

  ChosenPenalty choice() {
    return choice;
  }
}
