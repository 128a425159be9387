package org.cohortwatch.internal.base.config;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.cohortwatch.internal.base.support.BadInput;

/** Reads settings from each of the places where they can be given. */
final class SettingSources {

  private static final String PREFIX = "COHORTWATCH_";

  /** The launcher's and the log's variables, and those Kubernetes sets for a like-named service. */
  private static final Pattern NOT_A_SETTING =
      Pattern.compile(
          PREFIX
              + "((JAVA_OPTS|CLASSPATH|LOG|LIBRARY_LOG)=.*"
              + "|(\\w+_)?(SERVICE_(HOST|PORT)\\w*=.*|PORT_\\d+_(TCP|UDP)\\w*=.*|PORT=tcp://.*))",
          Pattern.DOTALL);

  private SettingSources() {}

  /**
   * Reads a properties file in UTF-8, one logical line at a time so as to know each one's place.
   */
  static List<RawSetting> file(Path file) {
    List<String> lines = read(file).lines().toList();
    Map<String, RawSetting> settings = new LinkedHashMap<>();
    int next = 0;
    while (next < lines.size()) {
      int first = next++;
      if (lines.get(first).matches("\\s*([#!].*)?")) {
        continue;
      }
      while (next < lines.size() && continues(lines.get(next - 1))) {
        next++;
      }
      String origin = file + ", line " + (first + 1);
      Properties entry = parse(String.join("\n", lines.subList(first, next)), origin);
      for (String key : entry.stringPropertyNames()) {
        RawSetting setting = new RawSetting(key, entry.getProperty(key).strip(), origin);
        RawSetting earlier = settings.put(key, setting);
        if (earlier != null) {
          throw setting.refused("is already set at " + earlier.origin());
        }
      }
    }
    return List.copyOf(settings.values());
  }

  static List<RawSetting> environment(Map<String, String> variables) {
    List<RawSetting> settings = new ArrayList<>();
    new TreeMap<>(variables)
        .forEach(
            (name, value) -> {
              if (name.startsWith(PREFIX) && !NOT_A_SETTING.matcher(name + "=" + value).matches()) {
                String key = name.substring(PREFIX.length()).toLowerCase(Locale.ROOT);
                settings.add(new RawSetting(key.replace('_', '.'), value.strip(), name));
              }
            });
    return settings;
  }

  /** Null values stand for options that were not given. */
  static List<RawSetting> map(Map<String, ?> values, String origin) {
    return values.entrySet().stream()
        .filter(entry -> entry.getValue() != null)
        .map(entry -> new RawSetting(entry.getKey(), String.valueOf(entry.getValue()), origin))
        .toList();
  }

  private static boolean continues(String line) {
    int backslashes = 0;
    while (backslashes < line.length() && line.charAt(line.length() - 1 - backslashes) == '\\') {
      backslashes++;
    }
    return backslashes % 2 == 1;
  }

  private static Properties parse(String logicalLine, String origin) {
    Properties entry = new Properties();
    try {
      entry.load(new StringReader(logicalLine));
    } catch (IOException | IllegalArgumentException invalid) {
      throw new BadInput(origin + ": a backslash must be written twice", invalid);
    }
    return entry;
  }

  private static String read(Path file) {
    try {
      return Files.readString(file).replaceFirst("^\uFEFF", "");
    } catch (NoSuchFileException missing) {
      throw new BadInput(file + ": there is no such configuration file", missing);
    } catch (CharacterCodingException invalid) {
      throw new BadInput(file + ": the configuration file is not UTF-8 text", invalid);
    } catch (IOException problem) {
      throw new BadInput(file + ": the configuration file cannot be read: " + problem, problem);
    }
  }
}
