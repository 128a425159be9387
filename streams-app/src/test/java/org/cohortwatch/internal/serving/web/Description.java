package org.cohortwatch.internal.serving.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.ParseOptions;
import io.swagger.v3.parser.core.models.SwaggerParseResult;

/** Holds answers to the OpenAPI description. */
final class Description {

  private Description() {}

  /** Parses a description, which must be valid, and resolves its references. */
  static OpenAPI parse(String text) {
    ParseOptions options = new ParseOptions();
    options.setResolve(true);
    options.setResolveFully(true);
    options.setResolveCombinators(false); // Merging would lose that a reference may be null.
    SwaggerParseResult result = new OpenAPIV3Parser().readContents(text, null, options);
    assertThat(result.getMessages()).isEmpty();
    return result.getOpenAPI();
  }

  /** Demands exactly the described fields, and an item in each list so that none goes unchecked. */
  static void assertConforms(JsonNode value, Schema<?> schema, String place) {
    if (value.isNull()) {
      assertThat(schema.getNullable()).as(place + " may be null").isTrue();
      return;
    }
    if (schema.getAllOf() != null) {
      assertConforms(value, schema.getAllOf().get(0), place);
      return;
    }
    switch (schema.getType()) {
      case "object" -> {
        assertThat(value.fieldNames())
            .toIterable()
            .as(place)
            .containsExactlyInAnyOrderElementsOf(schema.getProperties().keySet());
        schema
            .getProperties()
            .forEach((name, field) -> assertConforms(value.get(name), field, place + "." + name));
      }
      case "array" -> {
        assertThat(value.isArray() && !value.isEmpty()).as(place + " has items").isTrue();
        value.forEach(item -> assertConforms(item, schema.getItems(), place + "[]"));
      }
      case "integer" -> assertThat(value.isIntegralNumber()).as(place).isTrue();
      case "number" -> assertThat(value.isNumber()).as(place).isTrue();
      case "boolean" -> assertThat(value.isBoolean()).as(place).isTrue();
      default -> {
        assertThat(value.isTextual()).as(place).isTrue();
        if (schema.getEnum() != null) {
          assertThat(value.asText()).as(place).isIn(schema.getEnum());
        }
      }
    }
  }
}
