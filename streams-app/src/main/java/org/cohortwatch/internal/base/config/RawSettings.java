package org.cohortwatch.internal.base.config;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cohortwatch.internal.base.support.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * The settings in force, still as text. Each remembers its origin, for the message if it is bad.
 */
final class RawSettings {

  private static final int MAX_TYPOS = 3;

  private final Map<String, RawSetting> byKey = new LinkedHashMap<>();

  /** Later settings override earlier ones, and an empty value restores the default. */
  RawSettings(List<RawSetting> given) {
    for (RawSetting setting : given) {
      boolean ours = SettingKey.named(setting.key()).isPresent();
      if (!ours && PassedOnSettings.familyOf(setting.key()).isEmpty()) {
        throw unknown(setting);
      }
      // To Kafka an empty value can mean something, such as no check of the host name.
      if (ours && setting.value().isEmpty()) {
        byKey.remove(setting.key());
      } else {
        byKey.put(setting.key(), setting);
      }
    }
    byKey.forEach(
        (key, setting) -> PassedOnSettings.familyOf(key).ifPresent(it -> it.check(setting)));
  }

  boolean has(SettingKey key) {
    return byKey.containsKey(key.toString());
  }

  /** Parses a key that has a default. The parser throws IllegalArgumentException("must be ..."). */
  <T> T get(SettingKey key, Function<String, T> parser) {
    return Objects.requireNonNull(optional(key, parser));
  }

  <T> T get(SettingKey key, Function<String, T> parser, T fallback) {
    return Objects.requireNonNullElse(optional(key, parser), fallback);
  }

  <T> @Nullable T optional(SettingKey key, Function<String, T> parser) {
    RawSetting setting = byKey.get(key.toString());
    String text = setting == null ? key.fallback() : setting.value();
    try {
      return text == null ? null : parser.apply(text);
    } catch (IllegalArgumentException invalid) {
      throw refused(key.toString(), String.valueOf(invalid.getMessage()));
    }
  }

  Map<String, String> family(PassedOnSettings family) {
    return byKey.values().stream()
        .filter(setting -> PassedOnSettings.familyOf(setting.key()).orElse(null) == family)
        .collect(
            Collectors.toUnmodifiableMap(it -> family.withoutPrefix(it.key()), RawSetting::value));
  }

  /** Refuses a key that is set while the other is not. */
  void needs(SettingKey key, SettingKey other) {
    if (has(key) && !has(other)) {
      throw refused(key.toString(), "needs " + other + " as well");
    }
  }

  BadInput refused(String key, String cause) {
    return byKey.getOrDefault(key, new RawSetting(key, "", "the defaults")).refused(cause);
  }

  private static BadInput unknown(RawSetting setting) {
    String given = setting.key();
    // A secret that has slipped onto a line of its own reads as a key.
    if (setting.value().isEmpty() || !given.matches("[A-Za-z][A-Za-z._-]{0,60}")) {
      return new BadInput(setting.origin() + ": this is not a known key with a value");
    }
    String hint =
        Arrays.stream(SettingKey.values())
            .map(SettingKey::toString)
            .filter(key -> typos(given, key) <= MAX_TYPOS)
            .min(Comparator.comparingInt(key -> typos(given, key)))
            .map(key -> "; did you mean " + key + "?")
            .orElse(given.matches("(ssl|sasl|security)\\..*") ? "; put kafka. before it" : "");
    return setting.refused("is not a setting" + hint);
  }

  /** Levenshtein's distance. */
  private static int typos(String one, String other) {
    int[] row = new int[other.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= one.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[other.length()];
  }
}
