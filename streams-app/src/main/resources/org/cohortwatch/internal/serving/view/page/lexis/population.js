import { figuresOf, yearOf } from "./trends.js";

/** @import { Trends } from "../core/types.js" */

/**
 * Deaths and migration move a cohort's size smoothly. A year's change that exceeds those of the
 * years around it by this much is a step, and would move the rates by as much.
 */
export const JUMP = 0.03;

/**
 * @typedef {object} Size A band of cohorts in one period.
 * @property {number} year
 * @property {number} personYears A year, for each year of birth that has data.
 * @property {?number} jump The step from the period before, as a ratio, if there is one.
 */

/** @typedef {{age: number, density: number}[]} Pyramid Person-years a year, per year of age. */

/**
 * Follows the person-years of a band of cohorts through the periods.
 *
 * @param {Trends} trends
 * @param {{cohortFrom: number, cohortTo: number}} band
 * @returns {Size[]}
 */
export function followBand(trends, { cohortFrom, cohortTo }) {
  const count = Math.max(1, Math.round(cohortTo - cohortFrom));
  const births = Array.from(
    { length: count },
    (_, i) => cohortFrom + ((i + 0.5) * (cohortTo - cohortFrom)) / count,
  );
  const periods = [...pyramids(trends)]
    .sort(([a], [b]) => a - b)
    .map(([year, pyramid]) => ({
      year,
      sizes: births.map((born) => densityAt(pyramid, year + 0.5 - born)),
    }))
    .filter(({ sizes }) => sizes.some(Number.isFinite));
  const growth = periods.map(({ sizes }, i) => logGrowth(periods[i - 1]?.sizes ?? [], sizes));
  return periods.map(({ year, sizes }, i) => {
    const known = sizes.filter(Number.isFinite);
    const step = stepAt(growth, i) / Math.max(1, year - (periods[i - 1]?.year ?? year));
    return {
      year,
      personYears: sum(known) / known.length,
      jump: Math.abs(step) >= JUMP ? Math.exp(stepAt(growth, i)) : null,
    };
  });
}

/** @param {number[]} values */
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** @param {Trends} trends */
function pyramids(trends) {
  /** @type {Map<number, Pyramid>} */
  const byYear = new Map();
  for (const cell of figuresOf(trends, "age_specific_rate")) {
    if (cell.ageTo === null || cell.personYears === null) continue;
    const area = (cell.ageTo - cell.ageFrom) * (cell.periodTo - cell.periodFrom);
    const pyramid = byYear.get(yearOf(cell)) ?? [];
    pyramid.push({ age: (cell.ageFrom + cell.ageTo) / 2, density: cell.personYears / area });
    byYear.set(yearOf(cell), pyramid);
  }
  return byYear;
}

/**
 * Interpolates between the middles of the age groups, or a cohort would jump whenever it passed
 * from one group into the next. NaN beyond the first and the last.
 *
 * @param {Pyramid} pyramid In order of age.
 * @param {number} age
 */
function densityAt(pyramid, age) {
  const next = pyramid.findIndex((group) => group.age >= age);
  if (pyramid[next]?.age === age) return pyramid[next].density;
  if (next < 1) return NaN;
  const [below, above] = [pyramid[next - 1], pyramid[next]];
  const share = (age - below.age) / (above.age - below.age);
  return below.density * (1 - share) + above.density * share;
}

/**
 * The log of the change in those years of birth that have data in both periods.
 *
 * @param {number[]} before
 * @param {number[]} after
 */
function logGrowth(before, after) {
  const both = after.flatMap((size, i) => (Number.isFinite(size + before[i]) ? [i] : []));
  return Math.log(sum(both.map((i) => after[i])) / sum(both.map((i) => before[i])));
}

/**
 * How far a period's growth lies outside that of its two nearest neighbours; 0 between them.
 *
 * @param {number[]} growth
 * @param {number} i
 */
function stepAt(growth, i) {
  const around = [i - 1, i + 1, i - 2, i + 2].map((j) => growth[j]).filter(Number.isFinite);
  if (around.length < 2 || !Number.isFinite(growth[i])) return 0;
  const [low, high] = around.slice(0, 2).sort((a, b) => a - b);
  return growth[i] - Math.min(high, Math.max(low, growth[i]));
}
