import { cellsOf } from "./cells.js";

/** @import { Surface } from "../core/types.js" */

/**
 * A surface's cells in the layout of the table that the commands read. A masked count is empty,
 * which they read as suppressed.
 *
 * @param {Surface} surface
 */
export function cellRows(surface) {
  const scales = surface.plane.split("-");
  return cellsOf(surface).map((cell) => {
    /** @param {string} scale */
    const on = (scale) => (scales.includes(scale) ? cell.on[scale] : []);
    return {
      stratum: surface.stratum,
      age_from: on("age")[0],
      age_to: on("age")[1],
      period_from: on("period")[0],
      period_to: on("period")[1],
      cohort_from: on("cohort")[0],
      cohort_to: on("cohort")[1],
      cases: cell.cases,
      person_years: cell.personYears,
      segment: cell.segment?.number,
      rate: cell.segment?.rate,
      smooth_rate: cell.smoothRate,
      expected: cell.expected,
      excess_segment: cell.excessSegment?.number,
      excess_ratio: cell.excessSegment?.rate,
    };
  });
}

/** @param {Surface} surface */
export function segmentRows(surface) {
  return surface.segments.map((segment) => ({
    stratum: surface.stratum,
    segment: segment.number,
    cells: segment.cellCount,
    cases: segment.cases,
    person_years: segment.personYears,
    rate: segment.rate,
    lower: segment.lower,
    upper: segment.upper,
    approximate: segment.approximate,
  }));
}
