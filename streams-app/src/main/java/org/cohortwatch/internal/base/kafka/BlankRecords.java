package org.cohortwatch.internal.base.kafka;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;

/** Makes records that hold nothing but can be written. */
final class BlankRecords {

  private BlankRecords() {}

  static <T extends SpecificRecordBase> T of(Class<T> type) {
    try {
      T record = type.getConstructor().newInstance();
      for (Schema.Field field : record.getSchema().getFields()) {
        // Numbers and booleans start at zero, and optional fields may stay null.
        if (record.get(field.pos()) == null && !field.schema().isNullable()) {
          record.put(field.pos(), blank(field.schema(), type));
        }
      }
      return record;
    } catch (ReflectiveOperationException problem) {
      throw new IllegalArgumentException(type + " is not a generated Avro record", problem);
    }
  }

  private static Object blank(Schema schema, Class<?> owner) throws ClassNotFoundException {
    return switch (schema.getType()) {
      case STRING -> "";
      case ARRAY -> List.of();
      case INT -> LocalDate.EPOCH;
      case LONG -> Instant.EPOCH;
      case ENUM -> owner.getClassLoader().loadClass(schema.getFullName()).getEnumConstants()[0];
      default -> throw new IllegalArgumentException("no blank value for " + schema.getType());
    };
  }
}
