package org.cohortwatch.internal.serving.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.internal.serving.view.Assets;
import org.cohortwatch.internal.serving.view.Json;
import org.cohortwatch.internal.serving.view.MaskedAlertEvent;
import org.cohortwatch.internal.serving.view.MaskedNoticeEvent;

/** Fills the report's template. The settings, the account and the findings need no script. */
final class ReportPage {

  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
  private static final String ENTRY = "report.js";

  private ReportPage() {}

  static String html(
      String title,
      Map<String, String> settings,
      List<String> account,
      List<MaskedAlertEvent> alerts,
      List<MaskedNoticeEvent> notices,
      Object contents) {
    String style = Assets.text("style.css");
    String d3 = Assets.text(Assets.D3);
    String importMap = ScriptModules.importMap(ENTRY);
    String start = "import \"" + ENTRY + "\";";
    String policy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src "
            + hash(style)
            + "; script-src data: "
            + String.join(" ", hash(d3), hash(importMap), hash(start));
    Map<String, String> slots =
        Map.ofEntries(
            entry("policy", policy),
            entry("title", escaped(title)),
            entry("style", "<style>" + style + "</style>"),
            entry("alerts", alerts.stream().map(ReportPage::alert).collect(joining())),
            entry("notices", notices.stream().map(ReportPage::notice).collect(joining())),
            entry(
                "settings",
                settings.entrySet().stream().map(ReportPage::setting).collect(joining())),
            entry("account", escaped(String.join("\n", account))),
            entry("contents", new String(Json.bytes(contents), UTF_8).replace("<", "\\u003c")),
            entry("d3", d3),
            entry("importMap", importMap),
            entry("start", start));
    // One pass, so that a user's text that looks like a slot stays text.
    return SLOT.matcher(Assets.text("report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(slots.get(slot.group(1)))));
  }

  private static String alert(MaskedAlertEvent alert) {
    return alert.open() ? item(alert.stratum(), alert.message()) : "";
  }

  private static String notice(MaskedNoticeEvent notice) {
    return notice.open() ? item(notice.stratum(), notice.message()) : "";
  }

  private static String item(String stratum, String message) {
    return "<li>" + escaped(stratum + ": " + message) + "</li>";
  }

  private static String setting(Map.Entry<String, String> setting) {
    return "<dt>" + escaped(setting.getKey()) + "</dt><dd>" + escaped(setting.getValue()) + "</dd>";
  }

  /** Escapes text for an element's content; the template puts none into an attribute. */
  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private static String hash(String inline) {
    try {
      // Browsers turn CR LF into LF before they hash.
      byte[] text = inline.replace("\r\n", "\n").getBytes(UTF_8);
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text);
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
