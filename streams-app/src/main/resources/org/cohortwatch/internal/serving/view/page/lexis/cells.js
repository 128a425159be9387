/** @import { Band, Segment, Surface } from "../core/types.js" */

/** @typedef {[number, number]} Span [from, to) */

/**
 * @typedef {object} Cell
 * @property {number} index Its place in the grid.
 * @property {number} column
 * @property {Record<string, Span>} on Its spans on "age", "period" and "cohort". The scale that the
 *   grid lacks gets the span through the cell's middle; one dimension has only "age".
 * @property {?number} cases
 * @property {number} personYears
 * @property {?number | undefined} smoothRate Undefined if the fit has none, null if masked.
 * @property {number | undefined} expected
 * @property {Segment | undefined} segment
 * @property {Segment | undefined} excessSegment
 * @property {boolean} provisional
 */

/** @type {WeakMap<Surface, Cell[]>} */
const unpacked = new WeakMap();

/**
 * The cells with data, in the grid's order.
 * @param {Surface} surface
 */
export function cellsOf(surface) {
  const cells = unpacked.get(surface) ?? unpack(surface);
  unpacked.set(surface, cells);
  return cells;
}

/**
 * @param {Surface} surface
 * @returns {Cell[]}
 */
function unpack(surface) {
  const { cells, rowCuts, columnCuts, closedThroughYear, throughYear } = surface;
  const segments = new Map(surface.segments.map((s) => [s.number, s]));
  const excessSegments = new Map(surface.excessSegments.map((s) => [s.number, s]));
  const columns = columnCuts.length - 1;
  const openFrom = closedThroughYear === null ? -Infinity : closedThroughYear + 1;
  return cells.index.map((index, i) => {
    const [row, column] = [Math.floor(index / columns), index % columns];
    const on = spans(
      surface.plane,
      [columnCuts[column], columnCuts[column + 1]],
      [rowCuts[row], rowCuts[row + 1]],
    );
    return {
      index,
      column,
      on,
      cases: cells.cases[i],
      personYears: cells.personYears[i],
      smoothRate: cells.smoothRate[i],
      expected: cells.expected[i],
      segment: segments.get(cells.segment[i]),
      excessSegment: excessSegments.get(cells.excessSegment[i]),
      provisional: "period" in on && Math.min(on.period[1], throughYear + 1) > openFrom,
    };
  });
}

/**
 * Completes a cell by period = cohort + age. For a table by age and period that was sheared onto
 * the cohort plane, this gives back the table's own periods.
 *
 * @param {string} plane
 * @param {Span} column
 * @param {Span} row
 * @returns {Record<string, Span>}
 */
function spans(plane, column, row) {
  const m = middle(column);
  switch (plane) {
    case "age-cohort":
      return { age: column, cohort: row, period: [row[0] + m, row[1] + m] };
    case "age-period":
      return { age: column, period: row, cohort: [row[0] - m, row[1] - m] };
    case "period-cohort":
      return { period: column, cohort: row, age: [Math.max(0, m - row[1]), m - row[0]] };
    default:
      return { age: column };
  }
}

/** @param {Span} span */
export function middle(span) {
  return (span[0] + span[1]) / 2;
}

/**
 * The planes on which a surface can be drawn. The first scale of each runs upwards.
 * @param {Surface} surface
 */
export function planesOf(surface) {
  const shearable = ["age-cohort", "age-period"];
  return shearable.includes(surface.plane) ? shearable : [surface.plane];
}

/**
 * @param {Cell} cell
 * @param {Band} band
 */
export function inBand(cell, band) {
  const born = middle(cell.on.cohort);
  return (
    born >= band.cohortFrom &&
    born < band.cohortTo &&
    (band.sinceYear === null || cell.on.period[1] > band.sinceYear) &&
    cell.on.period[0] < (band.untilYear ?? Infinity) + 1
  );
}
