import { births, ratio } from "../core/format.js";
import { cellsOf, inBand } from "../lexis/cells.js";
import { edgesWhere, runsBy, stripsOf } from "../lexis/geometry.js";
import { isFlat, unitOf } from "../lexis/measures.js";
import { MASKED_FILL, NO_CASES, NO_DATA, coloursFor } from "./colours.js";
import { ALERT, INK, add, bottomAxis, frame, leftAxis, wholeTicks } from "./frame.js";
import { legend } from "./legend.js";

/** @import { AlertEvent, ChangePoint, Surface, TimeScales } from "../core/types.js" */
/** @import { Cell } from "../lexis/cells.js" */
/** @import { Box, Edge } from "../lexis/geometry.js" */
/** @import { Measure } from "../lexis/measures.js" */
/** @import { Frame, Scale } from "./frame.js" */

/**
 * @typedef {object} Picture What to draw of a surface.
 * @property {Surface} surface
 * @property {Surface} latest Fixes the axes and the colours.
 * @property {string} plane
 * @property {Measure} measure
 * @property {AlertEvent[]} bands The one to label comes first.
 * @property {ChangePoint | undefined} point A border to pick out.
 * @property {boolean} marksProvisional
 * @property {TimeScales} timeScales
 */

/**
 * @typedef {object} Drawn A chart of cells, and the way between its pixels and them.
 * @property {Frame} chart
 * @property {Box[][]} strips In the plot's pixels, but with y negated so that it rises.
 */

/**
 * @param {Picture} picture
 * @param {number} width
 * @returns {Drawn}
 */
export function heatMap(picture, width) {
  const { surface, latest, plane, measure, timeScales } = picture;
  const strips = stripsOf(cellsOf(surface), plane);
  const colours = coloursFor(latest, measure);
  // The scan finds fainter effects than the segmentation does, which may leave the excess flat.
  const filled = isFlat(surface, measure) ? picture.bands : [];
  const fills = runsBy(strips, (cell) => {
    const band = filled.find((candidate) => inBand(cell, candidate));
    return colours.of(band && cell.excessSegment ? band.rateRatio : measure.value(cell));
  });
  const open = runsBy(strips, (cell) => picture.marksProvisional && cell.provisional).get(true);
  const key = legend(width - 52, unitOf(measure, timeScales.unit), colours, [
    { label: "No data", fill: NO_DATA },
    ...(fills.has(NO_CASES) ? [{ label: "No cases", fill: NO_CASES }] : []),
    ...(fills.has(MASKED_FILL) ? [{ label: "Masked", fill: MASKED_FILL }] : []),
    ...(open ? [{ label: "Provisional", fill: "url(#hatch)" }] : []),
    ...(picture.bands.length > 0 ? [{ label: "Alert", fill: "none", stroke: ALERT }] : []),
  ]);

  const margin = { top: 30, right: 16, bottom: 50 + key.height, left: 36 };
  const height =
    Math.round(Math.max(280, Math.min(500, width * 0.66))) + margin.top + margin.bottom;
  const chart = frame(`${measure.title}, on the ${plane} plane`, width, height, margin);
  const [x, y] = axes(chart, picture, strips);
  key.draw(
    add(chart.plot, "g", { class: "legend", transform: `translate(0,${chart.height + 48})` }),
  );

  const area = (/** @type {Box[]} */ boxes) => rectangles(boxes, x, y);
  const cells = add(chart.plot, "g", { class: "cells", "shape-rendering": "crispEdges" });
  for (const [fill, boxes] of fills) add(cells, "path", { d: area(boxes), fill });
  if (open) hatch(chart, area(open));
  drawBorders(chart, picture, (parts) => lines(edgesWhere(strips, parts), x, y));
  if (picture.bands.length > 0) labelBand(chart, picture.bands[0], strips, x, y);

  const inPixels = (/** @type {Box} */ box) => ({
    cell: box.cell,
    x0: x(box.x0),
    x1: x(box.x1),
    y0: -y(box.y0),
    y1: -y(box.y1),
  });
  return { chart, strips: strips.map((strip) => strip.map(inPixels)) };
}

/**
 * @param {Frame} chart
 * @param {Picture} picture
 * @param {Box[][]} strips
 */
function axes(chart, { latest, plane, timeScales }, strips) {
  const boxes = [...strips, ...stripsOf(cellsOf(latest), plane)].flat();
  const [left = 0, right = 1] = d3.extent(boxes.flatMap((box) => [box.x0, box.x1]));
  const [bottom = 0, top = 1] = d3.extent(boxes.flatMap((box) => [box.y0, box.y1]));
  const x = d3.scaleLinear([left, right], [0, chart.width]);
  const y = d3.scaleLinear([bottom, top], [chart.height, 0]);
  /** @type {Record<string, string>} */
  const titles = { age: timeScales.age, cohort: timeScales.cohort, period: "Calendar year" };
  const [up, across] = plane.split("-");
  leftAxis(chart, y, titles[up], wholeTicks(y, chart.height / 55));
  bottomAxis(chart, x, titles[across]);
  return [x, y];
}

/**
 * @param {Frame} chart
 * @param {Picture} picture
 * @param {(parts: (a?: Cell, b?: Cell) => boolean) => string} outline
 */
function drawBorders(chart, { surface, measure, bands, point }, outline) {
  const layer = add(chart.plot, "g", { fill: "none", "stroke-linecap": "square" });
  /** @type {(name: string, d: string, stroke: string, width: number, opacity?: number) => void} */
  const line = (name, d, stroke, width, opacity = 1) => {
    add(layer, "path", { class: name, d, stroke, "stroke-width": width, opacity });
  };
  const isCrowded = (measure.isRatio ? surface.excessSegments : surface.segments).length > 60;
  const idOf = (/** @type {Cell | undefined} */ cell) => cell && measure.segment(cell)?.id;
  line(
    "rim",
    outline((a, b) => !a || !b),
    INK,
    0.6,
    0.35,
  );
  line(
    "borders",
    outline((a, b) => Boolean(idOf(a) && idOf(b)) && idOf(a) !== idOf(b)),
    INK,
    0.9,
    isCrowded ? 0.35 : 0.75,
  );
  bands.forEach((band, i) => {
    const inside = (/** @type {Cell | undefined} */ cell) => Boolean(cell && inBand(cell, band));
    const d = outline((a, b) => inside(a) !== inside(b));
    const width = i === 0 && chart.width > 400 ? 2 : 1.2;
    line("casing", d, "#fff", width + 2, 0.9);
    line("band", d, ALERT, width);
  });
  if (point) {
    const sides = [point.segmentBefore, point.segmentAfter];
    const isSide = (/** @type {Cell | undefined} */ cell) => sides.includes(idOf(cell) ?? "");
    const d = outline((a, b) => isSide(a) && isSide(b) && idOf(a) !== idOf(b));
    line("casing", d, "#fff", 7);
    line("picked", d, "#000", 3.5);
  }
}

/**
 * Names the band above the plot, with a line down to it.
 *
 * @param {Frame} chart
 * @param {AlertEvent} band
 * @param {Box[][]} strips
 * @param {Scale} x
 * @param {Scale} y
 */
function labelBand(chart, band, strips, x, y) {
  const boxes = runsBy(strips, (cell) => inBand(cell, band)).get(true);
  const top = boxes?.at(-1);
  if (!top) return;
  const at = x((top.x0 + top.x1) / 2);
  const size = band.rateRatio === null ? "" : `, ratio ${ratio(band.rateRatio)}`;
  const anchor = at > chart.width - 90 ? "end" : at < 130 ? "start" : "middle";
  add(chart.plot, "path", {
    d: `M${at},${y(top.y1)}V-10`,
    stroke: ALERT,
    "stroke-dasharray": "2 3",
  });
  add(chart.plot, "text", {
    x: anchor === "start" ? Math.max(at - 40, 60) : anchor === "end" ? chart.width : at,
    y: -16,
    fill: ALERT,
    "font-weight": 600,
    "text-anchor": anchor,
  }).text(`Born ${births(band)}${size}`);
}

/**
 * Stripes an area in light and dark, so that it shows on any colour.
 *
 * @param {Frame} chart
 * @param {string} d
 */
function hatch(chart, d) {
  const pattern = add(chart.plot, "pattern", {
    id: "hatch",
    width: 6,
    height: 6,
    patternUnits: "userSpaceOnUse",
    patternTransform: "rotate(45)",
  });
  add(pattern, "rect", { width: 2, height: 6, fill: "#fff", opacity: 0.75 });
  add(pattern, "rect", { x: 2, width: 0.8, height: 6, fill: INK, opacity: 0.45 });
  add(chart.plot, "path", { class: "provisional", d, fill: "url(#hatch)" });
}

/** @param {number} pixels */
const round = (pixels) => Math.round(pixels * 10) / 10;

/** @type {(boxes: Box[], x: Scale, y: Scale) => string} */
function rectangles(boxes, x, y) {
  return boxes
    .map((box) => {
      const [x0, x1, y0, y1] = [x(box.x0), x(box.x1), y(box.y0), y(box.y1)].map(round);
      return `M${x0},${y0}H${x1}V${y1}H${x0}Z`;
    })
    .join("");
}

/** @type {(edges: Edge[], x: Scale, y: Scale) => string} */
function lines(edges, x, y) {
  return edges
    .map(([x0, y0, x1, y1]) => `M${round(x(x0))},${round(y(y0))}L${round(x(x1))},${round(y(y1))}`)
    .join("");
}
