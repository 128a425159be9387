package org.cohortwatch.internal.drill;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.wire.AvroSerde;
import org.cohortwatch.wire.SchemaRegistry;

/** The product's own serde, with the trap of a refit: the worker encodes its results itself. */
public final class TrapSerde implements Serde<SpecificRecordBase> {

  private final Map<String, Serde<SpecificRecordBase>> byTopic = new ConcurrentHashMap<>();
  private SchemaRegistry registry;

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    String url = "schema.registry.url";
    registry = SchemaRegistry.connect(Map.of(url, settings.get(url).toString()));
  }

  @Override
  public Serializer<SpecificRecordBase> serializer() {
    return (topic, value) -> {
      if (value instanceof Fit fit && fit.getStratum().equals(People.STRATA.get(0))) {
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

  @SuppressWarnings("unchecked") // Each topic gets the serde of its own type.
  private Serde<SpecificRecordBase> serde(String name) {
    return byTopic.computeIfAbsent(
        name,
        label -> {
          Topic<?> topic =
              Topic.ALL.stream().filter(one -> one.label().equals(label)).findAny().orElseThrow();
          return new AvroSerde<>((Class<SpecificRecordBase>) topic.type(), registry);
        });
  }
}
