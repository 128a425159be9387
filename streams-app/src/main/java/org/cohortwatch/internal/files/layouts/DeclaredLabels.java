package org.cohortwatch.internal.files.layouts;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.tally.Account;

/**
 * Applies {@code --label}. Words are replaced wherever they stand. A number means different things
 * in different columns, so it is replaced in one: that which the user names, or the only one that
 * its meaning suits.
 */
final class DeclaredLabels {

  private final Map<String, String> meanings;
  private final Set<String> unused = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  DeclaredLabels(Map<String, String> meanings) {
    this.meanings = meanings;
    unused.addAll(meanings.keySet());
  }

  Set<String> unused() {
    return unused;
  }

  /** Replaces the words, before the header is looked for. */
  RowSource apply(RowSource sheet) {
    BiFunction<Integer, String, String> words =
        (column, text) -> meanings.containsKey(text) && !isCode(text) ? use(text) : text;
    return meanings.isEmpty() ? sheet : sheet.map(line -> line.map(words));
  }

  /** Returns what replaces the rest in the flat rows of a file, whose roles are taken. */
  UnaryOperator<Line> within(Header header, Account account) {
    Map<String, Integer> columnOf = new HashMap<>();
    BiFunction<Integer, String, String> rest =
        (column, text) -> {
          String name =
              header.name(column).isEmpty() ? "column " + (column + 1) : header.name(column);
          String meaning = meanings.get(text);
          if (meanings.containsKey(name + ":" + text)) {
            return use(name + ":" + text);
          }
          if (meaning != null && name.startsWith("heading")) {
            return use(text);
          }
          if (meaning == null || !isCode(text) || !suits(header, column, meaning)) {
            return text;
          }
          int first = columnOf.computeIfAbsent(text, key -> column);
          if (first != column) {
            throw account.refusal(
                "--label %s=%s fits both %s and %s; name the column, as in --label 'HEADER:%1$s=%2$s'"
                    .formatted(text, meaning, Words.quote(header.name(first)), Words.quote(name)));
          }
          return use(text);
        };
    return line -> meanings.isEmpty() ? line : line.map(rest);
  }

  private static boolean suits(Header header, int column, String meaning) {
    List<Integer> sexes = header.columns(other -> header.key(other).equals("sex"));
    if (Markers.isSex(meaning) && !sexes.isEmpty()) {
      return sexes.contains(column);
    }
    if (!header.isTaken(column)) {
      return Set.of(ColumnKind.PEOPLE, ColumnKind.DISEASE, ColumnKind.OTHER)
              .contains(header.kind(column))
          && Words.hasLetter(meaning)
          && !TimeLabel.isAge(meaning);
    }
    String folded = Words.fold(meaning);
    return header.isTakenAs(column, Role.EVENT)
        || (Stream.of(Role.CASES, Role.PERSON_YEARS, Role.ID)
                .noneMatch(role -> header.isTakenAs(column, role))
            && (Words.hasDigit(folded)
                || folded.isEmpty()
                || Markers.isTotal(folded)
                || Markers.isUnknown(folded)));
  }

  private String use(String text) {
    unused.remove(text);
    return meanings.getOrDefault(text, text);
  }

  /** A longer or a negative number is too rare as anything but a code to need this care. */
  private static boolean isCode(String text) {
    return text.matches("\\d{1,4}");
  }
}
