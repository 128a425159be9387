package org.cohortwatch.estimator.surveillance;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cohortwatch.estimator.surveillance.Variances.Part;

/**
 * Finds the variances that make a stratum's own history likeliest, under their priors. Thread-safe.
 *
 * <p>They are learnt anew every few years, from the years until then, and with narrow age groups
 * pooled. Both save time, and the first also keeps a new effect from passing for restlessness.
 * Pooling hides most of what the cells say about their own noise, so that is learnt again unpooled.
 */
final class VarianceLearner {

  private static final int EVERY_YEARS = 5;
  private static final double POOLED_YEARS_OF_AGE = 5;

  private static final List<Part> ALL_PARTS = List.of(Part.values());
  private static final List<Part> NOISE = List.of(Part.SCATTER, Part.CLUSTERING);

  /** The steps of the log standard deviation, in the first sweep and in the later ones. */
  private static final double LONG_STRIDE = 0.8;

  private static final double SHORT_STRIDE = 0.4;

  private static final double NEGLIGIBLE_GAIN = 0.05;
  private static final int MOST_STRIDES = 6;
  private static final int MOST_REMEMBERED = 10_000;

  /** By a hash of the data. It only saves time: the same data always give the same variances. */
  private final Map<Key, Variances> remembered = new ConcurrentHashMap<>();

  private record Key(long history, List<KnownChange> knownChanges) {}

  Variances learn(Observations data, List<KnownChange> knownChanges) {
    double until = Math.floor(data.periods.last().to() / EVERY_YEARS) * EVERY_YEARS;
    double from = until - (WatchedCells.WINDOW_YEARS - EVERY_YEARS);
    List<LexisCell> history =
        data.cells.stream()
            .filter(cell -> cell.period().from() >= from && cell.period().from() < until)
            .toList();
    if (remembered.size() >= MOST_REMEMBERED) {
      remembered.clear();
    }
    Key key = new Key(LexisCell.fingerprint(history), knownChanges);
    Variances variances = remembered.get(key);
    if (variances == null) {
      variances = likeliest(WatchedCells.informative(history), knownChanges);
      remembered.put(key, variances);
    }
    return variances;
  }

  private static Variances likeliest(List<LexisCell> history, List<KnownChange> knownChanges) {
    if (history.isEmpty()) {
      return Variances.TYPICAL;
    }
    Observations data = new Observations(history);
    Observations pooled = data.pooled(POOLED_YEARS_OF_AGE);
    StateSpace model = new StateSpace(pooled, knownChanges);
    Variances variances = sweep(model, Variances.TYPICAL, ALL_PARTS, LONG_STRIDE);
    variances = sweep(model, variances, ALL_PARTS, SHORT_STRIDE);
    return pooled.size() == data.size()
        ? variances
        : sweep(new StateSpace(data, knownChanges), variances, NOISE, SHORT_STRIDE);
  }

  private static Variances sweep(
      StateSpace model, Variances start, List<Part> parts, double stride) {
    Trial best = Trial.of(model, start);
    for (Part part : parts) {
      best = climb(model, best, part, stride);
    }
    return best.variances;
  }

  /** Strides uphill in one part, and ends at the top of the parabola through the last points. */
  private static Trial climb(StateSpace model, Trial start, Part part, double length) {
    double stride = length;
    Trial here = start;
    Trial ahead = here.moved(model, part, stride);
    Trial behind;
    if (ahead.logPosterior > here.logPosterior) {
      behind = here;
    } else {
      stride = -stride;
      behind = ahead;
      ahead = here.moved(model, part, stride);
    }
    for (int k = 0; k < MOST_STRIDES && ahead.logPosterior > here.logPosterior; k++) {
      behind = here;
      here = ahead;
      ahead = here.moved(model, part, stride);
    }
    double bend = 2 * here.logPosterior - ahead.logPosterior - behind.logPosterior;
    double rise = (ahead.logPosterior - behind.logPosterior) / 2;
    if (!(bend > Math.abs(rise)) || rise * rise / (2 * bend) < NEGLIGIBLE_GAIN) {
      return here;
    }
    Trial top = here.moved(model, part, stride * rise / bend);
    return top.logPosterior > here.logPosterior ? top : here;
  }

  private record Trial(Variances variances, double logPosterior) {

    static Trial of(StateSpace model, Variances variances) {
      double fit = new KalmanFilter(model, variances, List.of()).logLikelihood();
      return new Trial(variances, fit + variances.logPrior());
    }

    Trial moved(StateSpace model, Part part, double power) {
      return of(model, variances.scaled(part, power));
    }
  }
}
