package org.cohortwatch.internal.serving.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.time.Clock;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.Secret;
import org.cohortwatch.internal.base.kafka.AvroJson;

/** Posts one event in the form that {@code tail} prints, signed as Standard Webhooks specifies. */
final class WebhookSender implements Destination.Sender {

  private static final String SECRET_PREFIX = "whsec_";
  private static final String ALGORITHM = "HmacSHA256";

  private final HttpPoster poster;
  private final Config.Webhook settings;
  private final Clock clock;

  WebhookSender(HttpPoster poster, Config.Webhook settings, Clock clock) {
    this.poster = poster;
    this.settings = settings;
    this.clock = clock;
  }

  /** The webhook gathers nothing, so there is always one event. */
  @Override
  public SendResult send(List<FindingEvent> events) throws InterruptedException {
    FindingEvent event = events.get(0);
    String id = event.deliveryId();
    String body = AvroJson.line(event.id(), event.record());
    Map<String, String> headers = new HashMap<>();
    headers.put("Idempotency-Key", id);
    headers.put("Cohortwatch-Event", event.kind());
    if (settings.token() != null) {
      headers.put("Authorization", "Bearer " + settings.token().reveal());
    }
    if (settings.secret() != null) {
      // Each try is signed anew, since receivers refuse an old timestamp as a replay.
      String timestamp = Long.toString(clock.instant().getEpochSecond());
      headers.put("webhook-id", id);
      headers.put("webhook-timestamp", timestamp);
      headers.put(
          "webhook-signature", "v1," + sign(settings.secret(), id + "." + timestamp + "." + body));
    }
    return poster.post(body, headers);
  }

  private static String sign(Secret secret, String content) {
    byte[] key = Base64.getDecoder().decode(secret.reveal().substring(SECRET_PREFIX.length()));
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
      return Base64.getEncoder().encodeToString(mac.doFinal(content.getBytes(UTF_8)));
    } catch (GeneralSecurityException impossible) {
      throw new IllegalStateException("every Java has " + ALGORITHM, impossible);
    }
  }
}
