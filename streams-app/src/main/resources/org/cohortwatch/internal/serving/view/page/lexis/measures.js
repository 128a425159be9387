/** @import { Segment, Surface } from "../core/types.js" */
/** @import { Cell } from "./cells.js" */

/**
 * @typedef {object} Measure What the colours show.
 * @property {string} key Its name in the URL.
 * @property {string} label
 * @property {string} title
 * @property {boolean} isRatio
 * @property {(surface: Surface) => boolean} offeredBy
 * @property {(cell: Cell) => ?number | undefined} value Null if masked, undefined if there is none.
 * @property {(cell: Cell) => Segment | undefined} segment The segment whose borders are drawn.
 */

/** @type {Measure[]} */
export const MEASURES = [
  {
    key: "segmented",
    label: "Segmented",
    title: "Segmented rate",
    isRatio: false,
    offeredBy: (surface) => surface.segments.length > 0,
    value: (cell) => cell.segment?.rate,
    segment: (cell) => cell.segment,
  },
  {
    key: "smooth",
    label: "Smooth",
    title: "Smooth rate",
    isRatio: false,
    offeredBy: (surface) => surface.cells.smoothRate.length > 0,
    value: (cell) => cell.smoothRate,
    segment: (cell) => cell.segment,
  },
  {
    key: "raw",
    label: "Raw",
    title: "Raw rate",
    isRatio: false,
    offeredBy: () => true,
    value: (cell) => (cell.cases === null ? null : cell.cases / cell.personYears),
    segment: (cell) => cell.segment,
  },
  {
    key: "excess",
    label: "Excess",
    title: "Excess",
    isRatio: true,
    offeredBy: (surface) => surface.excessSegments.length > 0,
    // An age or a period without any case expects none, and so is in no excess segment.
    value: (cell) =>
      cell.excessSegment ? cell.excessSegment.rate : cell.cases === 0 ? 0 : undefined,
    segment: (cell) => cell.excessSegment,
  },
];

/** @param {Surface} surface */
export function measuresOf(surface) {
  return MEASURES.filter((measure) => measure.offeredBy(surface)).map((measure) =>
    measure.isRatio ? { ...measure, title: `Excess over ${mainEffectsOf(surface)}` } : measure,
  );
}

/**
 * What the expected cases are explained by.
 * @param {Surface} surface
 */
export function mainEffectsOf({ excessModel, plane }) {
  return (excessModel === "interaction" ? plane : "age-period").replace("-", " and ");
}

/**
 * Whether the measure is the excess, and that is one segment.
 *
 * @param {Surface} surface
 * @param {Measure} measure
 */
export function isFlat(surface, measure) {
  return measure.isRatio && surface.excessSegments.length === 1;
}

/**
 * @param {Measure} measure
 * @param {string} timeUnit
 */
export function unitOf(measure, timeUnit) {
  return measure.isRatio ? "Observed ÷ expected" : `Cases per 100,000 person-${timeUnit}`;
}
