import { INK, add, bottomAxis, frame, leftAxis } from "./frame.js";

/** @import { SurvivalCurve, TimeScales } from "../core/types.js" */

const MAX_LABELS = 12;
const MAX_BANDS = 8;

/**
 * Survival by cohort, from dark for the first to light for the last.
 *
 * @param {SurvivalCurve[]} curves
 * @param {string | undefined} picked The curve whose band is drawn; all, if there are few.
 * @param {TimeScales} timeScales
 * @param {number} width
 */
export function survivalCurves(curves, picked, timeScales, width) {
  const margin = { top: 30, right: curves.length > 1 ? 100 : 16, bottom: 38, left: 48 };
  const chart = frame("Survival curves", width, 340, margin);
  const [start = 0, end = 1] = d3.extent(curves.flatMap((curve) => curve.time));
  const lowest = d3.min(curves.flatMap((curve) => [...curve.survival, ...curve.lower])) ?? 0;
  const x = d3.scaleLinear([start, end], [0, chart.width]);
  const y = d3
    .scaleLinear([lowest < 0.5 ? 0 : Math.min(lowest, 0.9999), 1], [chart.height, 0])
    .nice();
  leftAxis(chart, y, "Share without the event", y.ticks(5), d3.format("~%"));
  bottomAxis(chart, x, `${timeScales.age} (${timeScales.unit})`);

  const every = Math.ceil(curves.length / MAX_LABELS);
  curves.forEach((curve, i) => {
    const colour = d3.interpolateViridis(
      curves.length > 1 ? (0.85 * i) / (curves.length - 1) : 0.3,
    );
    const points = (/** @type {number[]} */ values) =>
      values.map((value, t) => `${x(curve.time[t]).toFixed(1)},${y(value).toFixed(1)}`);
    const isPicked = curve.label === picked;
    if (curve.lower.length > 0 && (picked ? isPicked : curves.length <= MAX_BANDS)) {
      const d = `M${[...points(curve.lower), ...points(curve.upper).reverse()].join("L")}Z`;
      add(chart.plot, "path", { class: "interval", d, fill: colour, opacity: 0.16 });
    }
    add(chart.plot, "path", {
      class: "curve",
      d: `M${points(curve.survival).join("L")}`,
      fill: "none",
      stroke: colour,
      "stroke-width": isPicked ? 2.6 : 1.6,
      opacity: picked && !isPicked ? 0.25 : 1,
    })
      .append("title")
      .text(curve.label);
    if (curves.length > 1 && i % every === 0) {
      const top = 8 + (i / every) * 18;
      add(chart.plot, "rect", { x: chart.width + 10, y: top, width: 10, height: 3, fill: colour });
      add(chart.plot, "text", { x: chart.width + 25, y: top + 6, fill: INK, "font-size": 11 }).text(
        curve.label,
      );
    }
  });
  return chart.node;
}
