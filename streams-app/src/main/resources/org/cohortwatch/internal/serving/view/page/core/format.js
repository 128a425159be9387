/** @import { Band } from "./types.js" */

export const PER = 100_000;
export const MASKED = "masked";

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const tenths = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const compact = new Intl.NumberFormat("en", {
  notation: "compact",
  compactDisplay: "long",
  maximumFractionDigits: 1,
});
const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @param {?number} value */
export function count(value) {
  if (value === null) return MASKED;
  return (value >= 100 ? whole : value >= 1 ? tenths : threeDigits).format(value);
}

/** @param {number} value */
export function large(value) {
  return value >= 1e6 ? compact.format(value) : count(value);
}

/**
 * @param {number} number
 * @param {string} one
 * @param {string} many
 */
export function counted(number, one, many = `${one}s`) {
  return `${whole.format(number)} ${number === 1 ? one : many}`;
}

/** @param {number} value */
export function significant(value) {
  return threeDigits.format(value);
}

/** @param {?number} value Cases per unit of time at risk; it is shown per 100,000. */
export function rate(value) {
  return value === null ? MASKED : significant(value * PER);
}

/** @param {?number} value */
export function ratio(value) {
  return value === null ? MASKED : value.toFixed(2);
}

/** @param {?number} value In per cent. */
export function percent(value) {
  if (value === null) return MASKED;
  const size = Math.abs(value).toFixed(1);
  return `${size === "0.0" ? "" : value < 0 ? "−" : "+"}${size}%`;
}

/**
 * @param {(value: ?number) => string} format
 * @param {?number} value
 * @param {?number} lower
 * @param {?number} upper
 */
export function withInterval(format, value, lower, upper) {
  if (value === null || lower === null || upper === null) return format(value);
  return `${format(value)} (${format(lower)}–${format(upper)})`;
}

/**
 * A position on a time scale, without a thousands separator.
 * @param {number} value
 */
export function position(value) {
  return String(Number(value.toFixed(2)));
}

/**
 * [from, to) as registries write it: 50, 50–54, or with exact ends if they are not whole.
 *
 * @param {number} from
 * @param {?number} to Null if there is no end.
 */
export function span(from, to) {
  if (to === null) return `${position(from)}+`;
  if (!Number.isInteger(from) || !Number.isInteger(to)) return `${position(from)}–${position(to)}`;
  return to - from === 1 ? String(from) : `${from}–${to - 1}`;
}

/**
 * The years of birth in a band. A table by age and period cuts cohorts at half years; such a
 * cohort goes by the whole year at its middle.
 *
 * @param {{cohortFrom: number, cohortTo: number}} band
 */
export function births(band) {
  return span(
    Math.ceil(band.cohortFrom),
    Math.max(Math.ceil(band.cohortTo), Math.ceil(band.cohortFrom) + 1),
  );
}

/** @param {?number} rateRatio */
export function departure(rateRatio) {
  if (rateRatio === null) return "a departure from the expected cases";
  if (rateRatio >= 2) return `${rateRatio.toFixed(1)} times the expected cases`;
  const size = Math.round(Math.abs(rateRatio - 1) * 100);
  return `${size}% ${rateRatio < 1 ? "fewer" : "more"} cases than expected`;
}

/** @param {Band & {rateRatio: ?number, untilYear?: ?number}} effect */
export function headline(effect) {
  return `Born ${births(effect)}: ${departure(effect.rateRatio)}${during(effect)}`;
}

/** @param {{ageFrom: number, ageTo: ?number, sinceYear: ?number, rateRatio: ?number}} notice */
export function noticeHeadline(notice) {
  const ages = span(notice.ageFrom, notice.ageTo);
  return `Ages ${ages}: ${departure(notice.rateRatio)}${during(notice)}`;
}

/** @param {{sinceYear: ?number, untilYear?: ?number}} effect */
function during({ sinceYear, untilYear = null }) {
  if (untilYear === null) return sinceYear === null ? "" : ` since ${sinceYear}`;
  return sinceYear === null ? ` until ${untilYear}` : ` in ${span(sinceYear, untilYear + 1)}`;
}

/** @param {number} millis */
export function ago(millis) {
  const seconds = Math.max(0, Math.floor(millis / 1000));
  if (seconds < 5) return "just now";
  if (seconds < 60) return `${seconds} s ago`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ago`;
  if (seconds < 2 * 86_400) return `${Math.floor(seconds / 3600)} h ago`;
  return `${Math.floor(seconds / 86_400)} days ago`;
}
