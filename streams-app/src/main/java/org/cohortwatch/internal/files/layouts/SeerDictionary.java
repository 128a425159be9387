package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.files.decoding.TextFile;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.tally.Account;

/** The .dic file beside a SEER*Stat export, which names its columns and explains its codes. */
public final class SeerDictionary {

  private static final int LONGEST = 20_000_000;
  private static final Pattern CODE = Pattern.compile("0{0,9}(\\d{1,9})([.,]0+)?");

  private final String name;
  private final Map<String, Map<String, String>> sections = new HashMap<>();
  private final List<String> variables = new ArrayList<>();

  private SeerDictionary(Source source) {
    name = source.name();
    Map<String, String> section = new HashMap<>();
    for (String text : TextFile.start(source, null, LONGEST).lines().map(String::strip).toList()) {
      int equals = text.indexOf('=');
      if (text.startsWith("[") && text.endsWith("]")) {
        section = new HashMap<>();
        sections.put(key(text.substring(1, text.length() - 1)), section);
      } else if (equals > 0) {
        section.put(key(text.substring(0, equals)), unquoted(text.substring(equals + 1).strip()));
      }
    }
    Map<String, String> declared = section("variables");
    while (declared.containsKey("var" + (variables.size() + 1) + "name")) {
      variables.add(declared.get("var" + (variables.size() + 1) + "name"));
    }
  }

  static Optional<SeerDictionary> beside(Source data) {
    return data.sibling("dic").filter(SeerDictionary::isDictionary).map(SeerDictionary::new);
  }

  /** Returns the export that a dictionary describes, and any other source as it is. */
  public static Source dataOf(Source source) {
    if (!isDictionary(source)) {
      return source;
    }
    String problem = source.name() + ": a SEER*Stat dictionary, whose data file is not beside it";
    return source
        .sibling("txt", "csv", "tsv", "gz", "txt.gz", "csv.gz")
        .orElseThrow(() -> new BadInput(problem));
  }

  private static boolean isDictionary(Source source) {
    String start = source.start(1 << 16).replace("\0", "");
    return start.contains("[Export Options]") || start.contains("[Variables]");
  }

  /** Refuses an export of codes that came without its dictionary: code 5 is not age 5. */
  static void requireIfCoded(Header header, Account account) {
    for (int column = 0; column < header.names().size(); column++) {
      List<String> sample = header.sample(column);
      if (Words.squeeze(header.name(column)).startsWith("agerecode")
          && !sample.isEmpty()
          && sample.stream().allMatch(cell -> cell.matches("\\d+"))) {
        throw account.refusal(
            "a SEER*Stat export of codes; put its .dic file beside it, under the same name");
      }
    }
  }

  /** Returns the sheet with a header, and with labels for its codes. */
  RowSource decode(RowSource coded) {
    List<Line> head = coded.head(LayoutRecognizer.HEAD_ROWS);
    // A header that has the dictionary's names tells where each column is, even in a resaved file.
    for (Line line : head) {
      if (line.cells().stream().filter(cell -> variableNamed(cell).isPresent()).count() > 1) {
        return decoded(coded, line.map((column, cell) -> variableNamed(cell).orElse(cell)));
      }
    }
    if (head.isEmpty()
        || head.get(0).cells().size() < variables.size()
        || head.get(0).width() > variables.size()) {
      String problem = "%s: it does not have the %s columns that %s lists";
      throw new BadInput(problem.formatted(coded.name(), variables.size(), name));
    }
    boolean named =
        !key(section("export options").getOrDefault("variable names included", "")).equals("false");
    boolean hasHeader = named && !Header.looksLikeData(head.get(0));
    return decoded(coded, new Line(hasHeader ? head.get(0).number() : 0, variables));
  }

  private Optional<String> variableNamed(String header) {
    return variables.stream().filter(header::equalsIgnoreCase).findFirst();
  }

  private Map<String, String> codesOf(String variable) {
    String format = key(section("export options").getOrDefault("variable format", "numeric"));
    return format.contains("label") ? Map.of() : section("format=" + variable);
  }

  private Map<String, String> section(String title) {
    return sections.getOrDefault(key(title), Map.of());
  }

  private static String key(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }

  private static String unquoted(String text) {
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1).strip() : text;
  }

  private RowSource decoded(RowSource coded, Line header) {
    List<Map<String, String>> formats = header.cells().stream().map(this::codesOf).toList();
    RowSource labelled =
        coded.map(
            line -> line.map((i, code) -> i < formats.size() ? label(code, formats.get(i)) : code));
    return new RowSource(
        coded.name(),
        "",
        coded.kind(),
        () -> "a SEER*Stat export explained by " + name + ", " + coded.format().get(),
        visitor -> {
          if (visitor.test(header)) {
            labelled.scan(line -> line.number() <= header.number() || visitor.test(line));
          }
        });
  }

  private static String label(String code, Map<String, String> labels) {
    Matcher number = CODE.matcher(code);
    return labels.isEmpty() || !number.matches()
        ? code
        : labels.getOrDefault(
            code, labels.getOrDefault(number.group(1), "unexplained code " + code));
  }
}
