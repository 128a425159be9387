package org.cohortwatch.harness.drill;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.wire.AvroSerde;
import org.cohortwatch.wire.SchemaRegistry;
import org.jspecify.annotations.Nullable;

/** The product's own serde, with the trap of a refit: the worker encodes its results itself. */
public final class TrapSerde implements Serde<SpecificRecordBase> {

  /** With the name of a topic after it, the system property that names its class of record. */
  static final String TYPES = "drill.type.";

  private final Map<String, Serde<SpecificRecordBase>> byTopic = new ConcurrentHashMap<>();

  private @Nullable SchemaRegistry registry;

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    String url = "schema.registry.url";
    registry = SchemaRegistry.connect(Map.of(url, String.valueOf(settings.get(url))));
  }

  @Override
  public Serializer<SpecificRecordBase> serializer() {
    return (topic, value) -> {
      if (value instanceof Fit fit && fit.getStratum().equals(Trap.STRATUM)) {
        Trap.FIT.pass();
        Trap.BUSY_FIT.pass();
      }
      return serde(topic).serializer().serialize(topic, value);
    };
  }

  @Override
  public Deserializer<SpecificRecordBase> deserializer() {
    return (topic, bytes) -> serde(topic).deserializer().deserialize(topic, bytes);
  }

  private Serde<SpecificRecordBase> serde(String topic) {
    return byTopic.computeIfAbsent(
        topic, name -> new AvroSerde<>(recordClass(name), Objects.requireNonNull(registry)));
  }

  @SuppressWarnings("unchecked") // Each topic gets the serde of its own type.
  private static Class<SpecificRecordBase> recordClass(String topic) {
    try {
      return (Class<SpecificRecordBase>) Class.forName(System.getProperty(TYPES + topic));
    } catch (ClassNotFoundException unknown) {
      throw new IllegalStateException(unknown);
    }
  }
}
