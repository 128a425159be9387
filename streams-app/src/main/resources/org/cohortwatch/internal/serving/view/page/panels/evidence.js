import { casesByYear, ratioGlyph } from "../charts/evidence.js";
import { BLUE } from "../charts/frame.js";
import { ageSpecificRates } from "../charts/trends.js";
import { h } from "../core/dom.js";
import { births, count, position, ratio, withInterval } from "../core/format.js";
import { link } from "../core/route.js";
import { button, note, table } from "../core/widgets.js";
import { JUMP, followBand } from "../lexis/population.js";
import { cohortOf } from "../lexis/trends.js";
import { byCohortChart, cohortCurve, subjectOf } from "./alert.js";
import { gallery, plotted } from "./figures.js";

/** @import { Route } from "../core/route.js" */
/** @import { Alert, AlertEvent, Trends } from "../core/types.js" */
/** @import { Size } from "../lexis/population.js" */

/** The rates are drawn for the cohorts within this many years of the band. */
const NEIGHBOUR_YEARS = 20;
const FIRST_OTHERS = 5;

/**
 * The charts by which to judge an alert.
 *
 * @param {Alert} alert
 * @param {?Trends} trends
 * @param {number} width
 */
export function alertEvidence(alert, trends, width) {
  const { latest, byYear } = alert;
  const subject = subjectOf(latest);
  const sizes = trends ? followBand(trends, latest) : [];
  const charts = [
    trends && markedRates(latest, trends),
    // Without a curve, this chart stands in the alert's own card.
    cohortCurve(alert) && byCohortChart(alert),
    byYear.length > 0 && {
      id: "by-year",
      subject,
      draw: (/** @type {number} */ w, /** @type {number} */ height) =>
        casesByYear(alert, w, height),
      rows: () => byYear,
    },
    sizes.length > 1 && population(subject, sizes),
  ];
  return charts.some(Boolean)
    ? [h("h2", {}, `Evidence for those born ${births(latest)}`), gallery(charts, width, 3, 280)]
    : [];
}

/**
 * @param {AlertEvent} alert
 * @param {Trends} trends
 */
function markedRates(alert, trends) {
  const { cohortFrom, cohortTo } = alert;
  /** @type {(born: number, years: number) => boolean} */
  const within = (born, years) => born >= cohortFrom - years && born <= cohortTo + years;
  const near = trends.figures.filter((figure) => within(cohortOf(figure), NEIGHBOUR_YEARS));
  const seen = new Set(
    near
      .filter((f) => f.measure === "age_specific_rate" && within(cohortOf(f), 0))
      .map((f) => f.ageFrom),
  );
  const figures = near.filter(({ ageFrom }) => seen.has(ageFrom));
  return plotted(
    "marked-rates",
    subjectOf(alert),
    { ...ageSpecificRates({ ...trends, figures }, "cohort"), shade: [cohortFrom, cohortTo] },
    "A cohort effect bends the line of every age at the same years of birth.",
  );
}

/**
 * @param {string} subject
 * @param {Size[]} sizes
 */
function population(subject, sizes) {
  const points = sizes.map(({ year, personYears }) => ({ x: year, y: personYears }));
  const warning = populationWarning(sizes);
  return plotted(
    "population",
    subject,
    {
      title: "Person-years per year of birth",
      across: "Calendar year",
      scale: "from zero",
      format: d3.format("~s"),
      marks: points.filter((_, i) => sizes[i].jump !== null),
      series: [{ colour: BLUE, points }],
    },
    warning
      ? "The rings mark the jumps."
      : `Followed along the cohort, they have no jump of ${JUMP * 100}% or more.`,
  );
}

/**
 * Says so if the band's person-years jump.
 * @param {Size[]} sizes
 */
export function populationWarning(sizes) {
  const jumps = sizes.flatMap(({ year, jump }) =>
    jump === null ? [] : [`${d3.format("+.0%")(jump - 1)} in ${position(year)}`],
  );
  return (
    jumps.length > 0 &&
    h(
      "p",
      { id: "population-warning", class: "caution" },
      `These cohorts' person-years jump by ${new Intl.ListFormat("en").format(jumps)}, as after ` +
        "a census revision or a change in coverage. Check the denominators.",
    )
  );
}

/**
 * The alerts of other strata on the same cohorts.
 *
 * @param {AlertEvent} alert
 * @param {AlertEvent[]} others
 * @param {boolean} showsAll
 * @param {(changes: Route) => void} adjust
 */
export function otherStrata(alert, others, showsAll, adjust) {
  const title = h("h2", {}, "Other strata with an alert on these cohorts");
  if (others.length === 0) return [title, note("None.")];
  return [
    title,
    table(
      "Other strata",
      [
        {
          title: "Stratum",
          kind: "name",
          cell: ({ id, stratum }) =>
            h("a", { id: `other-${id}`, href: link({ stratum, alert: id }) }, stratum),
        },
        { title: "Born", cell: births },
        { title: "Size", kind: "extra", cell: ratioGlyph },
        {
          title: "Ratio (95%)",
          kind: "number",
          cell: (e) => withInterval(ratio, e.rateRatio, e.lower, e.upper),
        },
        {
          title: "Side by side",
          kind: "number extra",
          cell: ({ id, stratum }) =>
            h(
              "a",
              {
                id: `compare-${id}`,
                href: link({ view: "compare", a: alert.stratum, b: stratum }),
              },
              "Compare",
            ),
        },
      ],
      showsAll ? others : others.slice(0, FIRST_OTHERS),
    ),
    others.length > FIRST_OTHERS &&
      button("more-others", showsAll ? "Show fewer" : `Show all ${count(others.length)}`, () =>
        adjust({ others: showsAll ? "" : "all" }),
      ),
  ];
}
