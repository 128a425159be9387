package org.cohortwatch.internal.base.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as plain JSON: unions unwrapped, enums as strings, dates and times in ISO 8601.
 * JSON has no NaN or infinity, so those become null.
 */
public final class AvroJson {

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private AvroJson() {}

  /** Returns one line: the key and the fields, or the key and {@code "deleted":true}. */
  public static String line(@Nullable String key, @Nullable IndexedRecord record) {
    ObjectNode line = NODES.objectNode().put("key", key);
    return (record == null ? line.put("deleted", true) : line.setAll(tree(record))).toString();
  }

  /** Returns the fields in the schema's order. */
  public static ObjectNode tree(IndexedRecord record) {
    ObjectNode object = NODES.objectNode();
    for (Schema.Field field : record.getSchema().getFields()) {
      object.set(field.name(), node(record.get(field.pos())));
    }
    return object;
  }

  private static JsonNode node(@Nullable Object value) {
    if (value == null || (value instanceof Number any && !Double.isFinite(any.doubleValue()))) {
      return NODES.nullNode();
    } else if (value instanceof IndexedRecord record) {
      return tree(record);
    } else if (value instanceof Collection<?> items) {
      ArrayNode array = NODES.arrayNode(items.size());
      items.forEach(item -> array.add(node(item)));
      return array;
    } else if (value instanceof Double number) {
      return NODES.numberNode(number);
    } else if (value instanceof Float number) {
      return NODES.numberNode(number);
    } else if (value instanceof Integer number) {
      return NODES.numberNode(number);
    } else if (value instanceof Long number) {
      return NODES.numberNode(number);
    } else if (value instanceof Boolean flag) {
      return NODES.booleanNode(flag);
    }
    return NODES.textNode(value.toString());
  }
}
