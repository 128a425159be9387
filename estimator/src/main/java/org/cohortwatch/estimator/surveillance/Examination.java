package org.cohortwatch.estimator.surveillance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.Bends.Bend;
import org.cohortwatch.estimator.surveillance.CohortPattern.Kind;
import org.cohortwatch.estimator.surveillance.StepSearch.Found;
import org.cohortwatch.estimator.surveillance.Variances.Part;
import org.jspecify.annotations.Nullable;

/** What a {@link CohortTest} found in one table. It is not meant to be shared between threads. */
public final class Examination {

  /** A later step undoes an effect when it is this many standard deviations the other way. */
  private static final double ENDING_Z = 3;

  private final CohortTest test;
  private final Observations data;
  private final int throughYear;
  private final StepSearch search;
  private final Evidence evidence;
  private final Divergence divergence;
  private final List<CohortEffect> effects = new ArrayList<>();
  private final List<AgeChange> ageChanges = new ArrayList<>();

  Examination(CohortTest test, KalmanFilter plain) {
    this.test = test;
    this.data = plain.model.data;
    this.throughYear = data.cells.stream().mapToInt(LexisCell::lastYear).max().orElseThrow();
    this.search = new StepSearch(plain, test.recurrenceYears(), test.noticeRecurrenceYears());
    this.evidence = new Evidence(search.filter);
    search.found.forEach(this::addStep);
    addBends();
    List<CohortPattern> told = effects.stream().map(CohortEffect::pattern).toList();
    this.divergence =
        new Divergence(search.filter, cohorts -> evidence.bends.curveWithout(told, cohorts));
    addDivergence();
  }

  /** Returns the last calendar year of the data. */
  public int throughYear() {
    return throughYear;
  }

  /** Returns the first calendar year of the data that were used. */
  public int firstYear() {
    return data.firstYearOf(0);
  }

  /** Tells whether the data fill the years that are examined, so that older ones now drop out. */
  public boolean dropsOldYears() {
    return throughYear - firstYear() + 1 >= WatchedCells.WINDOW_YEARS;
  }

  /** Returns the dates of birth of those who were observed in the last period. */
  public Span currentCohorts() {
    return data.cohortsOf(data.periods.count() - 1);
  }

  /** Returns the variance of a count of the mean size, over the Poisson variance. */
  public double dispersion() {
    Variances variances = search.filter.variances;
    double mean = Arrays.stream(data.agePeriod).average().orElseThrow();
    return 1 + variances.of(Part.CLUSTERING) + variances.of(Part.SCATTER) * mean;
  }

  /**
   * Returns what is shown to follow cohorts, one effect for each story: first steps, then bends.
   */
  public List<CohortEffect> effects() {
    return List.copyOf(effects);
  }

  /** Returns the ages that have left their course, whether or not an effect explains it. */
  public List<AgeChange> ageChanges() {
    return List.copyOf(ageChanges);
  }

  /**
   * Measures any pattern, such as one that an earlier table showed, however weak it is now. The
   * youngest cohorts take in those who have entered since.
   *
   * @return empty if the table does not hold the cohorts, their references, or the onset
   */
  public Optional<CohortEffect> measure(CohortPattern pattern) {
    CohortPattern now = pattern;
    if (pattern.kind() == Kind.YOUNGEST) {
      Span band = pattern.cohorts();
      double end = Math.min(data.cohorts.to(), band.from() + Bends.MOST_YOUNGEST_YEARS);
      now =
          new CohortPattern(
              Kind.YOUNGEST,
              new Span(band.from(), Math.max(band.to(), end)),
              pattern.references(),
              null);
    }
    return Optional.ofNullable(
        now.references().isEmpty() ? measureStep(now) : evidence.ofBend(now));
  }

  /**
   * Measures a step at some ages from a year on, however weak it is.
   *
   * @return empty if the table does not hold those ages before and since that year
   */
  public Optional<AgeChange> measureStep(Span ages, int sinceYear) {
    BandStep step = new BandStep(false, ages, data.periodOf(sinceYear));
    if (step.period() == 0 || step.period() == data.periods.count()) {
      return Optional.empty();
    }
    return Optional.ofNullable(with(step).ofAges(AgeChange.Kind.STEP, step));
  }

  /**
   * Measures how far the trend of some ages has lately parted from that of the others.
   *
   * @return empty unless the table holds both those ages and others
   */
  public Optional<AgeChange> measureDivergence(Span ages) {
    return Optional.ofNullable(evidence.ofDivergence(divergence, ages));
  }

  private @Nullable CohortEffect measureStep(CohortPattern pattern) {
    Integer since = pattern.sinceYear();
    BandStep step = new BandStep(true, pattern.cohorts(), since == null ? 0 : data.periodOf(since));
    if (since != null && step.period() == 0) {
      return null;
    }
    Evidence model = with(step);
    double z = model.size(step, step.period(), data.periods.count()).z();
    return whileItLasted(pattern, step, model, Thresholds.yearsOfContrast(z));
  }

  /** An onset has ended when a clear step has taken it back, and no clear difference is left. */
  private @Nullable CohortEffect whileItLasted(
      CohortPattern pattern, BandStep step, Evidence model, double years) {
    int now = data.periods.count();
    BandStep end =
        pattern.sinceYear() == null ? null : StepScan.likeliestEnd(model.filter, step, ENDING_Z);
    if (end != null) {
      Evidence ended =
          model.filter.steps.contains(end) ? model : new Evidence(model.filter.plus(end));
      double before = ended.size(step, step.period(), end.period()).z();
      double after = ended.size(step, end.period(), now).z();
      if (Math.abs(before) >= ENDING_Z && after * Math.signum(before) < 1) {
        return ended.ofStep(pattern, step, end.period(), years);
      }
    }
    return model.ofStep(pattern, step, now, years);
  }

  /**
   * Returns the model with a step beside those that were found. The search tells an onset that is
   * too old for it as a lifelong step, and the two must not share one effect between them.
   */
  private Evidence with(BandStep step) {
    if (search.filter.steps.contains(step)) {
      return evidence;
    }
    Stream<BandStep> others =
        search.filter.steps.stream()
            .filter(it -> it.period() > 0 || !step.ofCohorts() || !it.band().overlaps(step.band()));
    return new Evidence(search.filter.withSteps(Stream.concat(others, Stream.of(step)).toList()));
  }

  private void addStep(Found found) {
    BandStep step = found.step();
    if (found.followsCohorts() && found.cohortYears() >= test.recurrenceYears()) {
      boolean entering = step.band().from() >= data.cohortsOf(step.period() - 1).to() - 1e-6;
      CohortPattern pattern =
          entering
              ? new CohortPattern(Kind.YOUNGEST, step.band(), List.of(), null)
              : new CohortPattern(
                  Kind.ONSET, step.band(), List.of(), data.firstYearOf(step.period()));
      addIfClear(whileItLasted(pattern, step, evidence, found.cohortYears()));
    }
    if (found.anyYears() >= test.noticeRecurrenceYears()) {
      boolean stays = found.staysAtAges();
      addIfClear(evidence.ofAges(stays ? AgeChange.Kind.STEP_AT_AGES : AgeChange.Kind.STEP, step));
    }
  }

  private void addBends() {
    double smallest = Math.log(test.minRatio());
    evidence.bends.all().stream()
        .filter(bend -> bend.prominence() > 0 && Math.abs(bend.estimate().mean()) >= smallest)
        .filter(bend -> Math.abs(bend.estimate().z()) >= Comparison.Z_95)
        .filter(bend -> Thresholds.yearsOfContrast(bend.clearestZ()) >= test.recurrenceYears())
        .sorted(Comparator.comparingDouble(Bend::prominence).reversed())
        .forEachOrdered(
            bend -> {
              if (Math.abs(bend.plainLogRatio()) >= smallest / 2 && isOwnStory(bend.pattern())) {
                addIfClear(evidence.ofBend(bend.pattern()));
              }
            });
  }

  private void addDivergence() {
    Span ages = divergence.clearest();
    AgeChange change = ages == null ? null : evidence.ofDivergence(divergence, ages);
    if (change != null && Thresholds.yearsOfContrast(change.z()) >= test.noticeRecurrenceYears()) {
      addIfClear(change);
    }
  }

  private boolean isOwnStory(CohortPattern pattern) {
    return effects.stream()
        .noneMatch(
            stronger ->
                pattern.isSideOf(stronger.pattern()) && stronger.pattern().isSideOf(pattern));
  }

  private void addIfClear(@Nullable CohortEffect effect) {
    if (effect != null
        && isClear(effect.comparison(), effect.z())
        && Math.signum(effect.z()) * Math.log(effect.agePeriodRatio())
            >= Math.log(test.minRatio()) / 2
        && isOwnStory(effect.pattern())) {
      effects.add(effect);
    }
  }

  private void addIfClear(@Nullable AgeChange change) {
    if (change != null && isClear(change.comparison(), change.z())) {
      ageChanges.add(change);
    }
  }

  /** The counts that a reader is shown must themselves bear a finding out. */
  private boolean isClear(Comparison comparison, double z) {
    return comparison.isRise() == z > 0
        && comparison.excludesOne()
        && comparison.reaches(test.minRatio());
  }
}
