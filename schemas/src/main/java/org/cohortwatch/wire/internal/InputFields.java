package org.cohortwatch.wire.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fields of one kind of input among the columns that a producer wrote, in Avro or JSON.
 * Names match apart from case and underscores, further columns are ignored, and a value may be of
 * any type that holds it without doubt.
 */
public final class InputFields {

  private static final Set<String> INPUTS =
      Set.of("CaseEvent", "FollowUp", "CaseCount", "Exposure", "Release");

  /** They may be null but not absent, or a count would pass for an exposure of unknown size. */
  private static final Map<String, String> AMOUNTS =
      Map.of("CaseCount", "cases", "Exposure", "personYears");

  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+(\\.\\d+)?([eE][+-]?\\d+)?");

  private final Schema schema;
  private final Map<String, Schema.Field> bySimpleName = new HashMap<>();

  public InputFields(Schema schema) {
    this.schema = schema;
    schema.getFields().forEach(field -> bySimpleName.put(simple(field.name()), field));
  }

  /** Tells whether a schema is that of one of the five inputs. */
  public static boolean isInput(Schema schema) {
    return "org.cohortwatch.avro".equals(schema.getNamespace())
        && INPUTS.contains(schema.getName());
  }

  /** Throws {@link Unreadable} unless a writer's records have the columns that are needed. */
  public void requireColumnsIn(Schema writer) {
    Schema row = withoutNull(writer);
    if (row.getType() != Schema.Type.RECORD) {
      throw new Unreadable("the record's schema is not that of a record");
    }
    if (isChangeEvent(names(row))) {
      requireColumnsIn(row.getField("after").schema());
    } else {
      match(names(row), row.getName());
    }
  }

  /**
   * Returns the values of the input's fields in their order, or null if the row was deleted.
   *
   * @param value as {@link AvroValues} or {@link JsonValues} read it
   * @param writerName the name of the writer's record; empty if it has none
   */
  public @Nullable List<@Nullable Object> read(@Nullable Object value, String writerName) {
    if (value == null) {
      return null;
    }
    if (!(value instanceof Map<?, ?> row)) {
      throw new Unreadable("the value is not a record");
    }
    if (isChangeEvent(row.keySet())) {
      return readChangeEvent(row);
    }
    Object deleted = row.get("__deleted");
    if (deleted != null && truth("__deleted", deleted)) {
      return null;
    }
    Map<String, String> columns = match(row.keySet(), writerName);
    List<@Nullable Object> found = new ArrayList<>();
    List<@Nullable Object> dates = new ArrayList<>();
    for (Schema.Field field : schema.getFields()) {
      Object given = row.get(columns.get(field.name()));
      found.add(given);
      if (isDate(field)) {
        dates.add(given);
      }
    }
    DateFields calendar = new DateFields(dates);
    for (Schema.Field field : schema.getFields()) {
      found.set(field.pos(), convert(field, found.get(field.pos()), calendar));
    }
    return found;
  }

  /** Debezium's own form, with the row before and after a change. */
  private static boolean isChangeEvent(Collection<?> columns) {
    return columns.contains("op") && columns.contains("before") && columns.contains("after");
  }

  private @Nullable List<@Nullable Object> readChangeEvent(Map<?, ?> event) {
    if (event.get("after") == null && !"d".equals(event.get("op"))) {
      throw new Unreadable("the change event has no row, and is not a deletion");
    }
    return read(event.get("after"), "");
  }

  /** Returns the column of each field that has one. A column of the very name goes first. */
  private Map<String, String> match(Collection<?> names, String writerName) {
    Map<String, String> columns = new HashMap<>();
    for (Object name : names) {
      Schema.Field field = bySimpleName.get(simple(name.toString()));
      if (field != null
          && (name.equals(field.name()) || !names.contains(field.name()))
          && columns.put(field.name(), name.toString()) != null) {
        throw new Unreadable("the record has two fields that could be " + field.name());
      }
    }
    boolean ownName = writerName.equals(schema.getName());
    for (Schema.Field field : schema.getFields()) {
      boolean needed =
          !field.hasDefaultValue()
              || (!ownName && field.name().equals(AMOUNTS.get(schema.getName())));
      if (needed && !columns.containsKey(field.name())) {
        throw new Unreadable("the record lacks the field " + field.name());
      }
    }
    return columns;
  }

  private static @Nullable Object convert(
      Schema.Field field, @Nullable Object value, DateFields dates) {
    String name = field.name();
    if (value == null) {
      if (!field.schema().isNullable()) {
        throw new Unreadable(name + " is null");
      }
      return null;
    }
    if (isDate(field)) {
      return dates.read(name, value);
    }
    return switch (withoutNull(field.schema()).getType()) {
      case STRING -> text(name, value);
      case BOOLEAN -> truth(name, value);
      case INT -> wholeNumber(name, value);
      default -> number(name, value);
    };
  }

  private static String text(String name, Object value) {
    if (value instanceof String || value instanceof Long) {
      return value.toString();
    }
    if (value instanceof BigDecimal number && number.scale() == 0) {
      return number.toString();
    }
    if (value instanceof byte[] bytes) {
      return new String(bytes, UTF_8);
    }
    throw new Unreadable(name + " is not text");
  }

  private static boolean truth(String name, Object value) {
    return switch (value.toString().toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw new Unreadable(name + " is not true, false, 1 or 0");
    };
  }

  private static double number(String name, Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof String text && NUMBER.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    throw new Unreadable(name + " is not a number; a decimal in base 64 needs its schema");
  }

  private static int wholeNumber(String name, Object value) {
    double number = number(name, value);
    if (number != (int) number) {
      throw new Unreadable(name + " is not a whole number of a year's size");
    }
    return (int) number;
  }

  private static boolean isDate(Schema.Field field) {
    return "date".equals(withoutNull(field.schema()).getProp("logicalType"));
  }

  private static Schema withoutNull(Schema schema) {
    return schema.isUnion()
        ? schema.getTypes().stream().filter(type -> !type.isNullable()).findFirst().orElse(schema)
        : schema;
  }

  private static List<String> names(Schema record) {
    return record.getFields().stream().map(Schema.Field::name).toList();
  }

  private static String simple(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }
}
