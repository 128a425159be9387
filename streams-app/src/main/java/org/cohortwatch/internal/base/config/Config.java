package org.cohortwatch.internal.base.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.trends.StandardPopulation;
import org.jspecify.annotations.Nullable;

/**
 * All settings, checked. Printing it shows no secret.
 *
 * @param reviewToken what a request that writes a review must present, if anything
 * @param maskBelow counts from 1 to below this are masked; 0 masks nothing
 */
public record Config(
    ClusterConfig cluster,
    Topics topics,
    Instance instance,
    HttpListener http,
    @Nullable Secret reviewToken,
    Embedded embedded,
    Refit refit,
    Fitting fit,
    Alerts alerts,
    Maturity maturity,
    Trends trends,
    Webhook webhook,
    Digests digests,
    int maskBelow) {

  /**
   * The topics that are created.
   *
   * @param replication null leaves the number of copies to the broker
   * @param settings Kafka's topic settings, in place of our own; an empty value leaves one out
   */
  public record Topics(
      String prefix,
      int partitions,
      @Nullable Integer replication,
      boolean allowExpiringInputs,
      Map<String, String> settings) {}

  /** This process. The id is null unless it was set. */
  public record Instance(
      String applicationId,
      @Nullable String id,
      Path dataDir,
      int streamThreads,
      long stateMemoryBytes) {}

  /** The embedded broker, which is always on loopback, and the embedded registry. */
  public record Embedded(int kafkaPort, HttpListener registry) {}

  /** When strata are refitted. Every {@code auditEvery}-th refit is checked cold; 0 means none. */
  public record Refit(Duration interval, int threads, int auditEvery, Duration timeout) {}

  /** What is fitted. Null ages keep all, and a null width keeps the input's own. */
  public record Fitting(
      Plane plane,
      String criterion,
      @Nullable Span ages,
      @Nullable Double ageWidth,
      @Nullable Double periodWidth,
      int stabilitySamples,
      boolean overdispersion,
      double minStep,
      String excessModel,
      double excessMinStep) {}

  /** What deserves an alert or a notice. */
  public record Alerts(
      double recurrenceYears,
      double noticeRecurrenceYears,
      double minRatio,
      Set<Integer> excludedYears,
      List<KnownChangeSetting> knownChanges) {}

  /** When a period closes without a release, and how long a release waits for quiet. */
  public record Maturity(boolean enabled, int lagMonths, Duration quiet, Duration releaseQuiet) {}

  /**
   * What the trends are relative to. A null cohort or period takes the usual reference.
   *
   * @param custom a standard population beside those that are built in
   */
  public record Trends(
      @Nullable StandardPopulation custom,
      @Nullable Double referenceCohort,
      @Nullable Double referencePeriod) {}

  /**
   * Where each event is posted as JSON, if anywhere.
   *
   * @param timeout the limit of one try, also for the destinations of digests
   * @param secret what requests are signed with, as it was given: {@code whsec_} and then Base64
   */
  public record Webhook(
      @Nullable URI url,
      @Nullable Secret token,
      Duration timeout,
      @Nullable Secret secret,
      boolean notices,
      boolean baseline) {
    /** Chat services put the secret in the URL's path. */
    @Override
    public String toString() {
      return url == null ? "no webhook" : "a webhook at " + url.getHost();
    }
  }

  /**
   * Where people are told of events, several in one message.
   *
   * @param pageUrl the dashboard as its readers reach it; null for its local address
   */
  public record Digests(
      @Nullable URI slackUrl,
      @Nullable URI teamsUrl,
      @Nullable Email email,
      boolean notices,
      boolean baseline,
      Duration quiet,
      Duration maxWait,
      @Nullable URI pageUrl) {
    /** The URLs of chat services are secrets. */
    @Override
    public String toString() {
      return "Digests[slack="
          + (slackUrl != null)
          + ", teams="
          + (teamsUrl != null)
          + ", email="
          + email
          + "]";
    }
  }

  /** Who gets digests by mail. The security is {@code starttls}, {@code tls} or {@code none}. */
  public record Email(
      List<String> to,
      String from,
      String host,
      int port,
      String security,
      @Nullable String user,
      @Nullable Secret password) {}

  /** Returns the defaults with these keys set. */
  public static Config of(Map<String, String> settings) {
    return new ConfigReader(new RawSettings(SettingSources.map(settings, "the settings"))).read();
  }

  /**
   * Returns the defaults, overridden by the file, the environment and the options in that order.
   *
   * @param options values by key; a null value is an option that was not given
   * @throws org.cohortwatch.internal.base.support.BadInput naming the place, the key and the cause
   */
  public static Config load(
      @Nullable Path file, Map<String, String> environment, Map<String, ?> options) {
    List<RawSetting> given = new ArrayList<>(file == null ? List.of() : SettingSources.file(file));
    given.addAll(SettingSources.environment(environment));
    given.addAll(SettingSources.map(options, "the command line"));
    return new ConfigReader(new RawSettings(given)).read();
  }

  /** Returns the same settings with other addresses, such as the ports that were picked. */
  public Config at(String bootstrapServers, String registryUrl) {
    return new Config(
        cluster.at(bootstrapServers, registryUrl),
        topics,
        instance,
        http,
        reviewToken,
        embedded,
        refit,
        fit,
        alerts,
        maturity,
        trends,
        webhook,
        digests,
        maskBelow);
  }
}
