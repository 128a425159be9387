package org.cohortwatch.internal.serving.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.regex.Pattern;

/** The page's files in the jar, by names such as {@code charts/heatmap.js}. */
public final class Assets {

  public static final String D3 = "d3.min.js";

  private static final String D3_FOLDER = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final Pattern NAME = Pattern.compile("([a-z]+/)?[a-z-]+\\.(html|css|js|json|svg)");

  private Assets() {}

  /** Returns the file's text, or nothing if the page has no file of that name. */
  public static Optional<String> find(String name) {
    if (name.equals(D3)) {
      // The ISC licence asks for its notice in every copy, and each report holds one.
      return read(D3_FOLDER + "LICENSE")
          .flatMap(
              licence ->
                  read(D3_FOLDER + "dist/" + D3).map(code -> "/*\n" + licence + "*/\n" + code));
    }
    return NAME.matcher(name).matches() ? read("page/" + name) : Optional.empty();
  }

  /** Returns the text of a file that must exist. */
  public static String text(String name) {
    return find(name).orElseThrow(() -> new IllegalStateException(name + " is not in the jar"));
  }

  private static Optional<String> read(String resource) {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
