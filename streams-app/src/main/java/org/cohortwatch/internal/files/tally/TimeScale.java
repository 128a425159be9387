package org.cohortwatch.internal.files.tally;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.TimeLabel.Form;

/** The labels of one time scale in one table, which together show where each of them ends. */
final class TimeScale {

  private static final double SLACK = 1e-6;
  private static final int MOST_GROUPS = 26;

  private final Dimension dimension;
  private final Collection<TimeLabel> labels;
  private final Account account;
  private final List<Double> numbers;
  private final Set<Double> starts;

  TimeScale(Dimension dimension, Collection<TimeLabel> labels, Account account) {
    this.dimension = dimension;
    this.labels = labels;
    this.account = account;
    numbers = of(Form.NUMBER).stream().map(TimeLabel::from).distinct().sorted().toList();
    starts = labels.stream().map(TimeLabel::from).collect(Collectors.toSet());
  }

  private List<TimeLabel> of(Form form) {
    return labels.stream().filter(label -> label.form() == form).toList();
  }

  /** Returns the step of the single numbers, such as 5 for 0, 1, 5, 10; 1 if they show none. */
  double step() {
    List<Double> regular = isAbridged() ? numbers.subList(2, numbers.size()) : numbers;
    if (regular.size() < 2 || !of(Form.RANGE).isEmpty()) {
      return 1;
    }
    double step = Double.POSITIVE_INFINITY;
    for (int i = 1; i < regular.size(); i++) {
      step = Math.min(step, regular.get(i) - regular.get(i - 1));
    }
    // Scattered values, such as the ages of a few cases, are single years.
    double steps = (regular.get(regular.size() - 1) - regular.get(0)) / step;
    for (double number : regular) {
      if (!isWhole((number - regular.get(0)) / step) || steps > 2 * regular.size()) {
        return 1;
      }
    }
    return step;
  }

  /** Two values make no pattern, unless they are five years apart. */
  boolean showsStep() {
    return numbers.size() > 2 || step() == 5;
  }

  private boolean hasWideGaps() {
    return numbers.get(numbers.size() - 1) - numbers.get(0) >= 2 * numbers.size() - 1;
  }

  /** Tells whether the ages count up from 1, or are small numbers under a name such as "group". */
  boolean looksLikeCodes(String header) {
    int count = numbers.size();
    if (header.isEmpty()
        || count < 2
        || count != labels.size()
        || numbers.get(count - 1) > MOST_GROUPS
        || header.matches(".*(single|years|yrs).*")) {
      return false;
    }
    return header.matches(".*(gr|band|class|cat|klass).*")
        ? step() == 1
        : numbers.get(0) == 1 && numbers.get(count - 1) == count;
  }

  /** Tells whether these are groups, of which none could start at an age. */
  boolean hasNoPlaceFor(double age) {
    boolean grouped = numbers.size() < labels.size() || (step() > 1 && showsStep());
    return grouped
        && (numbers.isEmpty()
            || numbers.get(numbers.size() - 1) + step() < age
            || (step() > 1 && !isWhole((age - numbers.get(numbers.size() - 1)) / step())));
  }

  /** Returns the span of each label, given the width that a single number stands for. */
  Map<TimeLabel, Span> spans(double width, boolean stated) {
    String name = dimension.name().toLowerCase(Locale.ROOT);
    boolean midpoints =
        numbers.stream().anyMatch(number -> !isWhole(number))
            && numbers.stream().allMatch(number -> isWhole(number - width / 2));
    if (!stated
        && !midpoints
        && !numbers.stream().allMatch(number -> isWhole(number / Math.min(width, 1)))) {
      throw account.refusal(
          "the %s column holds neither the starts nor the middles of groups; name another with --column %<s=HEADER, or give their width with --width %<s=YEARS"
              .formatted(name));
    }
    if (!stated && !numbers.isEmpty() && (midpoints || width != 1 || hasWideGaps())) {
      account.note(
          "Each %s is taken for the %s of a %s-year group; --width %s=YEARS says otherwise."
              .formatted(name, midpoints ? "middle" : "start", Account.amount(width), name));
    }
    int usual = of(Form.RANGE).stream().mapToInt(this::includesItsEnd).sum();
    boolean boundsInclude =
        of(Form.EXACT).stream().filter(this::looksInclusive).count()
            > Math.max(1, labels.size() / 2);
    if (boundsInclude) {
      account.note("Bounds such as 0 and 4, then 5 and 9, are taken to include the last year.");
    }
    Map<TimeLabel, Span> spans = new HashMap<>();
    for (TimeLabel label : labels) {
      double from = label.from();
      int own = includesItsEnd(label);
      boolean includes =
          label.form() == Form.RANGE ? own > 0 || (own == 0 && usual >= 0) : boundsInclude;
      spans.put(
          label,
          label.form() == Form.NUMBER
              ? ofNumber(midpoints ? from - width / 2 : from, width)
              : new Span(from, label.to() + (includes ? 1 : 0)));
    }
    return spans;
  }

  private Span ofNumber(double from, double width) {
    // A lone 85 after 80-84 is the open group.
    if (dimension == Dimension.AGE
        && from >= 60
        && from == Collections.max(starts)
        && !starts.contains(from - 1)
        && labels.contains(TimeLabel.of(Form.RANGE, from - 5, from - 1))) {
      return Span.open(from);
    }
    if (isAbridged() && from <= 1 && width > 1) {
      return new Span(from, from == 0 ? 1 : numbers.get(2));
    }
    // Rounding makes 0.2 + 0.1 meet the next label, 0.3.
    return new Span(from, Math.max(Math.rint((from + width) * 1e9) / 1e9, Math.nextUp(from)));
  }

  private boolean isAbridged() {
    return numbers.size() > 3 && numbers.subList(0, 3).equals(List.of(0.0, 1.0, 5.0));
  }

  /** Returns 1 for 0-4 before 5-9, -1 for 0-5 before 5-10, and 0 if the labels do not tell. */
  private int includesItsEnd(TimeLabel range) {
    if (range.to() == range.from() || numbers.contains(range.from())) {
      return 1;
    }
    return (starts.contains(range.to() + 1) ? 1 : 0) - (starts.contains(range.to()) ? 1 : 0);
  }

  private boolean looksInclusive(TimeLabel bounds) {
    return bounds.to() - bounds.from() == 4 && includesItsEnd(bounds) > 0;
  }

  private static boolean isWhole(double number) {
    return Math.abs(number - Math.rint(number)) < SLACK;
  }
}
