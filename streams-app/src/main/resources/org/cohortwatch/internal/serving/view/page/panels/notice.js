import { ageSpecificRates } from "../charts/trends.js";
import { age } from "../core/clock.js";
import { h } from "../core/dom.js";
import { RESOLUTIONS } from "../core/findings.js";
import { count, noticeHeadline, ratio, span, withInterval } from "../core/format.js";
import { link } from "../core/route.js";
import { chip, facts, table } from "../core/widgets.js";
import { headlineOf } from "./alert.js";
import { figure, plotted } from "./figures.js";

/** @import { Notice, NoticeEvent, Trends } from "../core/types.js" */

/** The chart shows the ages within this many years of the notice's, for comparison. */
const NEIGHBOUR_YEARS = 10;

/** @type {Record<string, string>} */
const KINDS = {
  SUDDEN: "A step in one year",
  GRADUAL: "A slow parting from the other ages",
};

/** @param {NoticeEvent} event */
const eventName = ({ status }) =>
  status === "RAISED" ? "Raised" : (RESOLUTIONS[status] ?? "Resolved");

/**
 * A notice's sentence, its size and the rates of its ages.
 *
 * @param {Notice} notice
 * @param {?Trends} trends
 * @param {number} width
 */
export function noticeDetails({ latest, history }, trends, width) {
  const { stratum, status, kind, alertId, baseline } = latest;
  const open = status === "RAISED";
  const chart = trends && ratesOfAges(latest, trends);
  return [
    h(
      "p",
      { class: "kicker" },
      open
        ? chip(baseline ? "Baseline notice" : "Notice", "notice-tone")
        : chip(eventName(latest), "plain"),
      `${baseline ? "There at the first look," : "Raised with data"} through ${history[0].throughYear}` +
        (open ? "" : `; resolved with ${latest.throughYear}`),
    ),
    headlineOf(noticeHeadline(latest)),
    h("p", { class: "sentence" }, latest.message),
    alertId &&
      h("a", { href: link({ stratum, alert: alertId }) }, "Go to the alert that it became"),
    chart && figure(chart, width),
    facts([
      kind in KINDS && ["Kind", KINDS[kind]],
      ["Ratio (95%)", withInterval(ratio, latest.rateRatio, latest.lower, latest.upper)],
    ]),
  ];
}

/**
 * @param {NoticeEvent} notice
 * @param {Trends} trends
 */
function ratesOfAges({ stratum, ageFrom, ageTo, sinceYear }, trends) {
  /** @type {(f: {ageFrom: number, ageTo: ?number}, years: number) => boolean} */
  const within = (f, years) =>
    f.ageFrom < (ageTo ?? Infinity) + years && (f.ageTo ?? Infinity) > ageFrom - years;
  const near = { ...trends, figures: trends.figures.filter((f) => within(f, NEIGHBOUR_YEARS)) };
  return plotted("notice-rates", `${stratum}, ages ${span(ageFrom, ageTo)}`, {
    ...ageSpecificRates(near, "period", ([cell]) => within(cell, 0)),
    shade: sinceYear === null ? undefined : [sinceYear - 0.5, Number.MAX_SAFE_INTEGER],
  });
}

/**
 * @param {Notice} notice
 * @param {boolean} live Whether the events' times mean anything.
 */
export function noticeHistory({ latest, history }, live) {
  /** @type {import("../core/widgets.js").Column<NoticeEvent>[]} */
  const columns = [
    { title: "Data through", cell: (e) => String(e.throughYear) },
    { title: "Event", cell: eventName },
    { title: "Observed", kind: "number extra", cell: (e) => count(e.observed) },
    { title: "Expected", kind: "number extra", cell: (e) => count(e.expected) },
    {
      title: "Ratio (95%)",
      kind: "number",
      cell: (e) => withInterval(ratio, e.rateRatio, e.lower, e.upper),
    },
  ];
  if (live) columns.push({ title: "Sent", kind: "number extra", cell: (e) => age(e.emittedAt) });
  return [
    h("h2", {}, `History of the notice for the ages ${span(latest.ageFrom, latest.ageTo)}`),
    table("History of the notice", columns, [...history].reverse()),
  ];
}
