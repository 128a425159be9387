import { sparkline } from "../charts/trends.js";
import { age } from "../core/clock.js";
import { h } from "../core/dom.js";
import { csvButton } from "../core/download.js";
import { awaitsReview } from "../core/findings.js";
import { count, percent, rate } from "../core/format.js";
import { adjust, link } from "../core/route.js";
import { choice, empty, more, note, table } from "../core/widgets.js";
import { standardName, yearsOf } from "../lexis/trends.js";
import { needsAttention, stateChip } from "./state.js";

/** @import { Finding } from "../core/findings.js" */
/** @import { Route } from "../core/route.js" */
/** @import { RateSummary, Rejections, Summary } from "../core/types.js" */

/**
 * @typedef {Summary & {unreviewed: number, alerts: number, notices: number, rejected: number,
 *   rates: RateSummary | undefined}} Line
 */

/**
 * @typedef {import("../core/widgets.js").Column<Line> & {key?: string,
 *   by?: (line: Line) => ?(number | string) | undefined}} Sortable
 */

const FIRST_STRATA = 50;

/** @type {Record<string, [string, (line: Line) => boolean]>} */
const FILTERS = {
  any: ["All", () => true],
  unreviewed: ["Unreviewed", (line) => line.unreviewed > 0],
  alerts: ["With alerts", (line) => line.alerts > 0],
  notices: ["With notices", (line) => line.notices > 0],
  attention: ["Need attention", (line) => needsAttention(line) || line.rejected > 0],
  provisional: ["Provisional", (line) => line.completeness === "PROVISIONAL"],
};

export const byName = new Intl.Collator("en", { numeric: true }).compare;

/**
 * @param {Summary[]} strata
 * @param {Finding[]} findings
 * @param {Rejections[]} rejections
 * @param {RateSummary[]} rates
 * @param {boolean} live Only the monitor has reviews.
 * @returns {Line[]}
 */
export function linesOf(strata, findings, rejections, rates, live) {
  const found = d3.group(findings, ({ event }) => event.stratum);
  const rejected = d3.group(rejections, ({ stratum }) => stratum);
  const ratesOf = new Map(rates.map((summary) => [summary.stratum, summary]));
  return strata.map((summary) => {
    const own = found.get(summary.stratum) ?? [];
    const open = (/** @type {string} */ type) =>
      own.filter((finding) => finding.type === type && !finding.closed).length;
    return {
      ...summary,
      unreviewed: live ? own.filter(awaitsReview).length : 0,
      alerts: open("alert"),
      notices: open("notice"),
      rejected: d3.sum(rejected.get(summary.stratum) ?? [], ({ records }) => records),
      rates: ratesOf.get(summary.stratum),
    };
  });
}

/**
 * The strata, filtered and sorted as the URL says.
 *
 * @param {Line[]} lines
 * @param {Route} route
 * @param {boolean} live
 * @param {boolean} watched
 */
export function strataList(lines, route, live, watched) {
  const only = route.only && Object.hasOwn(FILTERS, route.only) ? route.only : "any";
  const all = columns(lines, live, watched);
  const descending = route.sort?.startsWith("-") ?? false;
  const sorted = all.find(({ key }) => key && key === route.sort?.replace(/^-/, ""));
  const rows = lines.filter(FILTERS[only][1]).sort(order(sorted?.by, descending));
  const shown = Number(route.rows) || FIRST_STRATA;
  /** @type {[string, string][]} */
  const options = Object.entries(FILTERS).flatMap(([key, [label, keeps]]) => {
    const number = lines.filter(keeps).length;
    return number > 0 || key === only || key === "any" ? [[key, `${label} ${count(number)}`]] : [];
  });
  const heads = all.map((column) => ({
    ...column,
    ...sorter(column, column === sorted, descending),
  }));
  const standard = lines.find((line) => line.rates)?.rates?.latest.standard;
  return [
    h(
      "div",
      { class: "toolbar" },
      h("h2", {}, "Strata"),
      options.length > 1 && choice("only", "Filter", options, only, (key) => adjust({ only: key })),
      rows.length > 0 && csvButton("save-strata", "strata", () => rows.map(row), "Strata CSV"),
    ),
    rows.length === 0
      ? empty(
          "No stratum matches",
          "Try fewer words, or ",
          h("a", { href: "#all" }, "show all"),
          ".",
        )
      : table("Strata", heads, rows.slice(0, shown)),
    more("rows", shown, rows.length),
    standard &&
      note(
        `Rates are per 100,000 in the last closed year, on the ${standardName(standard)} standard over each stratum's own ages. ` +
          "A recent change is in bold if its 95% interval leaves out zero.",
      ),
  ];
}

/**
 * Numbers are first sorted from the highest down, and names from A.
 *
 * @param {Sortable} column
 * @param {boolean} isSorted
 * @param {boolean} descending
 */
function sorter({ key }, isSorted, descending) {
  if (!key) return {};
  const next = isSorted ? !descending : key !== "name";
  return {
    sort: {
      id: `sort-${key}`,
      order: isSorted && (descending ? "descending" : "ascending"),
      click: () => adjust({ sort: `${next ? "-" : ""}${key}` }),
    },
  };
}

/**
 * Strata that lack the value come last, either way. Without a column, the most urgent come first.
 *
 * @param {Sortable["by"]} by
 * @param {boolean} descending
 * @returns {(a: Line, b: Line) => number}
 */
function order(by, descending) {
  const valueOf = by ?? urgency;
  const sign = by && descending ? -1 : 1;
  return (a, b) => {
    const [x, y] = [valueOf(a) ?? null, valueOf(b) ?? null];
    const known = Number(x === null) - Number(y === null);
    const rising = typeof x === "string" ? byName(x, String(y)) : Number(x) - Number(y);
    return known || sign * rising || byName(a.stratum, b.stratum);
  };
}

/** @param {Line} line */
function urgency(line) {
  const reasons = [line.unreviewed, line.alerts, FILTERS.attention[1](line), line.notices, true];
  return reasons.findIndex(Boolean);
}

/**
 * @param {Line[]} lines
 * @param {boolean} live
 * @param {boolean} watched
 */
function columns(lines, live, watched) {
  const hasRates = lines.some((line) => line.rates);
  /** @type {(key: "alerts" | "notices" | "rejected", title: string) => Sortable} */
  const tally = (key, title) => ({
    key,
    title,
    kind: "number extra",
    by: (line) => line[key],
    cell: (line) =>
      line[key] > 0 ? h("b", { class: key !== "notices" && "alarm" }, count(line[key])) : "–",
  });
  /** @type {(Sortable | false)[]} */
  const all = [
    {
      key: "name",
      title: "Stratum",
      kind: "name",
      by: (line) => line.stratum,
      cell: ({ stratum }) => h("a", { id: `stratum-${stratum}`, href: link({ stratum }) }, stratum),
    },
    { title: "State", kind: hasRates ? "extra" : "", cell: (line) => stateChip(line, live) },
    watched && tally("alerts", "Alerts"),
    watched && tally("notices", "Notices"),
    lines.some((line) => line.rejected > 0) && tally("rejected", "Rejected"),
    hasRates && {
      key: "rate",
      title: "Rate",
      kind: "number",
      by: ({ rates }) => rates?.latest.value,
      cell: ({ rates }) => (rates ? rate(rates.latest.value) : "–"),
    },
    hasRates && { title: "Trend", kind: "spark", cell: ({ rates }) => rates && sparkline(rates) },
    hasRates && {
      key: "change",
      title: "A year",
      kind: "number",
      by: ({ rates }) => rates?.change?.value,
      cell: ({ rates }) => {
        if (!rates?.change) return "–";
        const { value, lower, upper } = rates.change;
        const title = `${yearsOf(rates.change)}: ${percent(lower)} to ${percent(upper)}`;
        return h((lower ?? 0) > 0 || (upper ?? 0) < 0 ? "b" : "span", { title }, percent(value));
      },
    },
    {
      key: "cases",
      title: "Cases",
      kind: "number wide",
      by: (line) => line.cases,
      cell: (line) => count(line.cases),
    },
    watched && {
      key: "closed",
      title: "Closed through",
      kind: "number extra",
      by: (line) => line.closedThroughYear,
      cell: (line) => String(line.closedThroughYear ?? "–"),
    },
    live && {
      key: "fitted",
      title: "Fitted",
      kind: "number wide",
      by: (line) => Date.parse(line.fittedAt),
      cell: (line) => age(line.fittedAt),
    },
  ];
  return all.filter((column) => column !== false);
}

/** @param {Line} line */
function row(line) {
  const { latest, change } = line.rates ?? {};
  return {
    stratum: line.stratum,
    status: line.status,
    completeness: line.completeness,
    first_year: line.firstYear,
    through_year: line.throughYear,
    closed_through_year: line.closedThroughYear,
    alerts: line.alerts,
    notices: line.notices,
    unreviewed: line.unreviewed,
    rejected: line.rejected,
    cases: line.cases,
    person_years: line.personYears,
    standard: latest?.standard,
    rate_age_from: latest?.ageFrom,
    rate_age_to: latest?.ageTo,
    rate_period_from: latest?.periodFrom,
    standardised_rate: latest?.value,
    rate_lower: latest?.lower,
    rate_upper: latest?.upper,
    change_per_cent: change?.value,
    change_lower: change?.lower,
    change_upper: change?.upper,
  };
}
