package org.cohortwatch.internal.serving.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * A digest as an Adaptive Card, for a Teams workflow's webhook. Users' text goes into text runs,
 * which unlike text blocks are not read as Markdown.
 */
final class TeamsMessage {

  private static final int MOST_ITEMS = 15;

  /** Teams takes about 28 KB, and a workflow answers 202 before it finds a card too large. */
  private static final int LARGEST_BYTES = 20_000;

  private TeamsMessage() {}

  static String of(Digest digest) {
    int items = MOST_ITEMS;
    String message = of(digest, items);
    while (items > 1 && message.getBytes(UTF_8).length > LARGEST_BYTES) {
      message = of(digest, --items);
    }
    return message;
  }

  private static String of(Digest digest, int items) {
    ObjectNode message = JsonNodeFactory.instance.objectNode().put("type", "message");
    ObjectNode card =
        message
            .putArray("attachments")
            .addObject()
            .put("contentType", "application/vnd.microsoft.card.adaptive")
            .putNull("contentUrl")
            .putObject("content")
            .put("$schema", "http://adaptivecards.io/schemas/adaptive-card.json")
            .put("type", "AdaptiveCard")
            .put("version", "1.2");
    ArrayNode body = card.putArray("body");
    addRun(addParagraph(body), digest.title()).put("size", "Medium").put("weight", "Bolder");
    for (Digest.Item item : digest.first(items)) {
      addRun(addParagraph(body), item.heading()).put("weight", "Bolder");
      ArrayNode paragraph = addParagraph(body);
      addRun(paragraph, item.text() + " ");
      opens(addRun(paragraph, "See the evidence").putObject("selectAction"), item.url());
    }
    opens(card.putArray("actions").addObject(), digest.overviewUrl())
        .put("title", digest.overviewLabel(items));
    return message.toString();
  }

  private static ArrayNode addParagraph(ArrayNode body) {
    return body.addObject().put("type", "RichTextBlock").putArray("inlines");
  }

  private static ObjectNode addRun(ArrayNode paragraph, String text) {
    return paragraph.addObject().put("type", "TextRun").put("text", text);
  }

  private static ObjectNode opens(ObjectNode action, String url) {
    return action.put("type", "Action.OpenUrl").put("url", url);
  }
}
