package org.cohortwatch.internal.serving.delivery;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * A digest in Block Kit, for Slack's incoming webhooks. Users' text goes into plain-text objects,
 * in which it can neither format, link nor mention anyone.
 */
final class SlackMessage {

  /** An item takes two blocks, and a message may have 50. */
  private static final int MOST_ITEMS = 15;

  private SlackMessage() {}

  static String of(Digest digest) {
    ObjectNode message = JsonNodeFactory.instance.objectNode();
    // Notifications show this text, and a message without it is refused.
    message.put("text", escaped(digest.title())).put("mrkdwn", false).put("unfurl_links", false);
    ArrayNode blocks = message.putArray("blocks");
    addText(blocks, "header", digest.title());
    for (Digest.Item item : digest.first(MOST_ITEMS)) {
      addText(blocks, "section", item.heading() + "\n" + item.text());
      addLink(blocks, item.url(), "See the evidence");
    }
    addLink(blocks, digest.overviewUrl(), digest.overviewLabel(MOST_ITEMS));
    return message.toString();
  }

  private static void addText(ArrayNode blocks, String type, String text) {
    ObjectNode block = blocks.addObject().put("type", type);
    block.putObject("text").put("type", "plain_text").put("text", text).put("emoji", false);
  }

  private static void addLink(ArrayNode blocks, String url, String label) {
    ObjectNode link = blocks.addObject().put("type", "context").putArray("elements").addObject();
    link.put("type", "mrkdwn").put("text", "<" + escaped(url) + "|" + label + ">");
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
