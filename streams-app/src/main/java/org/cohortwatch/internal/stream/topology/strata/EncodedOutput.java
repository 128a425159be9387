package org.cohortwatch.internal.stream.topology.strata;

import org.jspecify.annotations.Nullable;

/**
 * An encoded value on its way to an output topic.
 *
 * @param group records of one group go to one partition, and so stay in order
 * @param value null for a tombstone
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
public record EncodedOutput(String topic, String group, byte @Nullable [] value) {}
