package org.cohortwatch.internal.base.config;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every setting of our own, with its default. HTTP_PORT is spelt {@code http.port} in a file. */
public enum SettingKey {
  BOOTSTRAP_SERVERS(null),
  SCHEMA_REGISTRY_URL(null),
  SCHEMA_REGISTRY_BASIC_AUTH_USER_INFO(null),
  SCHEMA_REGISTRY_BEARER_AUTH_TOKEN(null),
  SERDE_CLASS(null),
  CONNECT_TIMEOUT("15s"),
  TOPIC_PREFIX(null),
  TOPIC_PARTITIONS("4"),
  TOPIC_REPLICATION(null),
  TOPIC_ALLOW_EXPIRING_INPUTS("false"),
  APPLICATION_ID(null),
  INSTANCE_ID(null),
  DATA_DIR("cohortwatch-data"),
  STREAM_THREADS("1"),
  STATE_MEMORY("256MB"),
  HTTP_HOST("127.0.0.1"),
  HTTP_PORT("8080"),
  HTTP_TOKEN(null),
  HTTP_REVIEW_TOKEN(null),
  HTTP_ALLOW_UNAUTHENTICATED("false"),
  HTTP_ALLOWED_HOSTS(null),
  MASK_BELOW("5"),
  EMBEDDED_KAFKA_PORT("9092"),
  EMBEDDED_REGISTRY_HOST("127.0.0.1"),
  EMBEDDED_REGISTRY_PORT("8081"),
  REFIT_INTERVAL("5s"),
  REFIT_THREADS(null),
  REFIT_AUDIT_EVERY("20"),
  REFIT_TIMEOUT("10m"),
  FIT_PLANE("age-cohort"),
  FIT_CRITERION("ebic"),
  FIT_AGES(null),
  FIT_AGE_WIDTH(null),
  FIT_PERIOD_WIDTH(null),
  FIT_OVERDISPERSION("estimated"),
  FIT_MIN_STEP("1"),
  FIT_EXCESS_MODEL("age-period"),
  FIT_EXCESS_MIN_STEP("1.1"),
  STABILITY_SAMPLES("0"),
  ALERTS_RECURRENCE_YEARS("400"),
  ALERTS_NOTICE_RECURRENCE_YEARS("100"),
  ALERTS_MIN_RATIO("1.1"),
  ALERTS_EXCLUDED_YEARS(null),
  ALERTS_KNOWN_CHANGES(null),
  MATURITY_ENABLED("true"),
  MATURITY_LAG_MONTHS("23"),
  MATURITY_QUIET("24h"),
  RELEASE_QUIET("10m"),
  TRENDS_STANDARD_FILE(null),
  TRENDS_REFERENCE_COHORT(null),
  TRENDS_REFERENCE_PERIOD(null),
  WEBHOOK_URL(null),
  WEBHOOK_TOKEN(null),
  WEBHOOK_TIMEOUT("10s"),
  WEBHOOK_SECRET(null),
  WEBHOOK_NOTICES("false"),
  WEBHOOK_BASELINE("true"),
  SLACK_URL(null),
  TEAMS_URL(null),
  EMAIL_TO(null),
  EMAIL_FROM(null),
  EMAIL_SMTP_HOST(null),
  EMAIL_SMTP_PORT("587"),
  EMAIL_SMTP_SECURITY("starttls"),
  EMAIL_SMTP_USER(null),
  EMAIL_SMTP_PASSWORD(null),
  DIGEST_NOTICES("true"),
  DIGEST_BASELINE("true"),
  DIGEST_QUIET("1m"),
  DIGEST_MAX_WAIT("15m"),
  PAGE_URL(null);

  private final @Nullable String fallback;

  SettingKey(@Nullable String fallback) {
    this.fallback = fallback;
  }

  static Optional<SettingKey> named(String name) {
    return Arrays.stream(values()).filter(key -> key.toString().equals(name)).findFirst();
  }

  /** The default as it would be written in a file, or null if there is no fixed one. */
  public @Nullable String fallback() {
    return fallback;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '.');
  }
}
