import { span } from "../core/format.js";

/** @import { Figure, Trends } from "../core/types.js" */

/** @type {Record<string, string>} */
const STANDARDS = { world: "World", "europe-2013": "European 2013", "us-2000": "US 2000" };

/** @param {?string} standard */
export const standardName = (standard) => STANDARDS[standard ?? ""] ?? "Own";

/**
 * @param {Trends} trends
 * @param {string} measure
 * @param {?string} standard
 */
export function figuresOf(trends, measure, standard = null) {
  return trends.figures.filter((f) => f.measure === measure && f.standard === standard);
}

/** @param {Trends} trends */
export function standardsOf(trends) {
  return [...new Set(trends.figures.flatMap(({ standard }) => standard ?? []))];
}

/**
 * The cohort or the period with which the others are compared.
 *
 * @param {Trends} trends
 * @param {string} measure
 */
export function referenceOf(trends, measure) {
  return figuresOf(trends, measure).find((f) => f.lower === 1 && f.upper === 1);
}

/** @param {Figure} figure */
export function agesOf({ ageFrom, ageTo }) {
  return span(ageFrom, ageTo);
}

/** @param {Figure} figure */
export function yearsOf({ periodFrom, periodTo }) {
  return span(periodFrom, periodTo);
}

/**
 * Where a period lies on an axis of calendar years, whose tick 2000 stands for the year 2000.
 * @param {Figure} figure
 */
export function yearOf({ periodFrom, periodTo }) {
  return (periodFrom + periodTo - 1) / 2;
}

/**
 * The middle date of birth of an age-specific rate; NaN in an open age group.
 * @param {Figure} figure
 */
export function cohortOf({ ageFrom, ageTo, periodFrom, periodTo }) {
  return (periodFrom + periodTo - ageFrom - (ageTo ?? NaN)) / 2;
}
