package org.cohortwatch.estimator.surveillance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.CohortPattern.Kind;
import org.jspecify.annotations.Nullable;

/**
 * The bends of the cohort curve. Each is a band of cohorts against a line through two others, so a
 * linear drift, which cannot be told from a trend over the periods, has no part in it.
 */
final class Bends {

  /** The distances from a peak to its flanks, from a few years to a generation. */
  private static final double[] REACHES = {3, 4.5, 6, 9, 12, 18, 24};

  /** The years of birth in each of the two groups that give the run of the older cohorts. */
  private static final double[] RUNS = {5, 10, 15};

  /** Further from the young end a bend has two sides, and is a peak or a trough. */
  static final double MOST_YOUNGEST_YEARS = 20;

  /** The youngest cohorts are still few, so a turn among them is told as their departure. */
  private static final double YEARS_AFTER_A_TURN = 10;

  /**
   * A pattern with the posterior of its log rate ratio.
   *
   * @param plainLogRatio of its cases to those that age and period explain
   * @param clearestZ the largest |z| of the patterns that go the same way at the same cohorts. A
   *     turn shows first against near flanks, where trends by age can imitate it least.
   */
  record Bend(CohortPattern pattern, Posterior estimate, double plainLogRatio, double clearestZ) {

    double prominence() {
      return CohortEffect.prominence(estimate.z(), estimate.mean(), plainLogRatio);
    }
  }

  /** The mean of the curve over some cohorts, as weights of the state. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Group(double[] weights, double date) {}

  private final KalmanFilter filter;
  private final Span all;
  private final double step;

  /** The years of birth, with the cases that age and period give each. */
  private final List<Span> years = new ArrayList<>();

  private final double[] cases;
  private final double[] observed;
  private final Map<Span, Optional<Group>> references = new HashMap<>();
  private final Loading[] yearWeights;

  Bends(KalmanFilter filter) {
    Observations data = filter.model.data;
    this.filter = filter;
    this.all = data.cohorts;
    this.step =
        Math.max(
            Math.max(1, data.median(LexisCell::step)), filter.model.curveKnots.spacing() / 2.5);
    int count = (int) Math.ceil(all.width() / step - 1e-9);
    for (int k = count; k > 0; k--) {
      years.add(new Span(all.to() - k * step, all.to() - (k - 1) * step));
    }
    this.cases = new double[count];
    this.observed = new double[count];
    for (int i = 0; i < data.size(); i++) {
      Span cohort = data.cells.get(i).cohort();
      int first = Math.max(0, (int) ((cohort.from() - years.get(0).from()) / step));
      for (int k = first; k < count && years.get(k).from() < cohort.to(); k++) {
        double share = Spans.share(cohort, years.get(k));
        cases[k] += share * data.agePeriod[i];
        observed[k] += share * data.cells.get(i).cases();
      }
    }
    this.yearWeights = years.stream().map(year -> filter.curve(year)).toArray(Loading[]::new);
  }

  /** Returns every peak, trough and departure of the youngest that is tried. */
  List<Bend> all() {
    List<Bend> bends = new ArrayList<>();
    for (Span year : years) {
      if (all.to() - year.to() >= YEARS_AFTER_A_TURN) {
        bends.addAll(weighed(turnsAt(year)));
      }
      double youngest = all.to() - year.from();
      if (youngest >= REACHES[0] && youngest <= MOST_YOUNGEST_YEARS) {
        bends.addAll(weighed(departuresOf(new Span(year.from(), all.to()))));
      }
    }
    return bends;
  }

  /** Weighs one pattern beside the others at its place; null if some cohorts have no data. */
  @Nullable Bend weigh(CohortPattern pattern) {
    List<CohortPattern> patterns = new ArrayList<>(List.of(pattern));
    patterns.addAll(
        pattern.kind() == Kind.YOUNGEST
            ? departuresOf(pattern.cohorts())
            : turnsAt(yearOf(pattern.cohorts().midpoint())));
    return estimate(pattern) == null ? null : weighed(patterns).get(0);
  }

  /** Each band is a third as wide as the distance between its flanks. */
  private List<CohortPattern> turnsAt(Span year) {
    List<CohortPattern> turns = new ArrayList<>();
    for (double reach : REACHES) {
      double half = step * Math.floor(reach / 3 / step);
      double distance = step * Math.round(reach / step);
      Span band = new Span(year.from() - half, year.to() + half);
      List<Span> flanks = List.of(Spans.shifted(band, -distance), Spans.shifted(band, distance));
      if (distance > 0 && flanks.stream().allMatch(all::contains)) {
        turns.add(new CohortPattern(Kind.PEAK, band, flanks, null));
      }
    }
    return turns;
  }

  private List<CohortPattern> departuresOf(Span youngest) {
    List<CohortPattern> departures = new ArrayList<>();
    double start = youngest.from();
    for (double run : RUNS) {
      List<Span> older =
          List.of(new Span(start - 2 * run, start - run), new Span(start - run, start));
      if (older.stream().allMatch(all::contains)) {
        departures.add(new CohortPattern(Kind.YOUNGEST, youngest, older, null));
      }
    }
    return departures;
  }

  /** Weighs the patterns of one place, and calls a peak that lies below its line a trough. */
  private List<Bend> weighed(List<CohortPattern> patterns) {
    Map<CohortPattern, Posterior> estimates = new LinkedHashMap<>();
    patterns.forEach(pattern -> estimates.computeIfAbsent(pattern, this::estimate));
    List<Bend> bends = new ArrayList<>();
    estimates.forEach(
        (pattern, estimate) -> {
          double way = Math.signum(estimate.mean());
          double clearest =
              estimates.values().stream().mapToDouble(it -> way * it.z()).max().orElse(0);
          Kind kind = pattern.kind() == Kind.PEAK && way < 0 ? Kind.TROUGH : pattern.kind();
          bends.add(
              new Bend(
                  new CohortPattern(kind, pattern.cohorts(), pattern.references(), null),
                  estimate,
                  plainLogRatio(pattern.cohorts()),
                  clearest));
        });
    return bends;
  }

  private double plainLogRatio(Span cohorts) {
    double[] sums = {0.5, 0.5};
    for (int k = firstYearOf(cohorts);
        k < cases.length && years.get(k).from() < cohorts.to();
        k++) {
      double share = Spans.share(years.get(k), cohorts);
      sums[0] += share * observed[k];
      sums[1] += share * cases[k];
    }
    return Math.log(sums[0] / sums[1]);
  }

  private int firstYearOf(Span cohorts) {
    return Math.max(0, (int) ((cohorts.from() - years.get(0).from()) / step));
  }

  private @Nullable Group reference(Span cohorts) {
    return references
        .computeIfAbsent(cohorts, span -> Optional.ofNullable(group(span, false)))
        .orElse(null);
  }

  /** Returns the posterior of a pattern's log ratio; null if some of its cohorts have no data. */
  private @Nullable Posterior estimate(CohortPattern pattern) {
    Group band = group(pattern.cohorts(), true);
    Line line = line(pattern.references());
    return band == null || line == null ? null : filter.estimate(line.departure(band));
  }

  /** Returns the line through two groups of cohorts; null if either has no data. */
  @Nullable Line line(List<Span> references) {
    Group older = reference(references.get(0));
    Group younger = reference(references.get(1));
    return older == null || younger == null || !(younger.date > older.date)
        ? null
        : new Line(older, younger);
  }

  /**
   * Returns the mean of the curve over some cohorts, with some patterns flattened to their lines.
   */
  Loading curveWithout(List<CohortPattern> patterns, Span cohorts) {
    double[] weights = new double[filter.size];
    filter.curve(cohorts).addTo(weights, 1);
    for (CohortPattern pattern : patterns) {
      List<Span> others = pattern.references();
      Line line = others.isEmpty() ? null : line(others);
      if (line != null) {
        boolean youngest = pattern.kind() == Kind.YOUNGEST;
        double from = Math.max(cohorts.from(), others.get(youngest ? 1 : 0).to());
        double to = youngest ? cohorts.to() : Math.min(cohorts.to(), others.get(1).from());
        if (to > from) {
          line.departure(new Span(from, to)).addTo(weights, (from - to) / cohorts.width());
        }
      }
    }
    return Loading.of(0, weights);
  }

  /** Returns the years of birth. */
  List<Span> years() {
    return years;
  }

  /** Returns the year of birth that holds a date. */
  Span yearOf(double date) {
    return years.get(
        Math.max(0, Math.min(years.size() - 1, (int) ((date - years.get(0).from()) / step))));
  }

  /** A straight line through the curve at two groups of cohorts. */
  final class Line {
    private final Group older;
    private final Group younger;

    private Line(Group older, Group younger) {
      this.older = older;
      this.younger = younger;
    }

    /** Returns how far the curve lies above the line at some dates of birth. */
    Loading departure(Span cohorts) {
      double[] weights = new double[filter.size];
      filter.curve(cohorts).addTo(weights, 1);
      return departure(new Group(weights, cohorts.midpoint()));
    }

    private Loading departure(Group group) {
      double towardsYounger = (group.date - older.date) / (younger.date - older.date);
      double[] weights = group.weights.clone();
      MatrixRows.add(weights, towardsYounger - 1, older.weights, weights.length);
      MatrixRows.add(weights, -towardsYounger, younger.weights, weights.length);
      return Loading.of(0, weights);
    }
  }

  /** Weighs the years of birth equally, or by their cases as a ratio of counts does. */
  private @Nullable Group group(Span cohorts, boolean byCases) {
    double[] weights = new double[filter.size];
    double total = 0;
    double date = 0;
    for (int k = firstYearOf(cohorts);
        k < cases.length && years.get(k).from() < cohorts.to();
        k++) {
      double share = Spans.share(years.get(k), cohorts);
      if (share > 0 && cases[k] > 0) {
        double weight = share * (byCases ? cases[k] : 1);
        yearWeights[k].addTo(weights, weight);
        total += weight;
        date += weight * years.get(k).midpoint();
      }
    }
    for (int knot = 0; knot < weights.length; knot++) {
      weights[knot] /= total;
    }
    return total > 0 ? new Group(weights, date / total) : null;
  }
}
