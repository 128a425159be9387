import { h } from "./dom.js";
import { ago } from "./format.js";

const DATES = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

// Ages are told by the monitor's clock, since the reader's may be wrong.
let aheadMillis = 0;

/**
 * An element that says how long ago an instant was.
 * @param {string} instant
 */
export function age(instant) {
  return h("time", { class: "age", datetime: instant, title: instant }, since(instant));
}

/**
 * An element with an instant's date and time, in the reader's time zone.
 * @param {string} instant
 */
export function date(instant) {
  return h("time", { datetime: instant, title: instant }, DATES.format(Date.parse(instant)));
}

/**
 * Brings every age on the page up to date.
 * @param {string} [now] The monitor's time, if it has just told it.
 */
export function tick(now) {
  if (now) aheadMillis = Date.parse(now) - Date.now();
  for (const time of document.querySelectorAll("time.age")) {
    time.textContent = since(time.getAttribute("datetime") ?? "");
  }
}

/** @param {string} instant */
function since(instant) {
  return ago(Date.now() + aheadMillis - Date.parse(instant));
}
