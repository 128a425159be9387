import { date } from "../core/clock.js";
import { snakeCased } from "../core/csv.js";
import { h } from "../core/dom.js";
import { csvButton } from "../core/download.js";
import { count, span } from "../core/format.js";
import { link } from "../core/route.js";
import { chip, more, note, table } from "../core/widgets.js";

/** @import { Route } from "../core/route.js" */
/** @import { Rejections, Release, Summary, Undelivered } from "../core/types.js" */
/** @import { Column } from "../core/widgets.js" */

/**
 * @typedef {object} Setting Where a table stands.
 * @property {Map<string, Summary>} strata Those that have a page.
 * @property {boolean} namesStrata False on the page of one stratum.
 * @property {Route} route
 * @property {(changes: Route) => void} adjust
 */

const FIRST_ROWS = 5;

/**
 * Any other code is shown as its own words.
 * @type {Record<string, string>}
 */
const REASONS = {
  NOT_AVRO: "Not a readable record",
  BAD_KEY: "Missing or unusable key",
  BAD_STRATUM: "Missing or unusable stratum",
  BAD_AMOUNT: "Impossible count or person-years",
  ABSURD_AGE: "Impossible age",
  ABSURD_YEAR: "Impossible year",
  BAD_BLOCK: "Impossible ages or years",
  OVERLAP: "Overlaps another block",
};

/**
 * @template {{stratum: ?string}} T
 * @param {string} key
 * @param {string} title
 * @param {Column<T>[]} columns
 * @param {T[]} rows
 * @param {Setting} setting
 */
function listing(key, title, columns, rows, { strata, namesStrata, route, adjust }) {
  const shown = Number(route[key]) || FIRST_ROWS;
  /** @type {Column<T>} */
  const name = {
    title: "Stratum",
    kind: "name",
    cell: ({ stratum }) =>
      stratum !== null && strata.has(stratum)
        ? h("a", { href: link({ stratum }) }, stratum)
        : (stratum ?? "Not known"),
  };
  const values = () => rows.map((row) => snakeCased(/** @type {Record<string, any>} */ (row)));
  return [
    h(
      "div",
      { class: "toolbar" },
      h("h2", {}, title),
      rows.length > 0 && csvButton(`save-${key}`, key, values),
    ),
    rows.length === 0
      ? note("None.")
      : table(title, namesStrata ? [name, ...columns] : columns, rows.slice(0, shown)),
    more(key, shown, rows.length, adjust),
  ];
}

/**
 * @param {Rejections[]} rejections
 * @param {Setting} setting
 */
export function rejectionList(rejections, setting) {
  const words = (/** @type {string} */ code) =>
    code.slice(0, 1) + code.slice(1).toLowerCase().replaceAll("_", " ");
  /** @type {Column<Rejections>[]} */
  const columns = [
    { title: "Reason", cell: ({ reason }) => REASONS[reason] ?? words(reason) },
    { title: "Topic", kind: "wide", cell: ({ topic }) => topic },
    { title: "Records", kind: "number", cell: ({ records }) => count(records) },
    { title: "Last", kind: "number extra", cell: ({ lastAt }) => date(lastAt) },
  ];
  return [
    ...listing("rejections", "Rejected records, in 30 days", columns, rejections, setting),
    rejections.length > 0 &&
      note("They were not counted. The topic dead-letters says where each one lies."),
  ];
}

/**
 * @param {Release[]} releases
 * @param {Setting} setting
 */
export function releaseList(releases, setting) {
  /** @type {Column<Release>[]} */
  const columns = [
    {
      title: "Years",
      kind: "years",
      cell: ({ stratum, fromYear, throughYear }) => [
        h(
          "span",
          {},
          fromYear === null || fromYear > throughYear
            ? `Through ${throughYear}`
            : span(fromYear, throughYear + 1),
        ),
        (setting.strata.get(stratum)?.closedThroughYear ?? -Infinity) < throughYear &&
          chip("Not closed", "warning"),
      ],
    },
    { title: "Sent", kind: "number dated", cell: ({ sentAt }) => date(sentAt) },
  ];
  const title = setting.namesStrata ? "Latest releases" : "Releases";
  return listing("releases", title, columns, releases, setting);
}

/**
 * @param {Undelivered[]} events
 * @param {Setting} setting
 */
export function undeliveredList(events, setting) {
  /** @type {Column<Undelivered>[]} */
  const columns = [
    { title: "Finding", kind: "extra", cell: ({ id }) => id.slice(id.lastIndexOf("/") + 1) },
    { title: "To", cell: ({ destination }) => destination },
    { title: "Refusal", kind: "name", cell: ({ reason }) => reason },
    { title: "Set aside", kind: "number extra", cell: ({ setAsideAt }) => date(setAsideAt) },
  ];
  return listing("undelivered", "Messages that were not delivered", columns, events, setting);
}
