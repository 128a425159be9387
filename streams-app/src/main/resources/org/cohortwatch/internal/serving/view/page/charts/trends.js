import { PER, position, rate } from "../core/format.js";
import {
  agesOf,
  cohortOf,
  figuresOf,
  referenceOf,
  standardName,
  yearOf,
  yearsOf,
} from "../lexis/trends.js";
import { BLUE, MUTED, add, frame } from "./frame.js";

/** @import { Figure, RateSummary, Trends } from "../core/types.js" */
/** @import { Plot, Point, Series } from "./lines.js" */

/** @typedef {{trends: Trends, colour: string, label?: string}} Subject A stratum in a chart. */

const FAINT = "#8d97a5";

/** An age group with a rate in fewer of its periods than this is a scatter of dots, not a line. */
const FEWEST_KNOWN = 0.5;

/** @type {(x: number, figure: Figure, unit?: number) => Point} */
function point(x, { value, lower, upper }, unit = 1) {
  const [y, low, high] = [value, lower, upper].map((v) => (v === null ? null : v * unit));
  return { x, y, lower: low, upper: high };
}

/** @type {(subject: Subject, measure: string, standard: ?string) => Series} */
function rateSeries({ trends, colour, label }, measure, standard) {
  const points = figuresOf(trends, measure, standard).map((f) => point(yearOf(f), f, PER));
  return { colour, label, points };
}

/**
 * The standardised rates of some strata, or those of one beside its crude rate.
 *
 * @param {Subject[]} subjects
 * @param {?string} standard
 * @returns {Plot}
 */
export function ratesByYear(subjects, standard) {
  const [{ trends }] = subjects;
  const series =
    subjects.length > 1
      ? subjects.map((subject) => rateSeries(subject, "standardised_rate", standard))
      : [
          rateSeries({ trends, colour: MUTED, label: "Crude" }, "crude_rate", null),
          rateSeries(
            { trends, colour: BLUE, label: standardName(standard).split(" ")[0] },
            "standardised_rate",
            standard,
          ),
        ];
  const title = `${subjects.length > 1 ? "Standardised rate" : "Rate"} per 100,000`;
  return { title, across: "Calendar year", scale: "from zero", series };
}

/**
 * A line for each age group.
 *
 * @param {Trends} trends
 * @param {"period" | "cohort"} by
 * @param {(group: Figure[]) => boolean} [matters] The other groups are drawn faintly.
 * @returns {Plot}
 */
export function ageSpecificRates(trends, by, matters = () => true) {
  const cells = figuresOf(trends, "age_specific_rate").filter(
    (cell) => by === "period" || cell.ageTo !== null,
  );
  const all = d3.sort(d3.group(cells, (cell) => cell.ageFrom).values(), ([c]) => c.ageFrom);
  const full = all.filter(
    (group) => (d3.mean(group, (c) => (c.value ? 1 : 0)) ?? 0) >= FEWEST_KNOWN,
  );
  const groups = full.length > 0 ? full : all;
  const series = groups.map((group, i) => ({
    label: agesOf(group[0]),
    faint: !matters(group),
    colour: matters(group)
      ? d3.interpolateViridis(0.72 * (1 - i / Math.max(1, groups.length - 1)))
      : FAINT,
    points: group.map((cell) => ({
      x: by === "period" ? yearOf(cell) : cohortOf(cell),
      y: cell.value === null ? null : cell.value * PER,
    })),
  }));
  const across = by === "period" ? "Calendar year" : "Year of birth";
  return { title: "Rate per 100,000, by age", across, scale: "log", series };
}

/**
 * @param {Subject[]} subjects
 * @param {"cohort" | "period"} by
 * @returns {Plot}
 */
export function rateRatios(subjects, by) {
  const measure = `${by}_ratio`;
  const place = (/** @type {Figure} */ f) => (by === "period" ? yearOf(f) : (f.at ?? NaN));
  const references = subjects.flatMap(({ trends }) => referenceOf(trends, measure) ?? []);
  const names = new Set(
    references.map((f) => (by === "period" ? yearsOf(f) : position(f.at ?? NaN))),
  );
  return {
    title: `${by === "period" ? "Period" : "Cohort"} ratio, against ${[...names].join(" and ") || "the reference"}`,
    across: by === "period" ? "Calendar year" : "Year of birth",
    scale: "log",
    level: 1,
    marks: references.map((f) => ({ x: place(f), y: 1 })),
    series: subjects.map(({ trends, colour, label }) => ({
      colour,
      label,
      points: figuresOf(trends, measure).map((f) => point(place(f), f)),
    })),
  };
}

/**
 * @param {Subject[]} subjects
 * @returns {Plot}
 */
export function localDrifts(subjects) {
  return {
    title: "Local drift, % a year",
    across: "Age",
    scale: "linear",
    level: 0,
    series: subjects.map(({ trends, colour, label }) => ({
      colour,
      label,
      points: figuresOf(trends, "local_drift").map((f) => point(f.at ?? NaN, f)),
    })),
  };
}

/**
 * A stratum's rate over time. The scale spans at least a factor of 1.5, so that noise looks flat.
 * @param {RateSummary} summary
 */
export function sparkline({ at, rates }) {
  const known = rates.flatMap((value) => value ?? []);
  const description = `From ${rate(rates[0])} to ${rate(rates[rates.length - 1])} per 100,000`;
  const chart = frame(description, 96, 24, { top: 3, right: 3, bottom: 3, left: 1 });
  const [low = 0, high = 1] = d3.extent(known);
  const room = Math.max(0, (low + high) * 0.2 - (high - low)) / 2;
  const x = d3.scaleLinear([at[0], at[at.length - 1]], [0, chart.width]);
  const y = d3.scaleLinear([low - room, high + room], [chart.height, 0]);
  /** @type {[number, number][]} */
  const points = rates.map((value, i) => [x(at[i]), value === null ? NaN : y(value)]);
  const d = d3.line().defined(([, height]) => !Number.isNaN(height))(points);
  const stroke = { stroke: BLUE, "stroke-width": 1.3, "stroke-linecap": "round" };
  add(chart.plot, "path", { class: "sparkline", d, fill: "none", ...stroke });
  const [cx, cy] = points[points.length - 1];
  if (!Number.isNaN(cy)) add(chart.plot, "circle", { cx, cy, r: 2, fill: BLUE });
  return chart.node;
}
