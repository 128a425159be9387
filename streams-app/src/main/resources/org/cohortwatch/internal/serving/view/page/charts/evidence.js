import { births, count, ratio, withInterval } from "../core/format.js";
import { poissonInterval } from "../core/poisson.js";
import {
  ALERT,
  ALERT_WASH,
  INK,
  MUTED,
  add,
  bottomAxis,
  frame,
  leftAxis,
  ratioTicks,
  wholeTicks,
} from "./frame.js";

/** @import { Alert } from "../core/types.js" */
/** @import { Frame } from "./frame.js" */

const MARGIN = { top: 30, right: 16, bottom: 38, left: 38 };

/**
 * Observed over expected for each cohort, with the alert's band picked out.
 *
 * @param {Alert} alert
 * @param {number} width
 * @param {number} height
 */
export function ratioByCohort({ latest, byCohort }, width, height) {
  const title = "Observed ÷ expected, with 95% intervals";
  const chart = frame(`${title}, by year of birth`, width, height, MARGIN);
  // The ratio of a cohort that has hardly been at risk is noise, and would be the tallest bar.
  const most = d3.max(byCohort, (cohort) => cohort.expected) ?? 0;
  const known = byCohort.filter(({ expected }) => expected > Math.min(5, most / 10));
  const from = Math.min(latest.cohortFrom, ...known.map((cohort) => cohort.cohortFrom));
  const to = Math.max(latest.cohortTo, ...known.map((cohort) => cohort.cohortTo));
  const x = d3.scaleLinear([from, to], [0, chart.width]);
  const y = d3.scaleLog(ratioDomain(latest.rateRatio ?? 1, known), [chart.height, 0]).clamp(true);
  const [left, right] = [x(latest.cohortFrom), x(latest.cohortTo)];
  add(chart.plot, "rect", { x: left, width: right - left, height: chart.height, fill: ALERT_WASH });
  leftAxis(chart, y, title, ratioTicks(y.domain()));
  bottomAxis(chart, x, "Year of birth");

  const centre = (/** @type {Alert["byCohort"][0]} */ c) => x((c.cohortFrom + c.cohortTo) / 2);
  for (const cohort of known) {
    const { observed, expected } = cohort;
    if (observed === null) continue;
    const at = centre(cohort);
    const [fill, stroke] = at >= left && at < right ? [ALERT, "#6e2204"] : ["#aab3c0", MUTED];
    const place = (/** @type {number} */ cases) => y(Math.max(cases / expected, 1e-9));
    const [lower, upper] = poissonInterval(observed).map(place);
    const half = 0.4 * (x(cohort.cohortTo) - x(cohort.cohortFrom));
    const d = `M${at - half},${y(1)}V${place(observed)}H${at + half}V${y(1)}Z`;
    add(chart.plot, "path", { class: "cohort", d, fill })
      .append("title")
      .text(`Born ${births(cohort)}: ${count(observed)} observed, ${count(expected)} expected`);
    add(chart.plot, "path", { d: `M${at},${lower}V${upper}`, stroke, opacity: 0.4 });
  }
  add(chart.plot, "path", { d: `M0,${y(1)}H${chart.width}`, stroke: INK });
  markMasked(chart, known.filter(({ observed }) => observed === null).map(centre));
  if (latest.rateRatio !== null) {
    // The label goes on the side of the line that the band's bars leave free.
    const level = latest.rateRatio < 1 ? 14 : chart.height - 12;
    const at = Math.max(34, Math.min(chart.width - 34, (left + right) / 2));
    label(chart, at, level, "middle", ALERT, `Ratio ${ratio(latest.rateRatio)}`);
  }
  return chart.node;
}

/**
 * Room for the alert's ratio and for those of the cohorts.
 *
 * @param {number} rateRatio
 * @param {Alert["byCohort"]} cohorts
 */
function ratioDomain(rateRatio, cohorts) {
  const ratios = cohorts.flatMap(({ observed, expected }) =>
    observed ? [observed / expected] : [],
  );
  const [low = 1, high = 1] = d3.extent([...ratios, 0.9, 1.1, Math.max(rateRatio, 0.1)]);
  const room = (high / low) ** 0.25;
  return [low / room, high * room];
}

/**
 * The band's observed and expected cases in each year.
 *
 * @param {Alert} alert
 * @param {number} width
 * @param {number} height
 */
export function casesByYear({ latest, byYear }, width, height) {
  const title = `Cases in those born ${births(latest)}`;
  const chart = frame(`${title}, observed and expected by year`, width, height, MARGIN);
  const most = d3.max(byYear, (year) => Math.max(year.observed ?? 0, year.expected)) || 1;
  const [first, last] = [byYear[0].year, byYear[byYear.length - 1].year];
  const x = d3.scaleLinear([first - 0.5, last + 0.5], [0, chart.width]);
  const y = d3.scaleLinear([0, most * 1.08], [chart.height, 0]);
  if (latest.sinceYear !== null) {
    const onset = Math.max(0, x(latest.sinceYear - 0.5));
    const end = Math.min(chart.width, x((latest.untilYear ?? last) + 0.5));
    add(chart.plot, "rect", {
      x: onset,
      width: Math.max(0, end - onset),
      height: chart.height,
      fill: ALERT_WASH,
    });
  }
  leftAxis(chart, y, title, wholeTicks(y, 4), d3.format("~s"));
  bottomAxis(chart, x, "Calendar year");

  /** @type {(value: (year: Alert["byYear"][0]) => ?number) => ?string} */
  const line = (value) =>
    d3.line().defined((point) => !Number.isNaN(point[1]))(
      byYear.map((year) => [x(year.year), y(value(year) ?? NaN) ?? NaN]),
    );
  const expected = { fill: "none", stroke: INK, "stroke-width": 1.5, "stroke-dasharray": "4 3" };
  const observed = { fill: "none", stroke: ALERT, "stroke-width": 1.5 };
  add(chart.plot, "path", { ...expected, d: line((year) => year.expected) });
  add(chart.plot, "path", { ...observed, d: line((year) => year.observed) });
  for (const year of byYear) {
    if (year.observed === null) continue;
    add(chart.plot, "circle", { cx: x(year.year), cy: y(year.observed), r: 2.3, fill: ALERT })
      .append("title")
      .text(`${year.year}: ${count(year.observed)} observed, ${count(year.expected)} expected`);
  }
  markMasked(
    chart,
    byYear.filter((year) => year.observed === null).map((year) => x(year.year)),
  );
  const keyTop = byYear[0].expected > most / 2 ? chart.height - 40 : 8;
  add(chart.plot, "path", { ...expected, d: `M8,${keyTop}h18` });
  add(chart.plot, "path", { ...observed, d: `M8,${keyTop + 16}h18` });
  label(chart, 32, keyTop + 4, "start", INK, "Expected");
  label(chart, 32, keyTop + 20, "start", ALERT, "Observed");
  return chart.node;
}

/**
 * Puts a cross on the axis for each masked count.
 *
 * @param {Frame} chart
 * @param {number[]} places
 */
function markMasked(chart, places) {
  if (places.length === 0) return;
  const d = places.map((x) => `M${x - 2},${chart.height - 7}l4,4m0,-4l-4,4`).join("");
  add(chart.plot, "path", { class: "masked", d, stroke: MUTED });
  add(chart.plot, "text", { x: chart.width, y: chart.height + 34, "text-anchor": "end" }).text(
    "× masked",
  );
}

/** @type {(chart: Frame, x: number, y: number, anchor: string, fill: string, text: string) => void} */
function label(chart, x, y, anchor, fill, text) {
  const halo = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke" };
  add(chart.plot, "text", { x, y, fill, "text-anchor": anchor, "font-weight": 600, ...halo }).text(
    text,
  );
}

/**
 * A finding's ratio and interval on a small log scale from 1/4 to 4, for lists.
 * @param {{rateRatio: ?number, lower: ?number, upper: ?number}} finding
 */
export function ratioGlyph({ rateRatio, lower, upper }) {
  const chart = frame(`Ratio ${withInterval(ratio, rateRatio, lower, upper)}`, 120, 18, {
    top: 0,
    right: 4,
    bottom: 0,
    left: 4,
  });
  const scale = d3.scaleLog([0.25, 4], [0, chart.width]).clamp(true);
  const x = (/** @type {number} */ value) => scale(Math.max(value, 1e-9));
  add(chart.plot, "path", { d: `M0,9H${chart.width}M${x(1)},1v16`, stroke: "#c3c9d2" });
  if (rateRatio !== null) {
    const d = `M${x(lower ?? rateRatio)},9H${x(upper ?? rateRatio)}`;
    add(chart.plot, "path", { d, stroke: ALERT, "stroke-width": 2 });
    add(chart.plot, "circle", { cx: x(rateRatio), cy: 9, r: 3.2, fill: ALERT });
  }
  return chart.node;
}
