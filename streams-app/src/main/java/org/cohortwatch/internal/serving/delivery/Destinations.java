package org.cohortwatch.internal.serving.delivery;

import java.net.URI;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.serving.delivery.Destination.Gathering;
import org.cohortwatch.internal.serving.delivery.Destination.Sender;

/** Sets the destinations up from the settings. */
final class Destinations {

  static final String WEBHOOK = "webhook";
  private static final String SLACK = "slack";
  private static final String TEAMS = "teams";
  private static final String EMAIL = "email";
  static final List<String> NAMES = List.of(WEBHOOK, SLACK, TEAMS, EMAIL);

  private final Config config;
  private final Clock clock;
  private final DigestWriter writer;

  private Destinations(Config config, String localPageUrl, Clock clock) {
    URI page = config.digests().pageUrl();
    this.config = config;
    this.clock = clock;
    this.writer =
        new DigestWriter(page == null ? localPageUrl : page.toASCIIString(), config.maskBelow());
  }

  /** Returns those that are set. */
  static List<Destination> of(Config config, String localPageUrl, Clock clock) {
    return new Destinations(config, localPageUrl, clock).all();
  }

  private List<Destination> all() {
    Config.Webhook webhook = config.webhook();
    Config.Digests digests = config.digests();
    List<Destination> all = new ArrayList<>();
    if (webhook.url() != null) {
      Sender sender = new WebhookSender(poster(webhook.url()), webhook, clock);
      all.add(new Destination(WEBHOOK, sender, webhook.notices(), webhook.baseline(), null));
    }
    if (digests.slackUrl() != null) {
      all.add(chat(SLACK, digests.slackUrl(), SlackMessage::of));
    }
    if (digests.teamsUrl() != null) {
      all.add(chat(TEAMS, digests.teamsUrl(), TeamsMessage::of));
    }
    if (digests.email() != null) {
      EmailSender mailer = new EmailSender(digests.email(), webhook.timeout());
      all.add(forDigests(EMAIL, events -> mailer.send(writer.digest(events))));
    }
    return all;
  }

  private Destination chat(String name, URI url, Function<Digest, String> format) {
    HttpPoster poster = poster(url);
    return forDigests(name, events -> poster.post(format.apply(writer.digest(events)), Map.of()));
  }

  private Destination forDigests(String name, Sender sender) {
    Config.Digests digests = config.digests();
    Gathering gathering = new Gathering(digests.quiet(), digests.maxWait());
    return new Destination(name, sender, digests.notices(), digests.baseline(), gathering);
  }

  private HttpPoster poster(URI url) {
    return new HttpPoster(url, config.webhook().timeout(), clock);
  }
}
