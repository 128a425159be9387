package org.cohortwatch.internal.serving.web;

import io.javalin.http.ServiceUnavailableResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.cohortwatch.avro.Review;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.serving.web.TopicCatalogue.Place;

/** Writes reviews to Kafka. They are few, so each has a producer of its own and none stays idle. */
final class ReviewWriter {

  /** Someone is waiting, and a review that is reported as failed should not turn up much later. */
  private static final int PATIENCE_MILLIS = 8_000;

  private ReviewWriter() {}

  /** Returns where the review lies, once the brokers have it. */
  static Place write(Connection connection, Review review) throws InterruptedException {
    Map<String, Object> properties = connection.producerProperties();
    properties.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    properties.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MILLIS);
    properties.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
    properties.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
    KafkaProducer<String, byte[]> producer = new KafkaProducer<>(properties);
    try {
      RecordMetadata written =
          producer.send(connection.record(Topic.REVIEWS, review.getStratum(), review)).get();
      return new Place(written.partition(), written.offset());
    } catch (ExecutionException | KafkaException problem) {
      Throwable cause = problem.getCause() == null ? problem : problem.getCause();
      throw new ServiceUnavailableResponse(
          "Kafka has not confirmed the review: " + cause.getMessage());
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}
