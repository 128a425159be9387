package org.cohortwatch.internal.base.kafka;

import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.wire.MalformedRecordException;
import org.cohortwatch.wire.SchemaRegistry;
import org.cohortwatch.wire.internal.Framing;
import org.cohortwatch.wire.internal.KeyText;
import org.jspecify.annotations.Nullable;

/** Takes a converter's wrapping off the keys of the inputs, so that one id is one key. */
public final class InputKeys {

  private static final Schema STRING = Schema.create(Schema.Type.STRING);

  /** No registry has so many schemas: bytes that seem to name a higher id are not Avro. */
  private static final int HIGHEST_ID = 1 << 24;

  private final @Nullable SchemaRegistry registry;

  /** Without a registry, a framed key is read as a string if it is one. */
  InputKeys(@Nullable SchemaRegistry registry) {
    this.registry = registry;
  }

  /** Returns the partition that Kafka's Java client chooses for a key. */
  public static int partitionOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  /** Returns null for a key that needs no schema. */
  public static @Nullable Framing framing(byte[] key, Headers headers) {
    Framing framing = Framing.ofKey(key, headers);
    return framing != null && framing.schema() instanceof Integer id && (id < 1 || id > HIGHEST_ID)
        ? null
        : framing;
  }

  /**
   * Returns the plain form of a key.
   *
   * @throws MalformedRecordException if it names a schema that the registry lacks
   * @throws org.cohortwatch.wire.RegistryUnavailableException if its schema cannot be fetched
   */
  public byte[] plain(byte[] key, Headers headers) {
    Framing framing = framing(key, headers);
    if (framing == null) {
      return KeyText.ofText(key);
    }
    try {
      return KeyText.ofAvro(schemaOf(framing), key, framing.start());
    } catch (MalformedRecordException unknown) {
      // A binary number or UUID may begin with a zero by chance.
      if (key.length == Long.BYTES || key.length == 2 * Long.BYTES) {
        return key;
      }
      throw unknown;
    }
  }

  private Schema schemaOf(Framing framing) {
    if (registry == null) {
      return STRING;
    }
    return framing.schema() instanceof UUID guid
        ? registry.schema(guid)
        : registry.schema((int) framing.schema());
  }
}
