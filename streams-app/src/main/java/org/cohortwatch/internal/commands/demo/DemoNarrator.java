package org.cohortwatch.internal.commands.demo;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Axis;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.View;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.TopicUpdate;
import org.jspecify.annotations.Nullable;

/** Tells, in one line for each year, what the output topics said. */
final class DemoNarrator {

  private static final String LINE = "%4s %7s %9s  %-12s  %s";
  private static final int MOST_CHANGES_TOLD = 2;

  private final PrintWriter out;
  private final Map<String, ChangePoint> changePoints = new HashMap<>();
  private final List<String> untold = new ArrayList<>();
  private final Map<String, Alert> open = new LinkedHashMap<>();
  private Map<String, ChangePoint> told = Map.of();
  private @Nullable Fit fit;
  private String time = "";

  DemoNarrator(PrintWriter out) {
    this.out = out;
  }

  void begin(int firstYear, int lastYear, int baselineYear) {
    say(
        "Testis cancer in Denmark, %d-%d (Danish Cancer Registry), one year at a time.",
        firstYear, lastYear);
    say(
        "The years through %d are the baseline; each later year is a look for cohort effects.",
        baselineYear);
    out.println();
    say(LINE, "year", "cases", "segments", "fit", "change points (rate after over rate before)");
  }

  void hear(TopicUpdate update) {
    if (update.value() instanceof Fit latest) {
      fit = latest;
      // A fit that only closes a year solves nothing, and its time would flatter.
      if (latest.getIterations() > 0) {
        time = format("%s %4d ms", latest.getWarm() ? "warm" : "cold", latest.getFitMillis());
      }
    } else if (update.value() instanceof Alert alert) {
      hear(alert);
    } else if (update.value() instanceof Notice notice) {
      untold.add(line("notice", notice.getStatus(), notice.getMessage()));
    } else if (update.value() instanceof ChangePoint point && point.getView() == View.RATE) {
      changePoints.put(point.getId(), point);
    } else if (update.topic().equals(Topic.CHANGE_POINTS)) {
      changePoints.remove(update.key());
    }
  }

  private void hear(Alert alert) {
    if (alert.getMaterial()) {
      untold.add(line("ALERT", alert.getStatus(), alert.getMessage()));
    }
    open.put(alert.getId(), alert);
    open.values().removeIf(each -> each.getStatus() == AlertStatus.WITHDRAWN);
  }

  private static String line(String kind, Enum<?> status, String message) {
    String words = status.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return format("     %s %s: %s", kind, words, message);
  }

  @Nullable Fit lastFit() {
    return fit;
  }

  void tellYear(int year) {
    Fit last = Objects.requireNonNull(fit);
    say(LINE, year, format("%,.0f", last.getCases()), last.getSegments(), time, changes());
    told = Map.copyOf(changePoints);
    untold.forEach(out::println);
    untold.clear();
  }

  void end() {
    Fit last = Objects.requireNonNull(fit);
    out.println();
    say(
        "%,.0f cases in %.1f million person-years, in %d segments. Open alerts: %d.",
        last.getCases(), last.getPersonYears() / 1e6, last.getSegments(), open.size());
    open.values().forEach(alert -> say("- %s", alert.getMessage()));
  }

  /** The longest borders that appeared or moved, and how many others did. */
  private String changes() {
    List<String> changes =
        changePoints.values().stream()
            .sorted(
                Comparator.comparingDouble(DemoNarrator::length)
                    .reversed()
                    .thenComparing(ChangePoint::getId))
            .map(this::change)
            .filter(words -> !words.isEmpty())
            .toList();
    int more = changes.size() - MOST_CHANGES_TOLD;
    return more > 0
        ? String.join("; ", changes.subList(0, MOST_CHANGES_TOLD)) + "; " + more + " more"
        : String.join("; ", changes);
  }

  private String change(ChangePoint point) {
    ChangePoint before = told.get(point.getId());
    if (before == null || before.getAxis() != point.getAxis()) {
      double ratio = point.getRateAfter() / point.getRateBefore();
      return "new: " + place(point) + (Double.isFinite(ratio) ? format(" (x%.2f)", ratio) : "");
    }
    return Math.abs(before.getAt() - point.getAt()) < 1
        ? ""
        : format("moved: %s to %.0f", place(before), point.getAt());
  }

  private static String place(ChangePoint point) {
    Axis axis = point.getAxis();
    return format(
        "%s %.0f", axis == Axis.COHORT ? "born" : axis == Axis.AGE ? "age" : "year", point.getAt());
  }

  private static double length(ChangePoint point) {
    return point.getSpanTo() - point.getSpanFrom();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  private void say(String pattern, Object... values) {
    out.println(format(pattern, values).stripTrailing());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
