import { PER, significant } from "../core/format.js";
import { cellsOf } from "../lexis/cells.js";
import { measuresOf } from "../lexis/measures.js";
import { logTicks, ratioTicks } from "./frame.js";

/** @import { Surface } from "../core/types.js" */
/** @import { Measure } from "../lexis/measures.js" */

export const NO_DATA = "#ffffff";
export const NO_CASES = "#f4ecdc";
export const MASKED_FILL = "#c3c7ce";

/** Few enough for runs of cells to share a colour, and too many for the eye to tell apart. */
export const STEPS = 97;

// Both ramps are ColorBrewer's, and safe for colour-blind readers. Neither reaches white, which
// stands for no data.
const RATE_RAMP = (/** @type {number} */ t) => d3.interpolateYlGnBu(0.1 + 0.8 * t);
const RATIO_RAMP = d3.piecewise(d3.interpolateLab, [
  "#2166ac",
  "#67a9cf",
  "#e9e7e4",
  "#ef8a62",
  "#b2182b",
]);

/**
 * @typedef {object} Colours A logarithmic colour scale, which clamps.
 * @property {number[]} domain
 * @property {(t: number) => string} ramp
 * @property {(value: ?number | undefined) => string} of
 * @property {(count: number) => number[]} ticks
 * @property {(value: number) => string} format
 */

/**
 * The scale for a measure. The three rates share one, so that they can be compared.
 *
 * @param {Surface} surface The latest fit, so that the scale stands still under the slider.
 * @param {Measure} measure
 * @returns {Colours}
 */
export function coloursFor(surface, measure) {
  const domain = measure.isRatio ? ratioDomain(surface, measure) : rateDomain(surface);
  const ramp = measure.isRatio ? RATIO_RAMP : RATE_RAMP;
  const steps = d3.quantize(ramp, STEPS);
  const step = d3.scaleLog(domain, [0, STEPS - 1]).clamp(true);
  return {
    domain,
    ramp,
    of(value) {
      if (value === undefined) return NO_DATA;
      if (value === null) return MASKED_FILL;
      return value > 0 ? steps[Math.round(step(value))] : NO_CASES;
    },
    ticks: (count) => (measure.isRatio ? ratioTicks(domain) : logTicks(domain, count)),
    format: (value) => significant(measure.isRatio ? value : value * PER),
  };
}

/**
 * The range of the positive values, without the outer half percent of the cells.
 *
 * @param {Surface} surface
 * @param {Measure[]} measures
 */
function range(surface, measures) {
  // Where there are no cases, a smooth rate sinks without limit and would use up the ramp.
  const cells = cellsOf(surface).filter((cell) => cell.cases !== 0);
  const values = measures.flatMap((m) => cells.map((cell) => m.value(cell) ?? 0));
  const positive = values.filter((value) => value > 0);
  return [d3.quantile(positive, 0.005), d3.quantile(positive, 0.995)];
}

/** @param {Surface} surface */
function rateDomain(surface) {
  const rates = measuresOf(surface).filter((measure) => !measure.isRatio);
  const fitted = rates.filter((measure) => measure.key !== "raw");
  const [low = 1 / PER, high = 10 / PER] = range(surface, fitted.length > 0 ? fitted : rates);
  const widen = Math.sqrt(Math.max(1, (4 * low) / high));
  return [low / widen, high * widen];
}

/**
 * @param {Surface} surface
 * @param {Measure} measure
 */
function ratioDomain(surface, measure) {
  const [low = 1, high = 1] = range(surface, [measure]);
  const reach = [1.5, 2].find((limit) => limit >= Math.max(high, 1 / low)) ?? 4;
  return [1 / reach, reach];
}
