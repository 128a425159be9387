import { headline, noticeHeadline } from "./format.js";
import { link } from "./route.js";

/** @import { AlertEvent, InboxItem, NoticeEvent, Overview } from "./types.js" */

/**
 * @typedef {object} Finding An alert or a notice, as lists show it.
 * @property {"alert" | "notice"} type
 * @property {AlertEvent | NoticeEvent} event Its latest.
 * @property {string} headline
 * @property {string} href
 * @property {?string} outcome How it came to an end, if it has.
 * @property {boolean} closed Whether it was withdrawn or resolved. An ended effect still stands.
 * @property {InboxItem} item
 */

/** @type {Record<string, string>} */
export const REVIEW_STATES = {
  SEEN: "Seen",
  UNDER_INVESTIGATION: "Under investigation",
  CONFIRMED: "Confirmed",
  EXPLAINED: "Explained",
};

/** @type {Record<string, string>} */
export const RESOLUTIONS = {
  BECAME_ALERT: "Became an alert",
  STAYED_AT_AGES: "Stayed at its ages",
  FADED: "Faded",
};

/** Two bands are about the same cohorts if they share this much of the narrower one. */
const SAME_COHORTS = 0.5;

/** @param {AlertEvent} event */
export const isOpen = (event) => event.status !== "WITHDRAWN";

/** @type {WeakMap<Overview, Finding[]>} */
const joined = new WeakMap();

/**
 * All alerts and then all notices, each the most urgent first.
 * @param {Overview} overview
 */
export function findingsOf(overview) {
  const findings = joined.get(overview) ?? join(overview);
  joined.set(overview, findings);
  return findings;
}

/**
 * @param {Overview} overview
 * @returns {Finding[]}
 */
function join({ alerts, notices, inbox }) {
  const items = new Map(inbox.map((item) => [item.id, item]));
  // A report has no inbox entry for a notice, and the API's two answers may be a moment apart.
  /** @type {(event: AlertEvent | NoticeEvent) => InboxItem} */
  const itemOf = ({ id, throughYear }) =>
    items.get(id) ?? { id, changedWithYear: throughYear, reviewed: false, review: null };
  return [
    ...alerts.map((event) => ({
      type: /** @type {const} */ ("alert"),
      event,
      headline: headline(event),
      href: link({ stratum: event.stratum, alert: event.id }),
      outcome: !isOpen(event) ? "Withdrawn" : event.untilYear === null ? null : "Ended",
      closed: !isOpen(event),
      item: itemOf(event),
    })),
    ...notices.map((event) => ({
      type: /** @type {const} */ ("notice"),
      event,
      headline: noticeHeadline(event),
      href: link({ stratum: event.stratum, notice: event.id }),
      outcome: event.status === "RAISED" ? null : (RESOLUTIONS[event.status] ?? "Resolved"),
      closed: event.status !== "RAISED",
      item: itemOf(event),
    })),
  ];
}

/**
 * Where a finding goes in the inbox. One that somebody has reviewed comes back when it changes,
 * even if it is a baseline finding or has been withdrawn.
 *
 * @param {Finding} finding
 */
export function trayOf({ type, event, closed, item }) {
  if (item.reviewed) {
    return item.review?.state === "UNDER_INVESTIGATION" ? "investigated" : "reviewed";
  }
  if (item.review === null && closed) return "closed";
  if (item.review === null && event.baseline) return "baseline";
  return type === "alert" ? "new" : "notices";
}

/** @param {Finding} finding */
export function awaitsReview(finding) {
  return ["new", "notices"].includes(trayOf(finding));
}

/**
 * The open alerts of other strata on about the same cohorts, the closest match first.
 *
 * @param {AlertEvent} alert
 * @param {AlertEvent[]} all
 */
export function onSameCohorts(alert, all) {
  const width = (/** @type {AlertEvent} */ a) => a.cohortTo - a.cohortFrom;
  const shared = (/** @type {AlertEvent} */ a) =>
    Math.min(a.cohortTo, alert.cohortTo) - Math.max(a.cohortFrom, alert.cohortFrom);
  const match = (/** @type {AlertEvent} */ a) => shared(a) / Math.max(width(a), width(alert));
  return all
    .filter((other) => other.stratum !== alert.stratum && isOpen(other))
    .filter((other) => shared(other) >= SAME_COHORTS * Math.min(width(other), width(alert)))
    .sort((a, b) => match(b) - match(a));
}
