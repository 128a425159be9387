package org.cohortwatch.internal.base.config;

import static org.cohortwatch.internal.base.config.SettingParsers.integer;
import static org.cohortwatch.internal.base.config.SettingParsers.matching;
import static org.cohortwatch.internal.base.config.SettingParsers.number;
import static org.cohortwatch.internal.base.config.SettingParsers.oneOf;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.cohortwatch.estimator.lexis.Plane;
import org.jspecify.annotations.Nullable;

/** Gives each setting its type and range, and checks the rules that span several. */
final class ConfigReader {

  private static final int MAX_THREADS = 1024;
  private static final Function<String, Integer> PORT = integer(0, SettingParsers.MAX_PORT);
  private static final Function<String, Path> PATH =
      matching("\\P{Cntrl}+", "a path; write \\ as \\\\").andThen(Path::of);

  /** Short enough to leave room in Kafka's 249 characters for the names that are built on it. */
  private static final Function<String, String> NAME =
      matching("[A-Za-z0-9][\\w.-]{0,99}", "up to 100 letters, digits, '.', '_' and '-'");

  private final RawSettings settings;

  ConfigReader(RawSettings settings) {
    this.settings = settings;
  }

  Config read() {
    Config.Topics topics = topics();
    Config.Embedded embedded = embedded();
    DeliveryReader delivery = new DeliveryReader(settings);
    return new Config(
        cluster(embedded),
        topics,
        instance(topics.prefix()),
        listener(SettingKey.HTTP_HOST, SettingKey.HTTP_PORT),
        reviewToken(),
        embedded,
        refit(),
        fitting(),
        alerts(),
        new Config.Maturity(
            settings.get(SettingKey.MATURITY_ENABLED, SettingParsers::flag),
            settings.get(SettingKey.MATURITY_LAG_MONTHS, integer(0, 1200)),
            settings.get(SettingKey.MATURITY_QUIET, SettingParsers::duration),
            settings.get(SettingKey.RELEASE_QUIET, SettingParsers::duration)),
        trends(),
        delivery.webhook(),
        delivery.digests(),
        settings.get(SettingKey.MASK_BELOW, integer(0, 1_000_000)));
  }

  private ClusterConfig cluster(Config.Embedded ports) {
    settings.needs(SettingKey.BOOTSTRAP_SERVERS, SettingKey.SCHEMA_REGISTRY_URL);
    settings.needs(SettingKey.SCHEMA_REGISTRY_URL, SettingKey.BOOTSTRAP_SERVERS);
    settings.needs(SettingKey.SCHEMA_REGISTRY_BASIC_AUTH_USER_INFO, SettingKey.SCHEMA_REGISTRY_URL);
    settings.needs(SettingKey.SCHEMA_REGISTRY_BEARER_AUTH_TOKEN, SettingKey.SCHEMA_REGISTRY_URL);
    boolean embedded = !settings.has(SettingKey.BOOTSTRAP_SERVERS);
    Map<String, String> kafka = settings.family(PassedOnSettings.KAFKA);
    if (embedded
        && !kafka.getOrDefault("security.protocol", "PLAINTEXT").equalsIgnoreCase("PLAINTEXT")) {
      throw settings.refused(
          "kafka.security.protocol", "needs bootstrap.servers: the embedded broker is plain text");
    }
    HttpListener registry = ports.registry();
    return new ClusterConfig(
        embedded,
        settings.get(
            SettingKey.BOOTSTRAP_SERVERS,
            SettingParsers::servers,
            "127.0.0.1:" + ports.kafkaPort()),
        settings.get(
            SettingKey.SCHEMA_REGISTRY_URL,
            SettingParsers::urls,
            registry.localUrl(registry.port())),
        settings.get(SettingKey.CONNECT_TIMEOUT, SettingParsers::positiveDuration),
        registryAccess(embedded ? registry.token() : null),
        kafka,
        settings.family(PassedOnSettings.STREAMS),
        settings.optional(SettingKey.SERDE_CLASS, matching("[\\w.$]+", "the name of a class")),
        settings.family(PassedOnSettings.SERDE));
  }

  private Map<String, String> registryAccess(@Nullable Secret embeddedToken) {
    SettingKey basicKey = SettingKey.SCHEMA_REGISTRY_BASIC_AUTH_USER_INFO;
    SettingKey bearerKey = SettingKey.SCHEMA_REGISTRY_BEARER_AUTH_TOKEN;
    String basic = settings.optional(basicKey, matching("[^:]*:.*", "USER:PASSWORD"));
    Secret bearer =
        embeddedToken != null ? embeddedToken : settings.optional(bearerKey, SettingParsers::token);
    if (basic != null && bearer != null) {
      throw settings.refused(bearerKey.toString(), "cannot be set together with " + basicKey);
    }
    Map<String, String> access = new HashMap<>();
    settings
        .family(PassedOnSettings.REGISTRY_TLS)
        .forEach((key, value) -> access.put("schema.registry.ssl." + key, value));
    if (basic != null) {
      access.put(basicKey.toString(), basic);
    }
    if (bearer != null) {
      access.put(bearerKey.toString(), bearer.reveal());
    }
    return Map.copyOf(access);
  }

  private Config.Topics topics() {
    return new Config.Topics(
        settings.get(SettingKey.TOPIC_PREFIX, NAME, ""),
        settings.get(SettingKey.TOPIC_PARTITIONS, integer(1, 1000)),
        settings.optional(SettingKey.TOPIC_REPLICATION, integer(1, 100)),
        settings.get(SettingKey.TOPIC_ALLOW_EXPIRING_INPUTS, SettingParsers::flag),
        settings.family(PassedOnSettings.TOPIC));
  }

  private Config.Instance instance(String prefix) {
    return new Config.Instance(
        settings.get(SettingKey.APPLICATION_ID, NAME, prefix + "cohortwatch"),
        settings.optional(SettingKey.INSTANCE_ID, NAME),
        settings.get(SettingKey.DATA_DIR, PATH),
        settings.get(SettingKey.STREAM_THREADS, integer(1, MAX_THREADS)),
        settings.get(SettingKey.STATE_MEMORY, SettingParsers::memoryBytes));
  }

  /** On loopback the registry asks for no token, since the broker beside it cannot. */
  private Config.Embedded embedded() {
    HttpListener registry =
        listener(SettingKey.EMBEDDED_REGISTRY_HOST, SettingKey.EMBEDDED_REGISTRY_PORT);
    if (registry.isLoopback()) {
      registry = new HttpListener(registry.host(), registry.port(), null, registry.allowedHosts());
    }
    return new Config.Embedded(settings.get(SettingKey.EMBEDDED_KAFKA_PORT, PORT), registry);
  }

  private HttpListener listener(SettingKey host, SettingKey port) {
    HttpListener listener =
        new HttpListener(
            settings.get(host, SettingParsers::host),
            settings.get(port, PORT),
            settings.optional(SettingKey.HTTP_TOKEN, SettingParsers::token),
            settings.get(SettingKey.HTTP_ALLOWED_HOSTS, SettingParsers::hosts, Set.of()));
    boolean open = settings.get(SettingKey.HTTP_ALLOW_UNAUTHENTICATED, SettingParsers::flag);
    if (!listener.isLoopback() && listener.token() == null && !open) {
      throw settings.refused(
          host.toString(),
          "is beyond loopback, so set http.token, or else http.allow.unauthenticated=true");
    }
    return listener;
  }

  private @Nullable Secret reviewToken() {
    Secret token = settings.optional(SettingKey.HTTP_REVIEW_TOKEN, SettingParsers::token);
    if (token != null
        && token.equals(settings.optional(SettingKey.HTTP_TOKEN, SettingParsers::token))) {
      throw settings.refused(
          SettingKey.HTTP_REVIEW_TOKEN.toString(), "must differ from http.token, which only reads");
    }
    return token;
  }

  private Config.Refit refit() {
    // At least two, so that one slow fit does not hold up the other strata.
    int spareCores = Math.max(2, Runtime.getRuntime().availableProcessors() - 1);
    return new Config.Refit(
        settings.get(SettingKey.REFIT_INTERVAL, SettingParsers::positiveDuration),
        settings.get(SettingKey.REFIT_THREADS, integer(1, MAX_THREADS), spareCores),
        settings.get(SettingKey.REFIT_AUDIT_EVERY, integer(0, 1_000_000)),
        settings.get(SettingKey.REFIT_TIMEOUT, SettingParsers::positiveDuration));
  }

  private Config.Fitting fitting() {
    List<String> planes = Arrays.stream(Plane.values()).map(Plane::toString).toList();
    return new Config.Fitting(
        settings.get(SettingKey.FIT_PLANE, oneOf(planes).andThen(Plane::named)),
        settings.get(SettingKey.FIT_CRITERION, oneOf(List.of("ebic", "bic", "aic"))),
        settings.optional(SettingKey.FIT_AGES, SettingParsers::ages),
        settings.optional(SettingKey.FIT_AGE_WIDTH, number(1, 100)),
        settings.optional(SettingKey.FIT_PERIOD_WIDTH, number(1, 100)),
        settings.get(SettingKey.STABILITY_SAMPLES, integer(0, 10_000)),
        settings
            .get(SettingKey.FIT_OVERDISPERSION, oneOf(List.of("estimated", "none")))
            .equals("estimated"),
        settings.get(SettingKey.FIT_MIN_STEP, number(1, 100)),
        settings.get(SettingKey.FIT_EXCESS_MODEL, oneOf(List.of("age-period", "interaction"))),
        settings.get(SettingKey.FIT_EXCESS_MIN_STEP, number(1, 100)));
  }

  private Config.Alerts alerts() {
    Function<String, Double> recurrenceYears = number(2, 1e9);
    return new Config.Alerts(
        settings.get(SettingKey.ALERTS_RECURRENCE_YEARS, recurrenceYears),
        settings.get(SettingKey.ALERTS_NOTICE_RECURRENCE_YEARS, recurrenceYears),
        settings.get(SettingKey.ALERTS_MIN_RATIO, number(1, 100)),
        settings.get(SettingKey.ALERTS_EXCLUDED_YEARS, SettingParsers::years, Set.of()),
        settings.get(SettingKey.ALERTS_KNOWN_CHANGES, KnownChangeSetting::parseAll, List.of()));
  }

  private Config.Trends trends() {
    Function<String, Double> year = number(1000, 3000);
    Path standard = settings.optional(SettingKey.TRENDS_STANDARD_FILE, PATH);
    return new Config.Trends(
        standard == null ? null : StandardFile.read(standard),
        settings.optional(SettingKey.TRENDS_REFERENCE_COHORT, year),
        settings.optional(SettingKey.TRENDS_REFERENCE_PERIOD, year));
  }
}
