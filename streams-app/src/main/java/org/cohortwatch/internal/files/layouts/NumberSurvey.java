package org.cohortwatch.internal.files.layouts;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.DecimalMark;
import org.cohortwatch.internal.files.labels.NumberParser;
import org.jspecify.annotations.Nullable;

/** Looks through a file's numbers for what 1,234 or 1.234 means in it. */
final class NumberSurvey {

  /** So many numbers with exactly three digits after the sign are no accident. */
  private static final int PATTERN = 10;

  private final DataRows data;
  private final List<Integer> columns;
  private final Set<Integer> withSmallWholes = new HashSet<>();
  private final Set<Integer> withDoubtful = new HashSet<>();
  private @Nullable DecimalMark proven;
  private int withComma;
  private int withPoint;

  private NumberSurvey(DataRows data, List<Integer> amounts) {
    this.data = data;
    Header header = data.header();
    columns = header.columns(i -> amounts.contains(i) || ColumnKind.isRate(header.name(i)));
  }

  /** Returns a reader for the numbers in some columns. */
  static NumberParser numbers(DataRows data, List<Integer> columns) {
    return new NumberParser(
        data.context().conventions().decimalMark(), () -> new NumberSurvey(data, columns).mark());
  }

  private Optional<DecimalMark> mark() {
    data.survey(this::needsMore);
    if (proven != null) {
      return Optional.of(proven);
    }
    boolean commas = data.header().sheet().kind() == RowSource.Kind.COMMAS;
    if (commas && withComma == 0) {
      return Optional.of(DecimalMark.POINT);
    }
    // Three decimals on every number would show on 999 as well.
    boolean grouped = commas || withDoubtful.stream().anyMatch(withSmallWholes::contains);
    if (!grouped
        || Math.max(withComma, withPoint) < PATTERN
        || Math.min(withComma, withPoint) > 0) {
      return Optional.empty();
    }
    String example = withComma > 0 ? "1,234" : "1.234";
    data.account().note(example + " is taken for 1234; --decimal says otherwise.");
    return Optional.of(withComma > 0 ? DecimalMark.POINT : DecimalMark.COMMA);
  }

  private boolean needsMore(Line line) {
    for (int column : columns) {
      String text = line.cell(column);
      switch (NumberParser.readings(text)) {
        case POINT -> proven = DecimalMark.POINT;
        case COMMA -> proven = DecimalMark.COMMA;
        case EITHER -> {
          withDoubtful.add(column);
          withComma += text.contains(",") ? 1 : 0;
          withPoint += text.contains(",") ? 0 : 1;
        }
        case WHOLE -> {
          if (text.length() <= 3 && !text.equals("0")) {
            withSmallWholes.add(column);
          }
        }
        case NONE -> {}
      }
      if (proven != null) {
        return false;
      }
    }
    return true;
  }
}
