import { PRINT_WIDTH, captioned } from "../charts/frame.js";
import { lineChart } from "../charts/lines.js";
import { h } from "../core/dom.js";
import { csvButton, svgButton } from "../core/download.js";

/** @import { Plot } from "../charts/lines.js" */
/** @import { Value } from "../core/csv.js" */
/** @import { Child } from "../core/dom.js" */

const HEIGHT = 260;
const PRINT_HEIGHT = 400;
const NARROWEST = 380;
const GAP = 28;

/**
 * @typedef {object} Chart
 * @property {string} id
 * @property {string} subject What it is of, for the downloads' names and captions.
 * @property {(width: number, height: number) => SVGSVGElement} draw
 * @property {() => Record<string, Value>[]} rows
 * @property {Child} [caption]
 */

/**
 * A chart with its downloads.
 *
 * @param {Chart} chart
 * @param {number} width
 */
export function figure({ id, subject, draw, rows, caption }, width, height = HEIGHT) {
  return h(
    "figure",
    { id },
    draw(width, height),
    h(
      "div",
      { class: "saves" },
      csvButton(`${id}-csv`, `${subject} ${id}`, rows),
      svgButton(`${id}-svg`, `${subject} ${id}`, () =>
        captioned(draw(PRINT_WIDTH, PRINT_HEIGHT), subject),
      ),
    ),
    caption && h("figcaption", { class: "note" }, caption),
  );
}

/**
 * A chart of lines, or nothing if it has no point to draw.
 *
 * @param {string} id
 * @param {string} subject
 * @param {Plot} plot
 * @param {Child} [caption]
 * @returns {Chart | false}
 */
export function plotted(id, subject, plot, caption) {
  const across = plot.across.toLowerCase().replaceAll(" ", "_");
  const rows = () =>
    plot.series.flatMap(({ label, points }) =>
      points.map(({ x, y, lower, upper }) => ({
        series: label ?? plot.title,
        [across]: x,
        value: y === null ? null : Number(y.toPrecision(6)),
        lower: lower && Number(lower.toPrecision(6)),
        upper: upper && Number(upper.toPrecision(6)),
      })),
    );
  return (
    plot.series.some(({ points }) => points.some(({ y }) => y)) && {
      id,
      subject,
      draw: (width, height) => lineChart(plot, width, height),
      rows,
      caption,
    }
  );
}

/**
 * Lays charts out in as many columns as fit.
 *
 * @param {(Chart | false | null)[]} charts
 * @param {number} width
 */
export function gallery(charts, width, mostColumns = 3, height = HEIGHT) {
  const present = charts.flatMap((chart) => chart || []);
  const fitting = Math.floor((width + GAP) / (NARROWEST + GAP));
  const columns = Math.max(1, Math.min(fitting, present.length === 4 ? 2 : mostColumns));
  const each = Math.floor((width - GAP * (columns - 1)) / columns);
  const grid = h(
    "div",
    { class: "gallery" },
    present.map((chart) => figure(chart, each, height)),
  );
  grid.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
  grid.style.columnGap = `${GAP}px`;
  return grid;
}
