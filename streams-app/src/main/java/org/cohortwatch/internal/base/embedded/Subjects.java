package org.cohortwatch.internal.base.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.cohortwatch.wire.internal.InputFields;
import org.cohortwatch.wire.internal.Unreadable;

/** The embedded registry's schemas, and its rules for adding to them. Nothing is ever removed. */
final class Subjects {

  private final List<SchemaVersion> all;
  private final Consumer<SchemaVersion> store;
  private boolean inDoubt;

  /** Takes the versions so far, oldest first, and the means to make a new one durable. */
  Subjects(List<SchemaVersion> stored, Consumer<SchemaVersion> store) {
    this.all = new ArrayList<>(stored);
    this.store = store;
  }

  synchronized List<SchemaVersion> where(Predicate<SchemaVersion> condition) {
    return all.stream().filter(condition).toList();
  }

  /** Returns the versions of a subject that exists, oldest first. */
  List<SchemaVersion> versions(String subject) {
    List<SchemaVersion> versions = where(it -> it.subject().equals(subject));
    if (versions.isEmpty()) {
      throw new RegistryRefusal(
          RegistryRefusal.NO_SUCH_SUBJECT, "Subject '" + subject + "' not found.");
    }
    return versions;
  }

  /** Takes a number, or {@code latest} or -1. */
  SchemaVersion version(String subject, String version) {
    if (!version.matches("latest|-1|[1-9]\\d{0,8}")) {
      throw new RegistryRefusal(
          RegistryRefusal.INVALID_VERSION, "A version is a positive number, or 'latest'.");
    }
    List<SchemaVersion> versions = versions(subject);
    int number = version.matches("latest|-1") ? versions.size() : Integer.parseInt(version);
    if (number > versions.size()) {
      throw new RegistryRefusal(
          RegistryRefusal.NO_SUCH_VERSION, "Version " + number + " not found.");
    }
    return versions.get(number - 1);
  }

  SchemaVersion lookUp(String subject, Schema schema) {
    return holding(versions(subject), schema)
        .orElseThrow(
            () -> new RegistryRefusal(RegistryRefusal.NO_SUCH_SCHEMA, "Schema not found."));
  }

  /** The same schema has the same id under every subject. */
  synchronized SchemaVersion register(String subject, Schema schema) {
    List<SchemaVersion> versions = where(it -> it.subject().equals(subject));
    Optional<SchemaVersion> known = holding(versions, schema);
    if (known.isPresent()) {
      return known.get();
    }
    List<String> conflicts =
        versions.isEmpty() ? List.of() : conflicts(schema, versions.get(versions.size() - 1));
    if (!conflicts.isEmpty()) {
      throw new RegistryRefusal(
          RegistryRefusal.INCOMPATIBLE,
          "The schema cannot read the latest version of " + subject + ": " + conflicts);
    }
    int nextId = all.stream().mapToInt(SchemaVersion::id).max().orElse(0) + 1;
    String text = schema.toString();
    SchemaVersion version =
        new SchemaVersion(
            subject,
            versions.size() + 1,
            holding(all, schema).map(SchemaVersion::id).orElse(nextId),
            UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString(),
            text);
    add(version);
    return version;
  }

  /**
   * Returns what keeps the schema from reading data of that version: BACKWARD compatibility. On the
   * monitor's inputs, any schema that the monitor can read is compatible too.
   */
  List<String> conflicts(Schema schema, SchemaVersion earlier) {
    if (versions(earlier.subject()).stream()
        .map(version -> parse(version.schema()))
        .anyMatch(version -> isReadableAs(schema, version))) {
      return List.of();
    }
    return SchemaCompatibility.checkReaderWriterCompatibility(schema, parse(earlier.schema()))
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(conflict -> conflict.getType() + " (" + conflict.getMessage() + ")")
        .toList();
  }

  private static boolean isReadableAs(Schema writer, Schema input) {
    if (input.getType() != Schema.Type.RECORD || !InputFields.isInput(input)) {
      return false;
    }
    try {
      new InputFields(input).requireColumnsIn(writer);
      return true;
    } catch (Unreadable lacking) {
      return false;
    }
  }

  static Schema parse(String text) {
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException invalid) {
      throw new RegistryRefusal(
          RegistryRefusal.INVALID_SCHEMA, "Invalid schema: " + invalid.getMessage());
    }
  }

  /** A write that failed may still have arrived, and then its id must never be given out again. */
  private void add(SchemaVersion version) {
    if (inDoubt) {
      throw new RegistryRefusal(
          RegistryRefusal.STORE_FAILED, "An earlier write failed; restart the monitor.");
    }
    try {
      store.accept(version);
    } catch (RuntimeException problem) {
      inDoubt = true;
      throw new RegistryRefusal(RegistryRefusal.STORE_FAILED, String.valueOf(problem.getMessage()));
    }
    all.add(version);
  }

  private static Optional<SchemaVersion> holding(List<SchemaVersion> versions, Schema schema) {
    String text = schema.toString();
    return versions.stream().filter(it -> it.schema().equals(text)).findFirst();
  }
}
