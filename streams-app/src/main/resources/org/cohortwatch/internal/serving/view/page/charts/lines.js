import { significant } from "../core/format.js";
import { ALERT_WASH, INK, add, bottomAxis, frame, leftAxis, logTicks } from "./frame.js";

/** @import { Frame, Scale } from "./frame.js" */

/** @typedef {{x: number, y: ?number, lower?: ?number, upper?: ?number}} Point Null is a gap. */

/**
 * @typedef {object} Series
 * @property {string} colour
 * @property {Point[]} points In the order of x.
 * @property {string} [label] Stands at the line's end, if there is room.
 * @property {boolean} [faint]
 */

/**
 * @typedef {object} Plot
 * @property {string} title Of the vertical axis.
 * @property {string} across The title of the horizontal axis.
 * @property {Series[]} series
 * @property {"log" | "linear" | "from zero"} scale
 * @property {number} [level] A value to draw a line at.
 * @property {[number, number]} [shade] A stretch of the horizontal axis to mark.
 * @property {{x: number, y: number}[]} [marks] Points to ring.
 * @property {(value: number) => string} [format]
 */

const LABEL_HEIGHT = 12;
const LABEL_WIDTH = 36;
const CHARACTER_WIDTH = 6.3;

/** An interval may reach this share of the estimates' range beyond it before it is cut off. */
const BAND_ROOM = 0.6;

/** Keeps a flat line from being magnified into a wild one. */
const LEAST_LOG_RANGE = 0.25;

/**
 * Draws lines with their bands.
 *
 * @param {Plot} plot
 * @param {number} width
 * @param {number} height
 */
export function lineChart(plot, width, height) {
  const { title, across, series, scale, level, shade, marks = [], format = significant } = plot;
  const longest = Math.max(0, ...series.map(({ label }) => label?.length ?? 0));
  const margin = { top: 30, right: 14 + longest * CHARACTER_WIDTH, bottom: 38, left: 44 };
  const chart = frame(`${title}, by ${across.toLowerCase()}`, width, height, margin);
  /** @type {(value: ?number | undefined) => value is number} */
  const drawable = (value) => typeof value === "number" && (scale !== "log" || value > 0);
  const points = series.flatMap((line) => line.points).filter((point) => drawable(point.y));
  const [left = 0, right = 1] = d3.extent(points, (point) => point.x);
  const x = d3.scaleLinear(left < right ? [left, right] : [left - 1, left + 1], [0, chart.width]);
  const y = verticalScale(plot, points).range([chart.height, 0]).clamp(true);

  if (shade) {
    const [from, to] = shade.map(x.copy().clamp(true));
    const box = { x: from, width: to - from, height: chart.height };
    add(chart.plot, "rect", { class: "marked", ...box, fill: ALERT_WASH });
  }
  leftAxis(chart, y, title, scale === "log" ? logTicks(y.domain(), 6) : y.ticks(5), format);
  bottomAxis(chart, x, across);
  if (level !== undefined) {
    add(chart.plot, "path", { d: `M0,${y(level)}H${chart.width}`, stroke: INK, opacity: 0.7 });
  }
  const place = (/** @type {?number | undefined} */ value) =>
    drawable(value) ? y(value) : chart.height;
  for (const { points: all, colour, faint } of series) {
    const known = (/** @type {Point | undefined} */ point) => drawable(point?.y);
    const band = /** @type {d3.Area<Point>} */ (d3.area())
      .defined((point) => known(point) && typeof point.upper === "number")
      .x((point) => x(point.x))
      .y0((point) => place(point.lower))
      .y1((point) => place(point.upper))(all);
    if (band) add(chart.plot, "path", { class: "interval", d: band, fill: colour, opacity: 0.16 });
    // A point without neighbours is a closed path of no length, which round caps show as a dot.
    add(chart.plot, "path", {
      class: "line",
      d: d3
        .line(
          (/** @type {Point} */ point) => x(point.x),
          (point) => place(point.y),
        )
        .defined(known)(all),
      fill: "none",
      stroke: colour,
      "stroke-width": faint ? 1 : series.length > 4 ? 1.4 : 2,
      "stroke-linecap": "round",
      "stroke-linejoin": "round",
    });
  }
  for (const mark of marks) {
    const ring = { cx: x(mark.x), cy: y(mark.y), r: 4, fill: "#fff", "stroke-width": 1.8 };
    add(chart.plot, "circle", { ...ring, stroke: INK });
  }
  labelEnds(chart, series, (point) => drawable(point.y), x, place);
  return chart.node;
}

/**
 * @param {Plot} plot
 * @param {Point[]} points
 * @returns {Scale}
 */
function verticalScale({ scale, level }, points) {
  const to = scale === "log" ? Math.log : Number;
  /** @type {(values: (?number | undefined)[]) => number[]} */
  const usable = (values) => values.map((value) => to(value ?? NaN)).filter(Number.isFinite);
  const [low = 0, high = 1] = d3.extent(usable([level, ...points.map((point) => point.y)]));
  const range = scale === "log" ? Math.max(high - low, LEAST_LOG_RANGE) : high - low || 1;
  const limits = usable(points.flatMap((point) => [point.lower, point.upper]));
  const bottom = Math.max(low - BAND_ROOM * range, Math.min(low - range / 20, ...limits));
  const top = Math.min(high + BAND_ROOM * range, Math.max(high + range / 20, ...limits));
  return scale === "log"
    ? d3.scaleLog().domain([Math.exp(bottom), Math.exp(top)])
    : d3.scaleLinear().domain([scale === "from zero" ? 0 : bottom, top]);
}

/**
 * Names the lines at their ends. A label that would cover another moves down by a line, or else is
 * left out.
 *
 * @param {Frame} chart
 * @param {Series[]} series
 * @param {(point: Point) => boolean} drawn
 * @param {Scale} x
 * @param {(value: ?number) => number} y
 */
function labelEnds(chart, series, drawn, x, y) {
  /** @type {{x: number, y: number}[]} */
  const taken = [];
  const ends = series.flatMap((line) => {
    const end = line.points.filter(drawn).at(-1);
    return end && line.label ? [{ line, x: x(end.x) + 4, y: y(end.y) + 4 }] : [];
  });
  const order = d3.sort(
    ends,
    (end) => Boolean(end.line.faint),
    (end) => end.y,
  );
  for (const end of order) {
    const blocking = taken.filter(
      (other) =>
        Math.abs(other.x - end.x) < LABEL_WIDTH && Math.abs(other.y - end.y) < LABEL_HEIGHT,
    );
    if (blocking.length > 0 && series.length > 2) continue;
    const at = { x: end.x, y: blocking.length > 0 ? blocking[0].y + LABEL_HEIGHT : end.y };
    taken.push(at);
    const halo = { stroke: "#fff", "stroke-width": 2.5, "paint-order": "stroke" };
    add(chart.plot, "text", { ...at, ...halo, "font-size": 11, fill: end.line.colour }).text(
      end.line.label ?? "",
    );
  }
}
