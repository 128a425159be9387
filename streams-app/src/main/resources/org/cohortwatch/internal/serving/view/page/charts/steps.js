import { rate, ratio } from "../core/format.js";
import { cellsOf, middle } from "../lexis/cells.js";
import { unitOf } from "../lexis/measures.js";
import { BLUE, MUTED, add, bottomAxis, frame, leftAxis, logTicks } from "./frame.js";

/** @import { Drawn, Picture } from "./heatmap.js" */

/**
 * Draws a fit in one dimension: fitted rates as steps, raw ones as dots.
 *
 * @param {Picture} picture
 * @param {number} width
 * @returns {Drawn}
 */
export function steps({ surface, measure, timeScales }, width) {
  const cells = cellsOf(surface);
  const margin = { top: 30, right: 16, bottom: 40, left: 48 };
  const chart = frame(`${measure.title} by ${timeScales.age}`, width, 380, margin);
  const isRaw = measure.key === "raw";
  const rates = cells.map((cell) => measure.value(cell) ?? 0);
  const [low = 1e-5, high = 1e-4] = d3.extent(rates.filter((value) => value > 0));
  const x = d3.scaleLinear(
    [cells[0].on.age[0], cells[cells.length - 1].on.age[1]],
    [0, chart.width],
  );
  const y = d3.scaleLog([low / 2, high * 2], [chart.height, 0]).clamp(true);
  const unit = timeScales.unit;
  leftAxis(
    chart,
    y,
    unitOf(measure, unit),
    logTicks(y.domain(), 8),
    measure.isRatio ? ratio : rate,
  );
  bottomAxis(chart, x, `${timeScales.age} (${unit})`);

  const layer = add(chart.plot, "g", { class: "cells" });
  const boxes = cells.map((cell) => {
    const [x0, x1] = cell.on.age.map(x);
    return { cell, x0, x1, y0: -chart.height, y1: 0 };
  });
  boxes.forEach(({ cell, x0, x1 }, i) => {
    const { lower, upper } = (measure.key === "segmented" && cell.segment) || {};
    if (lower && upper) {
      const d = `M${x0},${y(lower)}H${x1}V${y(upper)}H${x0}Z`;
      add(layer, "path", { d, fill: "#dbe8f4", "shape-rendering": "crispEdges" });
    }
    if (!isRaw || cell.cases === null) return;
    // A rate of zero has no place on a log scale, so it is a ring on the axis.
    const [cy, fill] = rates[i] > 0 ? [y(rates[i]), MUTED] : [chart.height, "#fff"];
    add(layer, "circle", { cx: x(middle(cell.on.age)), cy, r: 2, fill, stroke: MUTED });
  });
  const d = boxes.map(({ x0, x1 }, i) => {
    const joined = rates[i - 1] > 0 && boxes[i - 1].x1 === x0;
    return rates[i] > 0 ? `${joined ? "L" : "M"}${x0},${y(rates[i])}H${x1}` : "";
  });
  if (!isRaw)
    add(layer, "path", { d: d.join(""), fill: "none", stroke: BLUE, "stroke-width": 2.2 });
  return { chart, strips: [boxes] };
}
