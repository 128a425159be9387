import { BLUE } from "../charts/frame.js";
import { ageSpecificRates, localDrifts, rateRatios, ratesByYear } from "../charts/trends.js";
import { snakeCased } from "../core/csv.js";
import { fill, h, innerWidthOf } from "../core/dom.js";
import { csvButton } from "../core/download.js";
import { counted, percent, position, rate } from "../core/format.js";
import { note, picker } from "../core/widgets.js";
import { agesOf, figuresOf, standardName, standardsOf, yearsOf } from "../lexis/trends.js";
import { gallery, plotted } from "./figures.js";

/** @import { Route } from "../core/route.js" */
/** @import { Figure, Reference, Trends } from "../core/types.js" */

/** @typedef {{title: string, value: string, detail: string}} KeyFigure */

const SIGNIFICANT = 0.05;

/**
 * The references that the URL asks for, if they are years.
 *
 * @param {Route} route
 * @returns {Reference}
 */
export function referenceIn(route) {
  const [cohort, period] = [route.cohort, route.period].map((year) =>
    /^-?\d{1,6}(\.\d{1,15})?$/.test(year ?? "") ? year : undefined,
  );
  return { cohort, period };
}

/**
 * @param {Trends} trends
 * @param {Route} route
 */
export function standardIn(trends, route) {
  const standards = standardsOf(trends);
  return standards.find((standard) => standard === route.standard) ?? standards[0] ?? null;
}

/**
 * The figures that sum a stratum up. One that the data do not allow is null.
 *
 * @param {Trends} trends
 * @param {?string} standard
 * @returns {(?KeyFigure)[]}
 */
export function keyFigures(trends, standard) {
  /** @type {(measure: string, of: ?string, describe: (f: Figure) => KeyFigure) => ?KeyFigure} */
  const last = (measure, of, describe) => {
    const figure = figuresOf(trends, measure, of).at(-1);
    return figure ? describe(figure) : null;
  };
  /** @type {(title: string, f: Figure, format: typeof rate, unit: string) => KeyFigure} */
  const estimate = (title, { value, lower, upper }, format, unit) => ({
    title,
    value: format(value),
    detail: value === null ? "" : `${unit} (${format(lower)} to ${format(upper)})`,
  });
  /** @type {(title: string) => (f: Figure) => KeyFigure} */
  const test =
    (title) =>
    ({ value: p }) => ({
      title,
      value: p === null ? "masked" : p < SIGNIFICANT ? "Needed" : "No evidence",
      detail: p === null ? "" : p < 0.001 ? "p < 0.001" : `p = ${p.toPrecision(2)}`,
    });
  const per = "per 100,000";
  return [
    last("standardised_rate", standard, (f) =>
      estimate(`Standardised, ${yearsOf(f)}`, f, rate, per),
    ),
    last("standardised_change", standard, (f) =>
      estimate(`Its change, ${yearsOf(f)}`, f, percent, "a year"),
    ),
    last("crude_rate", null, (f) => estimate(`Crude, ${yearsOf(f)}`, f, rate, per)),
    last("crude_change", null, (f) => estimate(`Its change, ${yearsOf(f)}`, f, percent, "a year")),
    last("net_drift", null, (f) => estimate("Net drift", f, percent, "a year")),
    last("cohort_p_value", null, test("Cohort effects")),
    last("period_p_value", null, test("Period effects")),
  ];
}

/** @param {?KeyFigure} figure */
export function tile(figure) {
  return (
    figure &&
    h(
      "div",
      { class: "tile" },
      h("span", { class: "note" }, figure.title),
      h("strong", {}, figure.value),
      h("span", { class: "note" }, figure.detail),
    )
  );
}

/**
 * The choice of the standard and, where the monitor can compute them anew, of the references.
 *
 * @param {HTMLElement} element
 * @param {Trends} trends
 * @param {Route} route
 * @param {boolean} live
 * @param {(changes: Route) => void} adjust
 */
export function fillTrendControls(element, trends, route, live, adjust) {
  /** @type {[string, string][]} */
  const standards = standardsOf(trends).map((name) => [name, standardName(name)]);
  /** @type {(by: string, name: (f: Figure) => string) => [string, string][]} */
  const references = (by, name) =>
    live ? figuresOf(trends, `${by}_ratio`).map((f) => [position(f.at ?? NaN), name(f)]) : [];
  const cohorts = references("cohort", (f) => position(f.at ?? NaN));
  const periods = references("period", yearsOf);
  const standard = standardIn(trends, route) ?? "";
  const { cohort = "", period = "" } = referenceIn(route);
  fill(element, [standards, cohorts, periods, standard, cohort, period], () => [
    standards.length > 1 &&
      picker("standard", "Standard", standards, standard, (value) => adjust({ standard: value })),
    cohorts.length > 0 &&
      picker(
        "reference-cohort",
        "Reference cohort",
        [["", "Default"], ...cohorts],
        cohort,
        (value) => adjust({ cohort: value }),
      ),
    periods.length > 0 &&
      picker(
        "reference-period",
        "Reference period",
        [["", "Default"], ...periods],
        period,
        (value) => adjust({ period: value }),
      ),
  ]);
}

/** A stratum's rates over time, and its age-period-cohort figures. */
export class TrendsPanel {
  #controls = h("div", { class: "controls" });
  #body = h("div", { class: "stack" });
  #adjust;

  element = h(
    "section",
    { id: "trends", class: "card" },
    h("div", { class: "toolbar" }, h("h2", {}, "Trends"), this.#controls),
    this.#body,
  );

  /** @param {(changes: Route) => void} adjust */
  constructor(adjust) {
    this.#adjust = adjust;
  }

  /**
   * @param {Trends} trends
   * @param {Route} route
   * @param {boolean} live
   */
  update(trends, route, live) {
    fillTrendControls(this.#controls, trends, route, live, this.#adjust);
    const standard = standardIn(trends, route);
    const width = innerWidthOf(this.element);
    fill(this.#body, [trends, standard, width], () => body(trends, standard, width));
  }
}

/**
 * @param {Trends} trends
 * @param {?string} standard
 * @param {number} width
 */
function body(trends, standard, width) {
  const { stratum, figures, maskedCells, notes } = trends;
  if (figures.length === 0) return notes.map(note);
  const own = [{ trends, colour: BLUE }];
  const covered = figuresOf(trends, "standardised_rate", standard).at(-1);
  const rows = () => figures.map((figure) => ({ stratum, ...snakeCased(figure) }));
  const remarks = [
    covered && `The standardised rate covers the ages ${agesOf(covered)}.`,
    "Intervals are 95% ones, and the ratios include the net drift.",
    "Age groups whose rate is mostly zero or masked are not drawn.",
    maskedCells > 0 &&
      `The figures use stand-ins for ${counted(maskedCells, "masked count")}, and so are approximate.`,
    ...notes,
  ];
  return [
    h("div", { class: "tiles" }, keyFigures(trends, standard).map(tile)),
    gallery(
      [
        plotted("rates-by-year", stratum, ratesByYear(own, standard)),
        plotted("rates-by-period", stratum, ageSpecificRates(trends, "period")),
        plotted("rates-by-cohort", stratum, ageSpecificRates(trends, "cohort")),
        plotted("local-drifts", stratum, localDrifts(own)),
        plotted("period-ratios", stratum, rateRatios(own, "period")),
        plotted("cohort-ratios", stratum, rateRatios(own, "cohort")),
      ],
      width,
      3,
      300,
    ),
    h(
      "div",
      { class: "toolbar end" },
      note(remarks.filter(Boolean).join(" ")),
      csvButton("save-trends", `${stratum} trends`, rows, "Trends CSV"),
    ),
  ];
}
