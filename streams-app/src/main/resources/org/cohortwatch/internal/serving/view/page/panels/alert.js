import { ratioByCohort } from "../charts/evidence.js";
import { BLUE } from "../charts/frame.js";
import { age } from "../core/clock.js";
import { snakeCased } from "../core/csv.js";
import { h } from "../core/dom.js";
import { isOpen } from "../core/findings.js";
import { births, count, headline, large, ratio, span, withInterval } from "../core/format.js";
import { button, chip, facts, note, table } from "../core/widgets.js";
import { figure, plotted } from "./figures.js";

/** @import { Alert, AlertEvent } from "../core/types.js" */
/** @import { Chart } from "./figures.js" */

const CHART_HEIGHT = 236;
const LAST_EVENTS = 4;
const MAX_RECURRENCE_YEARS = 1e6;

/** The cohort curve is drawn this many years to either side of the band. */
const CURVE_YEARS = 30;

/** @type {Record<string, string>} */
const KINDS = {
  PEAK: "A peak, against the cohorts on both sides",
  TROUGH: "A trough, against the cohorts on both sides",
  YOUNGEST: "The youngest cohorts, against the run of the older ones",
  ONSET: "An onset, against the band's own earlier course",
};

/** @param {AlertEvent} event */
function alertChip(event) {
  if (!isOpen(event)) return chip("Withdrawn", "plain");
  if (event.untilYear !== null) return chip("Ended", "plain");
  return event.baseline ? chip("Baseline finding", "warning") : chip("Alert", "alert");
}

/** @param {AlertEvent} event */
function eventName({ status, untilYear }) {
  return status === "UPDATED" && untilYear !== null
    ? "Ended"
    : status[0] + status.slice(1).toLowerCase();
}

/** @param {AlertEvent} event */
export const subjectOf = (event) => `${event.stratum}, born ${births(event)}`;

/**
 * A headline, with a line for whom it is about and one for what was found.
 * @param {string} text
 */
export function headlineOf(text) {
  return h(
    "h2",
    { class: "headline" },
    text.split(/(?<=: )/).map((line) => h("span", {}, line)),
  );
}

/**
 * An alert's sentence, its size and its main chart.
 *
 * @param {Alert} alert
 * @param {number} width
 */
export function alertDetails(alert, width) {
  const { latest, history } = alert;
  const { kind, ageFrom, ageTo, agePeriodRatio } = latest;
  const change = history.filter((event) => event.material).at(-1) ?? latest;
  const dates = [
    `${latest.baseline ? "There at the first look," : "Raised with data"} through ${history[0].throughYear}`,
    change.sequence !== history[0].sequence &&
      `${eventName(change).toLowerCase()} with ${change.throughYear}`,
    !latest.material && `figures through ${latest.throughYear}`,
  ];
  const chart = cohortCurve(alert) || byCohortChart(alert);
  return [
    h("p", { class: "kicker" }, alertChip(latest), dates.filter(Boolean).join("; ")),
    headlineOf(headline(latest)),
    h("p", { class: "sentence" }, latest.message),
    chart && figure(chart, width, CHART_HEIGHT),
    facts([
      kind in KINDS && ["Kind", KINDS[kind]],
      ["Ratio (95%)", withInterval(ratio, latest.rateRatio, latest.lower, latest.upper)],
      agePeriodRatio !== null && [
        "Plain ratio",
        `${ratio(agePeriodRatio)} against age and period alone`,
      ],
      ageFrom !== null && ageTo !== null && ["Seen at ages", span(ageFrom, ageTo)],
    ]),
  ];
}

/** @param {Alert} alert */
export function cohortCurve({ latest, cohortCurve: curve }) {
  const { cohortFrom, cohortTo } = latest;
  const points = curve
    .filter(({ cohort }) => cohort > cohortFrom - CURVE_YEARS && cohort < cohortTo + CURVE_YEARS)
    .map(({ cohort, rateRatio, lower, upper }) => ({ x: cohort, y: rateRatio, lower, upper }));
  return plotted("cohort-curve", subjectOf(latest), {
    title: "Cohort curve, with its 95% band",
    across: "Year of birth",
    scale: "log",
    level: 1,
    shade: [cohortFrom, cohortTo],
    series: [{ colour: BLUE, points }],
  });
}

/**
 * @param {Alert} alert
 * @returns {Chart | false}
 */
export function byCohortChart(alert) {
  return (
    alert.byCohort.length > 0 && {
      id: "by-cohort",
      subject: subjectOf(alert.latest),
      draw: (width, height) => ratioByCohort(alert, width, height),
      rows: () => alert.byCohort.map(snakeCased),
    }
  );
}

/**
 * The material events of an alert, the latest first.
 *
 * @param {Alert} alert
 * @param {boolean} live Whether the events' times mean anything.
 * @param {boolean} showsAll Otherwise a long history is cut to its last events and its first.
 * @param {(changes: import("../core/route.js").Route) => void} adjust
 */
export function alertHistory(alert, live, showsAll, adjust) {
  const { latest } = alert;
  const history = alert.history.filter((event) => event.material);
  const isLong = history.length > LAST_EVENTS + 1;
  const events = isLong && !showsAll ? [history[0], ...history.slice(-LAST_EVENTS)] : [...history];
  /** @type {import("../core/widgets.js").Column<AlertEvent>[]} */
  const columns = [
    { title: "Data through", cell: (e) => String(e.throughYear) },
    { title: "Event", cell: eventName },
    { title: "Born", cell: births },
    { title: "Since", kind: "extra", cell: (e) => String(e.sinceYear ?? "entry") },
    { title: "Observed", kind: "number extra", cell: (e) => count(e.observed) },
    { title: "Expected", kind: "number extra", cell: (e) => count(e.expected) },
    {
      title: "Ratio (95%)",
      kind: "number",
      cell: (e) => withInterval(ratio, e.rateRatio, e.lower, e.upper),
    },
    { title: "By chance, once in", kind: "number extra", cell: recurrence },
  ];
  if (live) columns.push({ title: "Sent", kind: "number extra", cell: (e) => age(e.emittedAt) });
  return [
    h("h2", {}, `History of the alert for those born ${births(latest)}`),
    table("History of the alert", columns, events.reverse()),
    isLong &&
      button("more-events", showsAll ? "Show fewer" : `Show all ${history.length}`, () =>
        adjust({ events: showsAll ? "" : "all" }),
      ),
    note(
      latest.intervalAllowsForSelection
        ? "The intervals allow for the band and the onset having been chosen from the data."
        : "The intervals take the band and the onset as given, so they are too narrow.",
    ),
  ];
}

/** @param {AlertEvent} event */
function recurrence({ observed, recurrenceYears: years }) {
  if (observed === null) return count(null);
  if (years === null || years >= MAX_RECURRENCE_YEARS) return "> 1 million years";
  return `${large(Number(years.toPrecision(2)))} years`;
}
