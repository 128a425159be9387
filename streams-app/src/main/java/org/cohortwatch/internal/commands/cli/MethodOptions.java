package org.cohortwatch.internal.commands.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.cohortwatch.estimator.fit.Bootstrap;
import org.cohortwatch.estimator.fit.Criterion;
import org.cohortwatch.estimator.fit.PenalisedEstimator;
import org.cohortwatch.estimator.fit.Penalties;
import org.cohortwatch.estimator.fit.Search;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Resolution;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.commands.fit.FitMethod;
import org.cohortwatch.internal.commands.fit.FitModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code fit} that say how to estimate. */
final class MethodOptions {

  enum Overdispersion {
    ESTIMATED,
    NONE
  }

  private static final List<String> OF_SEGMENTS = List.of("--search", "--lq");
  private static final List<String> OF_POLISH = List.of("--overdispersion", "--min-step");
  private static final List<String> OF_PENALTIES =
      List.of("--penalties", "--criterion", "--sample-size", "--axis-weight");

  @Option(
      names = "--plane",
      paramLabel = "PLANE",
      description = "age-cohort (default), age-period, period-cohort, or age for one dimension.")
  private Plane plane = Plane.AGE_COHORT;

  @Option(
      names = "--coarsen",
      paramLabel = "SCALE=WIDTH",
      description = "Groups age, period or cohort: by a width (age=5), or at cuts (age=15,40,65).")
  private Map<String, String> coarsening = new LinkedHashMap<>();

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "segmented (default), interaction, ridge, age-cohort or mle.")
  private FitModel model = FitModel.SEGMENTED;

  @Option(
      names = "--search",
      paramLabel = "SEARCH",
      description = "polished (default), or chained for the published path.")
  private Search search = Search.POLISHED;

  @Option(
      names = "--overdispersion",
      paramLabel = "HOW",
      description = "estimated (default), or none to take the counts as Poisson.")
  private Overdispersion overdispersion = Overdispersion.ESTIMATED;

  @Option(
      names = "--min-step",
      paramLabel = "RATIO",
      description = "The smallest ratio of rates that is worth a border, such as 1.1. Default: 1.")
  private double minStep = 1;

  @Option(
      names = "--penalties",
      paramLabel = "FROM:TO:COUNT",
      description = "One value, or a geometric range. Default: 0.1:1000:50; ridge 0.01:100000:22.")
  private @Nullable String penalties;

  @Option(
      names = "--criterion",
      paramLabel = "NAME",
      description = "ebic (default), bic, aic (default for ridge) or cv.")
  private @Nullable Criterion criterion;

  @Option(
      names = "--sample-size",
      paramLabel = "N",
      description =
          "n in BIC and EBIC. Default: the people of a follow-up file, or else the cases.")
  private @Nullable Double sampleSize;

  @Option(
      names = "--lq",
      paramLabel = "Q",
      description = "The exponent of the penalty, in [0, 1). Default: 0.")
  private double exponent;

  @Option(
      names = "--axis-weight",
      paramLabel = "SCALE=WEIGHT",
      description = "Multiplies the penalty on changes along age, period or cohort.")
  private Map<String, Double> axisWeights = new LinkedHashMap<>();

  @Option(names = "--folds", paramLabel = "K", description = "The folds of cv. Default: 10.")
  private int folds = 10;

  @Option(
      names = "--bootstrap",
      paramLabel = "SAMPLES",
      description = "Adds a median surface, intervals, and the stability of each border.")
  private @Nullable Integer samples;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the folds and the bootstrap. Default: 1.")
  private long seed = 1;

  FitMethod method() {
    if (samples != null && model != FitModel.SEGMENTED) {
      throw new BadInput("--bootstrap needs --model segmented, not " + model);
    }
    if (model == FitModel.INTERACTION && plane.rows() == null) {
      throw new BadInput(
          "--model interaction needs two time scales, and --plane " + plane + " has one");
    }
    Segmenter segmenter = segmenter();
    Integer count = samples;
    Bootstrap bootstrap =
        count == null
            ? null
            : checked(
                "--bootstrap", () -> Bootstrap.of(segmenter).withSamples(count).withSeed(seed));
    return new FitMethod(
        plane,
        resolution(),
        model,
        segmenter,
        smoother(),
        criterion(),
        bootstrap,
        sampleSize != null);
  }

  /** The options that do nothing with the chosen model and criterion. */
  List<String> idleOptions() {
    List<String> idle = new ArrayList<>(model.hasSegments() ? List.of() : OF_SEGMENTS);
    idle.addAll(model.hasSegments() && search == Search.POLISHED ? List.of() : OF_POLISH);
    idle.addAll(criterion() == null ? OF_PENALTIES : List.of());
    idle.addAll(criterion() == Criterion.CV ? List.of() : List.of("--folds"));
    return idle;
  }

  /** The settings in words, for the report. */
  Map<String, String> describe(FitMethod method) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("Plane", plane.toString());
    coarsening.forEach((scale, groups) -> settings.put("Groups of " + scale, groups));
    settings.put("Model", model.toString());
    if (method.criterion() != null) {
      settings.put(
          "Method", (model == FitModel.RIDGE ? method.smoother() : method.segmenter()).toString());
    }
    if (samples != null) {
      settings.put("Bootstrap", samples + " samples with seed " + seed);
    }
    return settings;
  }

  /** Runs a step that validates a value, and names the option if it is refused. */
  static <T> T checked(String option, Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException refused) {
      throw new BadInput(option + ": " + refused.getMessage(), refused);
    }
  }

  private @Nullable Criterion criterion() {
    return switch (model) {
      case SEGMENTED, INTERACTION -> Objects.requireNonNullElse(criterion, Criterion.EBIC);
      case RIDGE -> Objects.requireNonNullElse(criterion, Criterion.AIC);
      case AGE_COHORT, MLE -> null;
    };
  }

  private Segmenter segmenter() {
    Segmenter lq = checked("--lq", () -> Segmenter.defaults().withExponent(exponent));
    Segmenter stepped = checked("--min-step", () -> lq.withMinStep(minStep));
    return tuned(
        stepped.withSearch(search).withOverdispersion(overdispersion == Overdispersion.ESTIMATED));
  }

  private Smoother smoother() {
    return tuned(Smoother.defaults());
  }

  private <T extends PenalisedEstimator<T>> T tuned(T defaults) {
    T seeded = checked("--folds", () -> defaults.withSeed(seed).withFolds(folds));
    T chosen = criterion == null ? seeded : seeded.withCriterion(criterion);
    String range = penalties;
    T ranged =
        range == null
            ? chosen
            : checked("--penalties", () -> chosen.withPenalties(Penalties.parse(range)));
    Double size = sampleSize;
    T result = size == null ? ranged : checked("--sample-size", () -> ranged.withSampleSize(size));
    for (Map.Entry<String, Double> weight : axisWeights.entrySet()) {
      T before = result;
      result =
          checked(
              "--axis-weight",
              () -> before.withAxisWeight(scale(weight.getKey()), weight.getValue()));
    }
    return result;
  }

  private Resolution resolution() {
    Resolution resolution = Resolution.finest();
    for (Map.Entry<String, String> entry : coarsening.entrySet()) {
      Resolution before = resolution;
      resolution = checked("--coarsen", () -> coarsen(before, entry.getKey(), entry.getValue()));
    }
    return resolution;
  }

  private Resolution coarsen(Resolution resolution, String scale, String groups) {
    double[] numbers;
    try {
      numbers = Arrays.stream(groups.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    } catch (NumberFormatException notANumber) {
      throw new IllegalArgumentException(
          "'" + groups + "' is neither a width nor a list of cuts", notANumber);
    }
    return numbers.length == 1
        ? resolution.withWidth(scale(scale), numbers[0])
        : resolution.withCuts(scale(scale), numbers);
  }

  private Dimension scale(String name) {
    for (Dimension dimension : Dimension.values()) {
      boolean inPlane = dimension == plane.columns() || dimension == plane.rows();
      if (inPlane && dimension.name().equals(name.toUpperCase(Locale.ROOT))) {
        return dimension;
      }
    }
    throw new IllegalArgumentException("'" + name + "' is not a scale of the " + plane + " plane");
  }
}
