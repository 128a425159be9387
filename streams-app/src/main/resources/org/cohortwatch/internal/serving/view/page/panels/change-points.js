import { snakeCased } from "../core/csv.js";
import { h } from "../core/dom.js";
import { csvButton } from "../core/download.js";
import { counted, position, rate, ratio, withInterval } from "../core/format.js";
import { button, chip, choice, empty, note, table } from "../core/widgets.js";

/** @import { Route } from "../core/route.js" */
/** @import { ChangePoint, TimeScales } from "../core/types.js" */

const FIRST_ROWS = 5;

/**
 * @typedef {object} Listing
 * @property {string} stratum
 * @property {ChangePoint[]} points Those of one view, in the latest fit.
 * @property {boolean} isRatio
 * @property {string[]} besideAlert The ids that border an open alert.
 * @property {string | undefined} picked
 * @property {boolean} showsAll
 * @property {string | undefined} axis Keeps those on one time scale.
 * @property {TimeScales} timeScales
 */

/**
 * The change points: the five that matter most, or all.
 *
 * @param {Listing} listing
 * @param {(changes: Route) => void} adjust
 */
export function changePointList(listing, adjust) {
  const { stratum, points, isRatio, besideAlert, picked, showsAll, timeScales } = listing;
  const title = h("h2", {}, isRatio ? "Change points of the excess" : "Change points of the rate");
  if (points.length === 0) {
    return [title, empty("No change points", "The latest fit has no border between segments.")];
  }
  // In the rate, the steps of the age curve outrank all others, so the scale can be chosen.
  const axes = d3.sort(new Set(points.map((p) => p.axis)));
  const axis = axes.find((candidate) => candidate === listing.axis);
  const sorted = d3.sort(
    points.filter((p) => axis === undefined || p.axis === axis),
    (p) => p.rank,
  );
  /** @type {Record<string, string>} */
  const scales = { AGE: timeScales.age, PERIOD: "Calendar year", COHORT: timeScales.cohort };
  const hasStability = points.some((p) => p.stability !== null);
  const format = isRatio ? ratio : rate;
  /** @param {ChangePoint} p */
  const pick = (p) =>
    h(
      "button",
      {
        id: `point-${p.id.slice(stratum.length + 1)}`,
        type: "button",
        class: "link",
        "aria-pressed": String(p.id === picked),
        click() {
          adjust({ point: p.id === picked ? "" : p.id, year: "" });
          document.getElementById("map")?.scrollIntoView({ block: "nearest" });
        },
      },
      `${scales[p.axis] ?? p.axis} ${position(p.at)}`,
    );
  /** @type {(import("../core/widgets.js").Column<ChangePoint> | false)[]} */
  const optional = [
    points.some((p) => p.ratio !== null) && {
      title: "Step (95%)",
      kind: "number",
      cell: (p) =>
        p.ratio === null ? "–" : `× ${withInterval(ratio, p.ratio, p.ratioLower, p.ratioUpper)}`,
    },
    points.some((p) => (p.fitsLasted ?? 0) > 1) && {
      title: "Lasted",
      kind: "number extra",
      cell: (p) => (p.fitsLasted === null ? "–" : counted(p.fitsLasted, "fit")),
    },
    hasStability && { title: "Stability", kind: "number extra", cell: stability },
  ];
  return [
    h(
      "div",
      { class: "toolbar" },
      title,
      axes.length > 1 &&
        choice(
          "axis",
          "Time scale",
          ["", ...axes].map((key) => [key, key ? (scales[key] ?? key) : "All"]),
          axis ?? "",
          (key) => adjust({ axis: key }),
        ),
      csvButton("save-points", `${stratum} change points`, () => sorted.map(snakeCased)),
    ),
    table(
      "Change points",
      [
        {
          title: "Change at",
          cell: (p) => [
            pick(p),
            p.spread >= 0.05 && h("span", { class: "muted" }, ` ± ${p.spread.toFixed(1)}`),
            besideAlert.includes(p.id) && chip("By an alert", "warning"),
          ],
        },
        {
          title: "Over",
          kind: "extra",
          cell: ({ spanAxis, spanFrom, spanTo }) =>
            spanAxis === null
              ? "–"
              : `${scales[spanAxis] ?? spanAxis} ${position(spanFrom ?? 0)} to ${position(spanTo ?? 0)}`,
        },
        {
          title: isRatio ? "Ratio" : "Rate",
          kind: "number",
          cell: (p) => `${format(p.rateBefore)} → ${format(p.rateAfter)}`,
        },
        ...optional.filter((column) => column !== false),
      ],
      showsAll ? sorted : sorted.slice(0, FIRST_ROWS),
    ),
    sorted.length > FIRST_ROWS &&
      button("more-points", showsAll ? "Show fewer" : `Show all ${sorted.length}`, () =>
        adjust({ points: showsAll ? "" : "all" }),
      ),
    note(
      "Large and certain steps with many cases along them come first. Choose one to see it on " +
        `the surface; ± is how far it wanders.${isRatio ? "" : " Rates are per 100,000."}` +
        (hasStability ? " Stability is the share of bootstrap samples that have the border." : ""),
    ),
  ];
}

/** @param {ChangePoint} point */
function stability({ stability: share }) {
  if (share === null) return "–";
  const bar = h("span");
  bar.style.width = `${share * 100}%`;
  return [
    h("span", { class: "meter" }, bar),
    h("span", { class: "share" }, `${Math.round(share * 100)}%`),
  ];
}
