package org.cohortwatch.internal.base.kafka;

import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.wire.SchemaRegistry;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Registers the topics' schemas. Those of the inputs are a courtesy to their producers. */
final class SubjectSetup {

  private static final Logger LOG = LoggerFactory.getLogger(SubjectSetup.class);
  private static final Duration PAUSE = Duration.ofMillis(500);
  private static final int TRIES_BETWEEN_WARNINGS = 60;

  private final Connection connection;
  private final SchemaRegistry registry;

  SubjectSetup(Connection connection, SchemaRegistry registry) {
    this.connection = connection;
    this.registry = registry;
  }

  /** The outputs go first: once they are in, a refusal of an input is not an outage. */
  void register() {
    Topic.ALL.stream().filter(topic -> !topic.isInput()).forEach(this::registerOutput);
    Topic.INPUTS.forEach(this::registerInput);
  }

  private void registerOutput(Topic<?> topic) {
    try {
      writeBlank(topic);
    } catch (KafkaException problem) {
      throw new Failure(String.valueOf(problem.getMessage()), problem);
    }
  }

  /** Tries the schema of one output, which the monitor needs in any case. */
  boolean awaitRegistry(BooleanSupplier stopping) {
    for (int tries = 0; !stopping.getAsBoolean(); tries++) {
      try {
        writeBlank(Topic.DEAD_LETTERS);
        return true;
      } catch (KafkaException problem) {
        if (!NamedSerde.blamesRegistry(problem) || isRefusal(problem)) {
          throw new Failure(String.valueOf(problem.getMessage()), problem);
        }
        if (tries % TRIES_BETWEEN_WARNINGS == 0) {
          LOG.warn("The start waits for the schema registry: {}", problem.getMessage());
        }
      }
      try {
        Thread.sleep(PAUSE.toMillis());
      } catch (InterruptedException interrupted) {
        throw new InterruptException(interrupted);
      }
    }
    return false;
  }

  private static boolean isRefusal(@Nullable Throwable problem) {
    return problem != null
        && (problem instanceof AuthenticationException
            || problem instanceof AuthorizationException
            || problem instanceof CertificateException
            || isRefusal(problem.getCause()));
  }

  /** The account may only read the subject, or its producers may have moved on to newer schemas. */
  private void registerInput(Topic<?> topic) {
    String subject = connection.name(topic) + "-value";
    try {
      writeBlank(topic);
    } catch (KafkaException refused) {
      LOG.warn("The monitor reads {} all the same, but {}", subject, refused.getMessage());
      return;
    }
    // Under BACKWARD, ours would keep out a converter's schema of another name or other types.
    if (!connection.config().cluster().embedded() && registry.allowAnySchema(subject)) {
      LOG.info("{} now takes any schema; the monitor checks each record itself", subject);
    }
  }

  /** Writing a record is the one way to register that every serde has. */
  private <T extends SpecificRecordBase> void writeBlank(Topic<T> topic) {
    connection.record(topic, "", BlankRecords.of(topic.type()));
  }
}
