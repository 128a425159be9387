package org.cohortwatch.internal.stream.output;

import org.apache.avro.specific.SpecificRecord;
import org.cohortwatch.internal.base.kafka.Topic;
import org.jspecify.annotations.Nullable;

/**
 * One record for an output topic.
 *
 * @param value null for a tombstone
 */
public record TopicUpdate(Topic<?> topic, String key, @Nullable SpecificRecord value) {}
