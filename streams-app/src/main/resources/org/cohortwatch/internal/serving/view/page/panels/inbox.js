import { ratioGlyph } from "../charts/evidence.js";
import { date } from "../core/clock.js";
import { snakeCased } from "../core/csv.js";
import { h } from "../core/dom.js";
import { csvButton } from "../core/download.js";
import { trayOf } from "../core/findings.js";
import { count } from "../core/format.js";
import { chip, fold, more, note } from "../core/widgets.js";
import { reviewChip } from "./review.js";

/** @import { Finding } from "../core/findings.js" */
/** @import { Route } from "../core/route.js" */
/** @import { Source } from "../core/types.js" */

const FIRST_FINDINGS = 8;

/**
 * What awaits a review, then what is being looked into, and the rest folded away.
 *
 * @param {Finding[]} findings The most urgent first.
 * @param {Route} route
 * @param {Source} source
 */
export function inbox(findings, route, source) {
  const { live } = source;
  // The sort is stable, so the findings of one day stay in their order of urgency.
  const latestFirst = d3.sort(
    findings,
    ({ item }) => -Date.parse(item.changedAt?.slice(0, 10) ?? "1970"),
    ({ item }) => -item.changedWithYear,
  );
  const trays = d3.group(latestFirst, trayOf);
  trays.set(
    "baseline",
    findings.filter((finding) => trayOf(finding) === "baseline"),
  );
  const size = (/** @type {ReturnType<typeof trayOf>} */ tray) => trays.get(tray)?.length ?? 0;
  /** @param {ReturnType<typeof trayOf>} tray */
  const list = (tray) => {
    const shown = Number(route[tray]) || FIRST_FINDINGS;
    const items = (trays.get(tray) ?? []).slice(0, shown).map((finding) => line(finding, live));
    return [
      h("ul", { id: `tray-${tray}`, class: "findings" }, items),
      more(tray, shown, size(tray)),
    ];
  };
  /** @type {(tray: ReturnType<typeof trayOf>, title: string) => HTMLElement} */
  const heading = (tray, title) =>
    h("h2", {}, title, " ", h("span", { class: "tally" }, count(size(tray))));
  /** @type {(tray: ReturnType<typeof trayOf>, title: string) => HTMLElement | false} */
  const folded = (tray, title) => size(tray) > 0 && fold(tray, heading(tray, title), list(tray));
  const where = route.q ? " in the strata found" : "";
  return [
    h(
      "div",
      { class: "toolbar" },
      heading("new", live ? "New and unreviewed alerts" : "New alerts"),
      h(
        "div",
        { class: "saves" },
        findings.length > 0 &&
          csvButton("save-findings", "findings", () => latestFirst.map(row), "Findings CSV"),
        findings.some(({ item }) => item.review) && reviewsButton(source),
      ),
    ),
    ...(size("new") > 0 ? list("new") : [note(`None${where}. Alerts look only at closed years.`)]),
    heading("notices", "Notices"),
    ...(size("notices") > 0
      ? list("notices")
      : [note(`None${where}. A notice says that some ages have left their course.`)]),
    ...(size("investigated") > 0
      ? [heading("investigated", "Under investigation"), ...list("investigated")]
      : []),
    folded("baseline", "Baseline findings"),
    folded("reviewed", "Reviewed"),
    folded("closed", "Withdrawn or resolved"),
  ];
}

/** @param {Source} source */
function reviewsButton(source) {
  const rows = async () => (await source.reviews()).map(snakeCased);
  return csvButton("save-reviews", "reviews", rows, "Reviews CSV");
}

/**
 * @param {Finding} finding
 * @param {boolean} live
 */
function line(finding, live) {
  const { event, href, headline, item } = finding;
  return h(
    "li",
    {},
    h(
      "a",
      { id: `finding-${event.id}`, href },
      h("strong", {}, event.stratum),
      h("span", { class: "what" }, headline),
      h("span", { class: "extra" }, ratioGlyph(event)),
      h(
        "span",
        { class: "when note" },
        live && item.changedAt && date(item.changedAt),
        h("span", {}, `data through ${item.changedWithYear}`),
      ),
      h("span", { class: "chips" }, findingChip(finding), reviewChip(item)),
    ),
  );
}

/** @param {Finding} finding */
export function findingChip({ type, event, outcome }) {
  if (outcome) return chip(outcome, "plain");
  if (type === "notice") return chip("Notice", "notice-tone");
  return event.baseline ? chip("Baseline", "warning") : chip("Alert", "alert");
}

/** @param {Finding} finding */
function row({ type, event, headline, outcome, item }) {
  return {
    stratum: event.stratum,
    id: event.id,
    type,
    baseline: event.baseline,
    outcome,
    changed_at: item.changedAt,
    changed_with_year: item.changedWithYear,
    headline,
    rate_ratio: event.rateRatio,
    lower: event.lower,
    upper: event.upper,
    message: event.message,
    review: item.reviewed ? item.review?.state : null,
  };
}
