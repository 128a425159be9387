import { PRINT_WIDTH, captioned } from "../charts/frame.js";
import { drawable, penaltyPath } from "../charts/path.js";
import { survivalCurves } from "../charts/survival.js";
import { h } from "../core/dom.js";
import { csvButton, svgButton } from "../core/download.js";
import { count, counted, headline, ratio, significant, span } from "../core/format.js";
import { facts, note } from "../core/widgets.js";

/** @import { Route } from "../core/route.js" */
/** @import { Fit, SurvivalCurve, TimeScales } from "../core/types.js" */

/**
 * How the latest fit came about.
 *
 * @param {Fit} fit
 * @param {number} width
 */
export function fitDetails(fit, width) {
  const { stratum, segments } = fit.summary;
  const name = `${stratum} penalty path`;
  const rows = () =>
    fit.path.map((s) => ({
      penalty: s.penalty,
      segments: s.segments,
      criterion: s.criterionValue,
    }));
  const solver = `${fit.warm ? "Warm" : "Cold"} start, ${counted(fit.iterations, "solve")}, ${count(fit.fitMillis)}\u00a0ms`;
  return [
    drawable(fit).length > 1 &&
      h(
        "figure",
        { id: "path" },
        penaltyPath(fit, width),
        h(
          "div",
          { class: "saves" },
          csvButton("path-csv", name, rows),
          svgButton("path-svg", name, () => captioned(penaltyPath(fit, PRINT_WIDTH), stratum)),
        ),
      ),
    facts([
      fit.penalty !== null && ["Penalty", significant(fit.penalty)],
      segments > 0 && ["Segments", count(segments)],
      fit.iterations > 0 && ["Solver", fit.converged ? solver : `${solver}; did not converge`],
      fit.dispersion !== null && ["Dispersion", `${ratio(fit.dispersion)} × Poisson`],
      ["Cases not fitted", count(fit.casesNotFitted)],
      fit.suppressedBlocks > 0 && ["Suppressed blocks", count(fit.suppressedBlocks)],
      fit.heldBlocks > 0 && ["Overlapping blocks held", count(fit.heldBlocks)],
    ]),
    fit.warm && fit.path.length > 1 && note("A warm fit tries only penalties near the last one."),
  ];
}

/**
 * What the watch saw and did not raise.
 * @param {Fit} fit
 */
export function otherFindings({ provisionalSignals, agePeriodChanges }) {
  /** @type {(title: string, lines: string[], why: string) => HTMLElement[]} */
  const section = (title, lines, why) =>
    lines.length === 0
      ? []
      : [
          h("h2", {}, title),
          h(
            "ul",
            {},
            lines.map((line) => h("li", {}, line)),
          ),
          note(why),
        ];
  return [
    ...section(
      "Provisional signals",
      provisionalSignals.map(headline),
      "These rest on years that are still open, so they are not alerts.",
    ),
    ...section(
      "Changes by age and period",
      agePeriodChanges.map(({ ageFrom, ageTo, sinceYear, untilYear, rateRatio }) => {
        const when =
          untilYear === null ? `since ${sinceYear}` : `in ${span(sinceYear, untilYear + 1)}`;
        return `Ages ${span(ageFrom, ageTo)} ${when}: ratio ${ratio(rateRatio)}`;
      }),
      "These have not been shown to follow cohorts, and may come from screening or coding.",
    ),
  ];
}

/**
 * @param {{stratum: string, curves: SurvivalCurve[], picked?: string, timeScales: TimeScales}} what
 * @param {number} width
 * @param {(changes: Route) => void} adjust
 */
export function survivalDetails({ stratum, curves, picked, timeScales }, width, adjust) {
  const chosen = curves.length === 1 ? curves[0] : curves.find((curve) => curve.label === picked);
  const draw = (/** @type {number} */ w) => survivalCurves(curves, chosen?.label, timeScales, w);
  const select = h(
    "select",
    {
      id: "curve",
      "aria-label": "Cohort to pick out",
      change: () => adjust({ curve: select.value }),
    },
    h("option", { value: "" }, "All cohorts"),
    curves.map(({ label }) => h("option", { value: label, selected: label === picked }, label)),
  );
  const rows = () =>
    curves.flatMap(({ label, time, survival, lower, upper }) =>
      time.map((t, i) => ({
        cohort: label,
        time: t,
        survival: survival[i],
        lower: lower[i],
        upper: upper[i],
      })),
    );
  const name = `${stratum} survival`;
  const median = chosen?.median ? `The median is ${count(chosen.median)} ${timeScales.unit}. ` : "";
  const banded = curves.some((curve) => curve.lower.length > 0);
  return [
    h("div", { class: "toolbar" }, h("h2", {}, "Survival"), curves.length > 1 && select),
    h(
      "figure",
      { id: "survival" },
      draw(width),
      h(
        "div",
        { class: "saves" },
        csvButton("survival-csv", name, rows),
        svgButton("survival-svg", name, () => captioned(draw(PRINT_WIDTH), stratum)),
      ),
    ),
    note(
      median +
        (banded
          ? `Bands are pointwise 95% bootstrap intervals${chosen ? "" : "; choose a cohort to see its own"}.`
          : ""),
    ),
  ];
}
