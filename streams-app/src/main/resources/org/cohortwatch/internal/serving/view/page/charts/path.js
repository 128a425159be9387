import { counted, significant } from "../core/format.js";
import { BLUE, INK, add, bottomAxis, frame, leftAxis, logTicks } from "./frame.js";

/** @import { Fit } from "../core/types.js" */

/**
 * The criterion along the penalty path. It is drawn as the distance above its best value, on a
 * scale that turns logarithmic, since small penalties are worse by orders of magnitude.
 *
 * @param {Fit} fit
 * @param {number} width
 */
export function penaltyPath(fit, width) {
  const path = d3.sort(drawable(fit), (step) => step.penalty);
  const title = `${fit.criterion.toUpperCase()} above its minimum`;
  const margin = { top: 30, right: 16, bottom: 38, left: 44 };
  const chart = frame(`${title}, by penalty`, width, 220, margin);
  const best = d3.min(path, (step) => step.criterionValue) ?? 0;
  const worst = Math.max(10, (d3.max(path, (step) => step.criterionValue) ?? 0) - best);
  const x = d3.scaleLog([path[0].penalty, path[path.length - 1].penalty], [6, chart.width - 6]);
  const y = d3.scaleSymlog([0, worst * 3], [chart.height - 8, 0]).constant(10);
  const ticks = [0, ...logTicks([3, worst * 3], 4).filter((tick) => tick >= 10)];
  leftAxis(chart, y, title, ticks, d3.format("~s"));
  bottomAxis(chart, x, "Penalty", logTicks(x.domain(), chart.width / 60), significant);

  /** @type {[number, number][]} */
  const points = path.map((step) => [x(step.penalty), y(step.criterionValue - best)]);
  add(chart.plot, "path", {
    d: d3.line()(points),
    fill: "none",
    stroke: BLUE,
    "stroke-width": 1.5,
  });
  path.forEach((step, i) => {
    add(chart.plot, "circle", { cx: points[i][0], cy: points[i][1], r: 2.2, fill: BLUE })
      .append("title")
      .text(`Penalty ${significant(step.penalty)}: ${counted(step.segments, "segment")}`);
  });
  if (fit.penalty) {
    const at = x.clamp(true)(fit.penalty);
    add(chart.plot, "path", {
      d: `M${at},0V${chart.height}`,
      stroke: INK,
      "stroke-dasharray": "2 3",
    });
    const [shift, anchor] = at > chart.width / 2 ? [-6, "end"] : [6, "start"];
    add(chart.plot, "text", { x: at + shift, y: 10, fill: INK, "text-anchor": anchor }).text(
      `Chosen: ${significant(fit.penalty)}`,
    );
  }
  return chart.node;
}

/**
 * The steps of the path that have a place on its scales.
 * @param {Fit} fit
 */
export function drawable(fit) {
  return fit.path.filter((step) => step.penalty > 0 && Number.isFinite(step.criterionValue));
}
