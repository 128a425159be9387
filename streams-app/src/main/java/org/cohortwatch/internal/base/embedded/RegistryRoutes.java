package org.cohortwatch.internal.base.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.avro.Schema;

/** The part of Confluent's REST API that producers and consumers use. */
final class RegistryRoutes {

  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<String, String> BACKWARD = Map.of("compatibilityLevel", "BACKWARD");

  private final Subjects subjects;

  RegistryRoutes(Subjects subjects) {
    this.subjects = subjects;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/", json(request -> Map.of()));
    routes.get("/config", json(request -> BACKWARD));
    routes.get("/config/{subject}", json(RegistryRoutes::subjectConfig));
    routes.get("/mode", json(request -> Map.of("mode", "READWRITE")));
    routes.get("/schemas/types", json(request -> List.of("AVRO")));
    routes.get("/schemas/ids/{id}", json(request -> schemaOf(withId(request))));
    routes.get("/schemas/ids/{id}/schema", json(request -> tree(withId(request).get(0))));
    routes.get("/schemas/ids/{id}/subjects", json(request -> names(withId(request))));
    routes.get("/schemas/ids/{id}/versions", json(request -> places(withId(request))));
    routes.get("/schemas/guids/{guid}", json(request -> schemaOf(withGuid(request))));
    routes.get("/subjects", json(request -> names(subjects.where(any -> true))));
    routes.get("/subjects/{subject}/versions", json(this::versionNumbers));
    routes.get("/subjects/{subject}/versions/{version}", json(this::version));
    routes.get("/subjects/{subject}/versions/{version}/schema", json(it -> tree(version(it))));
    routes.post("/subjects/{subject}", json(it -> subjects.lookUp(subject(it), posted(it))));
    routes.post(
        "/subjects/{subject}/versions", json(it -> subjects.register(subject(it), posted(it))));
    routes.post("/compatibility/subjects/{subject}/versions", json(this::compatibility));
    routes.post("/compatibility/subjects/{subject}/versions/{version}", json(this::compatibility));
  }

  static void refuse(RegistryRefusal refusal, Context request) {
    request.status(refusal.status());
    answer(
        request,
        Map.of("error_code", refusal.code(), "message", String.valueOf(refusal.getMessage())));
  }

  private static Handler json(Function<Context, Object> route) {
    return request -> answer(request, route.apply(request));
  }

  private static void answer(Context request, Object body) {
    request.contentType(MEDIA_TYPE).result(JSON.valueToTree(body).toString());
  }

  private static Object subjectConfig(Context request) {
    if (!"true".equals(request.queryParam("defaultToGlobal"))) {
      throw new RegistryRefusal(
          RegistryRefusal.NO_SUBJECT_CONFIG, "Every subject has the global level, BACKWARD.");
    }
    return BACKWARD;
  }

  private List<Integer> versionNumbers(Context request) {
    return subjects.versions(subject(request)).stream().map(SchemaVersion::version).toList();
  }

  private SchemaVersion version(Context request) {
    return subjects.version(
        subject(request), request.pathParamMap().getOrDefault("version", "latest"));
  }

  /** Anything is compatible with the latest version of a subject that has none. */
  private Object compatibility(Context request) {
    Schema schema = posted(request);
    boolean first =
        request.pathParamMap().getOrDefault("version", "latest").equals("latest")
            && subjects.where(it -> it.subject().equals(subject(request))).isEmpty();
    List<String> conflicts = first ? List.of() : subjects.conflicts(schema, version(request));
    return Map.of("is_compatible", conflicts.isEmpty(), "messages", conflicts);
  }

  private List<SchemaVersion> withId(Context request) {
    return existing(it -> Integer.toString(it.id()).equals(request.pathParam("id")));
  }

  private List<SchemaVersion> withGuid(Context request) {
    return existing(it -> it.guid().equalsIgnoreCase(request.pathParam("guid")));
  }

  private List<SchemaVersion> existing(Predicate<SchemaVersion> condition) {
    List<SchemaVersion> found = subjects.where(condition);
    if (found.isEmpty()) {
      throw new RegistryRefusal(RegistryRefusal.NO_SUCH_SCHEMA, "Schema not found.");
    }
    return found;
  }

  private static Object schemaOf(List<SchemaVersion> versions) {
    return Map.of("schema", versions.get(0).schema(), "guid", versions.get(0).guid());
  }

  private static List<String> names(List<SchemaVersion> versions) {
    return versions.stream().map(SchemaVersion::subject).distinct().sorted().toList();
  }

  private static Object places(List<SchemaVersion> versions) {
    return versions.stream()
        .map(it -> Map.of("subject", it.subject(), "version", it.version()))
        .toList();
  }

  private static String subject(Context request) {
    return request.pathParam("subject");
  }

  private static JsonNode tree(SchemaVersion version) {
    return parse(version.schema());
  }

  private static Schema posted(Context request) {
    JsonNode body = parse(request.body());
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")
        || !body.path("references").isEmpty()) {
      throw new RegistryRefusal(
          RegistryRefusal.INVALID_SCHEMA,
          "The embedded registry takes Avro schemas without references.");
    }
    return Subjects.parse(body.path("schema").asText());
  }

  private static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException invalid) {
      throw new RegistryRefusal(RegistryRefusal.INVALID_SCHEMA, "The request is not JSON.");
    }
  }
}
