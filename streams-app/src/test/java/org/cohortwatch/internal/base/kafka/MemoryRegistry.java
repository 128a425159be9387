package org.cohortwatch.internal.base.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.avro.Schema;
import org.cohortwatch.wire.MalformedRecordException;
import org.cohortwatch.wire.RegistryUnavailableException;
import org.cohortwatch.wire.SchemaRegistry;

/** A registry without a network, for tests that have no broker. */
public final class MemoryRegistry implements SchemaRegistry {

  private final List<Schema> schemas = new ArrayList<>();
  private boolean available = true;

  /** While it is unavailable, every call fails. Serdes keep what they have already been told. */
  public synchronized void setAvailable(boolean available) {
    this.available = available;
  }

  @Override
  public synchronized int register(String subject, Schema schema) {
    requireAvailable();
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    return schemas.indexOf(schema) + 1;
  }

  @Override
  public synchronized Schema schema(int id) {
    requireAvailable();
    if (id < 1 || id > schemas.size()) {
      throw new MalformedRecordException("the record names a schema that the registry lacks");
    }
    return schemas.get(id - 1);
  }

  @Override
  public Schema schema(UUID guid) {
    return schema(0);
  }

  private void requireAvailable() {
    if (!available) {
      throw new RegistryUnavailableException("the schema registry does not answer", null);
    }
  }
}
