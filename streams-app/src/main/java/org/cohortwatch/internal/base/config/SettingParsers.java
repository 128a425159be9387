package org.cohortwatch.internal.base.config;

import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.lexis.Span;

/** Parsers of values. Each failure completes the sentence "the key ...", and quotes nothing. */
final class SettingParsers {

  private static final Pattern AMOUNT = Pattern.compile("(\\d{1,9})\\s*([a-z]+)");
  private static final Pattern YEARS = Pattern.compile("(\\d{4})(?:\\s*-\\s*(\\d{4}))?");
  private static final Pattern AGES = Pattern.compile("(\\d+(?:\\.\\d+)?):(\\d+(?:\\.\\d+)?)");
  private static final Pattern SERVER = Pattern.compile("(?:\\w+://)?[\\w.%:\\[\\]-]+:(\\d{1,5})");
  private static final Pattern MAIL_ADDRESS = Pattern.compile("[\\w!#$%&'*+/=?^`{|}~.-]+@[\\w.-]+");
  private static final Map<String, Long> MILLIS =
      Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
  private static final Map<String, Long> BYTES = Map.of("mb", 1L << 20, "gb", 1L << 30);
  private static final long MIN_MEMORY_BYTES = 16L << 20;
  private static final long MAX_DAYS = 3650;

  static final int MAX_PORT = 65_535;

  private SettingParsers() {}

  static Function<String, Integer> integer(int min, int max) {
    return text -> {
      require(
          text.matches("\\d{1,9}")
              && Integer.parseInt(text) >= min
              && Integer.parseInt(text) <= max,
          "a whole number from " + min + " to " + max);
      return Integer.parseInt(text);
    };
  }

  static Function<String, Double> number(double min, double max) {
    return text -> {
      boolean decimal = text.matches("\\d*\\.?\\d+([eE][+-]?\\d{1,3})?");
      double value = decimal ? Double.parseDouble(text) : Double.NaN;
      require(value >= min && value <= max, "a number from " + plain(min) + " to " + plain(max));
      return value;
    };
  }

  static Function<String, String> oneOf(List<String> choices) {
    return text -> {
      String choice = text.toLowerCase(Locale.ROOT);
      require(choices.contains(choice), "one of " + String.join(", ", choices));
      return choice;
    };
  }

  static Function<String, String> matching(String pattern, String description) {
    return text -> {
      require(text.matches(pattern), description);
      return text;
    };
  }

  static boolean flag(String text) {
    return oneOf(List.of("true", "false")).apply(text).equals("true");
  }

  static Duration duration(String text) {
    long millis = amount(text, MILLIS, "a duration such as 500ms, 5s, 10m, 24h or 7d");
    Duration duration = Duration.ofMillis(millis);
    require(duration.toDays() <= MAX_DAYS, "at most " + MAX_DAYS + "d");
    return duration;
  }

  static Duration positiveDuration(String text) {
    Duration duration = duration(text);
    require(!duration.isZero(), "longer than zero");
    return duration;
  }

  static long memoryBytes(String text) {
    long bytes = amount(text, BYTES, "a size such as 256MB or 2GB");
    require(bytes >= MIN_MEMORY_BYTES, "at least 16MB");
    return bytes;
  }

  static Span ages(String text) {
    Matcher ages = AGES.matcher(text);
    require(ages.matches(), "two ages such as 15:65");
    double from = Double.parseDouble(ages.group(1));
    double to = Double.parseDouble(ages.group(2));
    require(from < to, "FROM:TO, with FROM below TO");
    return new Span(from, to);
  }

  static Set<Integer> years(String text) {
    Set<Integer> years = new TreeSet<>();
    for (String item : list(text)) {
      Matcher range = YEARS.matcher(item);
      require(range.matches(), "a list of years such as 1918, 2020-2021");
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      require(first <= last, "a list of years, with each range running forwards");
      IntStream.rangeClosed(first, last).forEach(years::add);
    }
    return Collections.unmodifiableSet(years);
  }

  static String servers(String text) {
    for (String item : list(text)) {
      Matcher server = SERVER.matcher(item);
      require(
          server.matches() && Integer.parseInt(server.group(1)) <= MAX_PORT, "a list of HOST:PORT");
    }
    return text;
  }

  static String host(String text) {
    require(
        text.matches("[\\w.-]+|\\[?[\\p{XDigit}.]*:[\\p{XDigit}.]*:[\\p{XDigit}:.]*]?"),
        "a host name or address, without a scheme or port");
    return text.replaceAll("[\\[\\]]", "").toLowerCase(Locale.ROOT);
  }

  static Set<String> hosts(String text) {
    return Set.copyOf(list(text).stream().map(SettingParsers::host).toList());
  }

  static URI url(String text) {
    try {
      URI url = new URI(text);
      require(
          String.valueOf(url.getScheme()).matches("https?") && url.getHost() != null,
          "an http or https URL");
      require(url.getPort() <= MAX_PORT, "a URL with a port up to " + MAX_PORT);
      require(url.getUserInfo() == null, "a URL without a user or password in it");
      return url;
    } catch (URISyntaxException invalid) {
      throw new IllegalArgumentException("must be an http or https URL");
    }
  }

  static String urls(String text) {
    list(text).forEach(SettingParsers::url);
    return text;
  }

  static Secret token(String text) {
    require(text.matches("\\p{Graph}+"), "ASCII, without spaces");
    return new Secret(text);
  }

  /** The form and the length are those of the Standard Webhooks specification. */
  static Secret signingSecret(String text) {
    String prefix = "whsec_";
    int bytes;
    try {
      bytes =
          text.startsWith(prefix)
              ? Base64.getDecoder().decode(text.substring(prefix.length())).length
              : 0;
    } catch (IllegalArgumentException notBase64) {
      bytes = 0;
    }
    require(bytes >= 24 && bytes <= 64, prefix + " and then 24 to 64 bytes in Base64");
    return new Secret(text);
  }

  static String mailAddress(String text) {
    require(MAIL_ADDRESS.matcher(text).matches(), "a plain address such as duty@registry.example");
    return text;
  }

  static List<String> mailAddresses(String text) {
    List<String> addresses = list(text);
    require(
        addresses.stream().allMatch(MAIL_ADDRESS.asMatchPredicate()),
        "a list of plain addresses such as duty@registry.example, with commas between");
    return addresses;
  }

  private static List<String> list(String text) {
    return Arrays.stream(text.split(",", -1)).map(String::strip).toList();
  }

  private static long amount(String text, Map<String, Long> units, String description) {
    Matcher amount = AMOUNT.matcher(text.toLowerCase(Locale.ROOT));
    require(amount.matches() && units.containsKey(amount.group(2)), description);
    return Long.parseLong(amount.group(1)) * Objects.requireNonNull(units.get(amount.group(2)));
  }

  private static void require(boolean condition, String description) {
    if (!condition) {
      throw new IllegalArgumentException("must be " + description);
    }
  }
}
