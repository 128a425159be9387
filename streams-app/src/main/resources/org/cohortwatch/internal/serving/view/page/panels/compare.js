import { BLUE } from "../charts/frame.js";
import { ageSpecificRates, localDrifts, rateRatios, ratesByYear } from "../charts/trends.js";
import { fill, h, innerWidthOf } from "../core/dom.js";
import { findingsOf } from "../core/findings.js";
import { position } from "../core/format.js";
import { adjust, link } from "../core/route.js";
import { empty, note, picker } from "../core/widgets.js";
import { agesOf, figuresOf, referenceOf } from "../lexis/trends.js";
import { gallery, plotted } from "./figures.js";
import { findingChip } from "./inbox.js";
import { byName } from "./strata.js";
import { fillTrendControls, keyFigures, referenceIn, standardIn, tile } from "./trends.js";

/** @import { Finding } from "../core/findings.js" */
/** @import { Route } from "../core/route.js" */
/** @import { Reference, Source, Trends } from "../core/types.js" */

const SIDES = [
  { key: "a", label: "A", colour: BLUE },
  { key: "b", label: "B", colour: "#a35a00" },
];

/** Two strata side by side, and their trends in the same charts. */
export class ComparePage {
  #sides = SIDES.map((side) => ({
    ...side,
    chooser: h("div"),
    body: h("div", { class: "stack" }),
  }));
  #controls = h("div", { class: "controls" });
  #charts = h("div");
  #both = h(
    "section",
    { id: "both", class: "card", hidden: true },
    h("div", { class: "toolbar" }, h("h2", {}, "Both together"), this.#controls),
    this.#charts,
  );
  #source;

  name = "Compare";
  element = h(
    "div",
    { class: "stack" },
    h("header", { class: "head" }, h("h1", {}, "Compare two strata")),
    h(
      "div",
      { class: "pair even" },
      this.#sides.map(({ key, chooser, body }) =>
        h("section", { id: `side-${key}`, class: "card side" }, chooser, body),
      ),
    ),
    this.#both,
  );

  /** @param {Source} source */
  constructor(source) {
    this.#source = source;
  }

  /** @param {Route} route */
  async update(route) {
    const overview = await this.#source.overview();
    const names = overview.strata.map(({ stratum }) => stratum).sort(byName);
    const chosen = SIDES.map(({ key }) => names.find((name) => name === route[key]));
    const first = await this.#trends(chosen[0], referenceIn(route));
    const second = await this.#trends(chosen[1], first ? sameAs(first) : referenceIn(route));
    const either = first ?? second;
    const standard = either && standardIn(either, route);

    this.#sides.forEach(({ key, label, chooser, body }, i) => {
      /** @type {[string, string][]} */
      const options = names.map((name) => [name, name]);
      fill(chooser, [names, chosen[i]], () => [
        picker(
          `stratum-${key}`,
          `Stratum ${label}`,
          [["", "Choose…"], ...options],
          chosen[i] ?? "",
          (name) => adjust({ [key]: name }),
        ),
      ]);
      const name = chosen[i];
      const trends = [first, second][i];
      const findings = findingsOf(overview).filter((f) => f.event.stratum === name && !f.closed);
      const width = innerWidthOf(body);
      fill(body, [name, trends, findings, standard, width], () =>
        name === undefined
          ? [empty("No stratum yet", "Choose one above.")]
          : summary(key, name, trends, standard, findings, width),
      );
    });

    this.#both.hidden = !first?.figures.length || !second?.figures.length;
    if (!first || !second || this.#both.hidden) return;
    fillTrendControls(this.#controls, first, route, this.#source.live, adjust);
    const width = innerWidthOf(this.#both);
    const subjects = [first, second].map((trends, i) => ({ trends, ...SIDES[i] }));
    const subject = `A: ${first.stratum}; B: ${second.stratum}`;
    fill(this.#charts, [first, second, standard, width], () => [
      gallery(
        [
          plotted("rates-by-year", subject, ratesByYear(subjects, standard)),
          plotted("local-drifts", subject, localDrifts(subjects)),
          plotted("cohort-ratios", subject, rateRatios(subjects, "cohort")),
          plotted("period-ratios", subject, rateRatios(subjects, "period")),
        ],
        width,
        2,
      ),
    ]);
  }

  /**
   * @param {string | undefined} name
   * @param {Reference} reference
   */
  async #trends(name, reference) {
    return name !== undefined && (await this.#source.stratum(name))
      ? this.#source.trends(name, reference)
      : null;
  }
}

/**
 * Ratios can be compared only against the same references.
 *
 * @param {Trends} trends
 * @returns {Reference}
 */
function sameAs(trends) {
  const [cohort, period] = ["cohort_ratio", "period_ratio"].map((measure) => {
    const at = referenceOf(trends, measure)?.at;
    return typeof at === "number" ? position(at) : undefined;
  });
  return { cohort, period };
}

/**
 * @param {string} key
 * @param {string} stratum
 * @param {?Trends} trends
 * @param {?string} standard
 * @param {Finding[]} findings
 * @param {number} width
 */
function summary(key, stratum, trends, standard, findings, width) {
  const line = (/** @type {Finding} */ finding) =>
    h("li", {}, findingChip(finding), " ", h("a", { href: finding.href }, finding.headline));
  const covered = trends && figuresOf(trends, "standardised_rate", standard).at(-1);
  return [
    trends && h("div", { class: "tiles" }, keyFigures(trends, standard).map(tile)),
    covered && note(`The rates cover the ages ${agesOf(covered)}.`),
    trends?.figures.length
      ? gallery(
          [plotted(`rates-${key}`, stratum, ageSpecificRates(trends, "cohort"))],
          width,
          1,
          300,
        )
      : note(trends?.notes.join(" ") ?? "This run computed no trends."),
    findings.length > 0
      ? h("ul", { class: "plain-list" }, findings.map(line))
      : note("No open alert or notice."),
    h("a", { href: link({ stratum }) }, `The page of ${stratum}`),
  ];
}
