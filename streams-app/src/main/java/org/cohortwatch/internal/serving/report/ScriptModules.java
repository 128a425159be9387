package org.cohortwatch.internal.serving.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.cohortwatch.internal.serving.view.Assets;
import org.cohortwatch.internal.serving.view.Json;

/**
 * Puts the page's ES modules into an import map as data URLs, so that one file can run them without
 * a bundler. A data URL has no folder, so relative imports become the map's names.
 */
final class ScriptModules {

  private static final Pattern IMPORT = Pattern.compile(" from \"(\\.\\.?/[a-z./-]+)\";");

  private ScriptModules() {}

  /** Returns the import map of a module and of all that it imports. */
  static String importMap(String entry) {
    Map<String, String> urls = new TreeMap<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(entry));
    while (!waiting.isEmpty()) {
      String name = waiting.pop();
      if (urls.containsKey(name)) {
        continue;
      }
      String code =
          IMPORT
              .matcher(Assets.text(name))
              .replaceAll(
                  match -> {
                    String imported = URI.create(name).resolve(match.group(1)).toString();
                    waiting.push(imported);
                    return " from \"" + imported + "\";";
                  });
      urls.put(
          name,
          "data:text/javascript;charset=utf-8;base64,"
              + Base64.getEncoder().encodeToString(code.getBytes(UTF_8)));
    }
    return new String(Json.bytes(Map.of("imports", urls)), UTF_8);
  }
}
