package org.cohortwatch.internal.base.config;

import static org.cohortwatch.internal.base.config.SettingParsers.integer;
import static org.cohortwatch.internal.base.config.SettingParsers.oneOf;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the settings that say where alerts and notices are sent. */
final class DeliveryReader {

  private final RawSettings settings;

  DeliveryReader(RawSettings settings) {
    this.settings = settings;
  }

  Config.Webhook webhook() {
    settings.needs(SettingKey.WEBHOOK_TOKEN, SettingKey.WEBHOOK_URL);
    settings.needs(SettingKey.WEBHOOK_SECRET, SettingKey.WEBHOOK_URL);
    return new Config.Webhook(
        settings.optional(SettingKey.WEBHOOK_URL, SettingParsers::url),
        settings.optional(SettingKey.WEBHOOK_TOKEN, SettingParsers::token),
        settings.get(SettingKey.WEBHOOK_TIMEOUT, SettingParsers::positiveDuration),
        settings.optional(SettingKey.WEBHOOK_SECRET, SettingParsers::signingSecret),
        settings.get(SettingKey.WEBHOOK_NOTICES, SettingParsers::flag),
        settings.get(SettingKey.WEBHOOK_BASELINE, SettingParsers::flag));
  }

  Config.Digests digests() {
    return new Config.Digests(
        settings.optional(SettingKey.SLACK_URL, SettingParsers::url),
        settings.optional(SettingKey.TEAMS_URL, SettingParsers::url),
        email(),
        settings.get(SettingKey.DIGEST_NOTICES, SettingParsers::flag),
        settings.get(SettingKey.DIGEST_BASELINE, SettingParsers::flag),
        settings.get(SettingKey.DIGEST_QUIET, SettingParsers::duration),
        settings.get(SettingKey.DIGEST_MAX_WAIT, SettingParsers::duration),
        settings.optional(SettingKey.PAGE_URL, SettingParsers::url));
  }

  private Config.@Nullable Email email() {
    settings.needs(SettingKey.EMAIL_TO, SettingKey.EMAIL_FROM);
    settings.needs(SettingKey.EMAIL_TO, SettingKey.EMAIL_SMTP_HOST);
    for (SettingKey key :
        List.of(
            SettingKey.EMAIL_FROM,
            SettingKey.EMAIL_SMTP_HOST,
            SettingKey.EMAIL_SMTP_PORT,
            SettingKey.EMAIL_SMTP_SECURITY,
            SettingKey.EMAIL_SMTP_USER)) {
      settings.needs(key, SettingKey.EMAIL_TO);
    }
    settings.needs(SettingKey.EMAIL_SMTP_USER, SettingKey.EMAIL_SMTP_PASSWORD);
    settings.needs(SettingKey.EMAIL_SMTP_PASSWORD, SettingKey.EMAIL_SMTP_USER);
    if (!settings.has(SettingKey.EMAIL_TO)) {
      return null;
    }
    Config.Email email =
        new Config.Email(
            settings.get(SettingKey.EMAIL_TO, SettingParsers::mailAddresses),
            settings.get(SettingKey.EMAIL_FROM, SettingParsers::mailAddress),
            settings.get(SettingKey.EMAIL_SMTP_HOST, SettingParsers::host),
            settings.get(SettingKey.EMAIL_SMTP_PORT, integer(1, SettingParsers.MAX_PORT)),
            settings.get(SettingKey.EMAIL_SMTP_SECURITY, oneOf(List.of("starttls", "tls", "none"))),
            settings.optional(SettingKey.EMAIL_SMTP_USER, text -> text),
            settings.optional(SettingKey.EMAIL_SMTP_PASSWORD, Secret::new));
    if (email.password() != null
        && email.security().equals("none")
        && !HttpListener.isLoopback(email.host())) {
      throw settings.refused(
          SettingKey.EMAIL_SMTP_SECURITY.toString(),
          "must be starttls or tls, or the password would cross the network in plain text");
    }
    return email;
  }
}
