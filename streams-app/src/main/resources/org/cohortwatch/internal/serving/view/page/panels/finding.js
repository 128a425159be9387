import { fill, h, innerWidthOf } from "../core/dom.js";
import { awaitsReview, findingsOf, isOpen, onSameCohorts } from "../core/findings.js";
import { births, span } from "../core/format.js";
import { choice, empty } from "../core/widgets.js";
import { followBand } from "../lexis/population.js";
import { alertDetails, alertHistory } from "./alert.js";
import { alertEvidence, otherStrata, populationWarning } from "./evidence.js";
import { noticeDetails, noticeHistory } from "./notice.js";
import { ReviewPanel } from "./review.js";

/** @import { Route } from "../core/route.js" */
/** @import { Alert, Notice, Overview, Source, Stratum, Trends } from "../core/types.js" */

/** The cards about a stratum's chosen alert or notice. The stratum's page lays them out. */
export class FindingCards {
  main = h("section", { id: "alert", class: "card", "aria-label": "Finding" });
  evidence = h("section", { id: "evidence", class: "card" });
  others = h("section", { id: "others", class: "card" });
  history = h("section", { id: "history", class: "card" });
  review;
  #source;
  #adjust;

  /**
   * @param {Source} source
   * @param {(changes: Route) => void} adjust
   */
  constructor(source, adjust) {
    this.#source = source;
    this.#adjust = adjust;
    this.review = new ReviewPanel(source);
  }

  /**
   * The finding that the URL names, or else the first that stands. A new alert does not take the
   * place of one whose review is being written.
   *
   * @param {Stratum} stratum
   * @param {Route} route
   * @returns {{alert?: Alert, notice?: Notice}}
   */
  choose(stratum, route) {
    const { notices } = stratum;
    const alerts = inOrder(stratum.alerts);
    const wanted = route.alert ?? route.notice ?? this.review.draftFor;
    const alert = alerts.find(({ latest }) => latest.id === wanted);
    const notice = notices.find(({ latest }) => latest.id === wanted);
    if (alert || notice) return { alert, notice };
    const open = alerts.find(({ latest }) => isOpen(latest));
    return open ? { alert: open } : { notice: notices.find((n) => n.latest.status === "RAISED") };
  }

  /**
   * @param {Stratum} stratum
   * @param {Overview} overview
   * @param {?Trends} trends
   * @param {Route} route
   */
  update(stratum, overview, trends, route) {
    const { live } = this.#source;
    const { alert, notice } = this.choose(stratum, route);
    const id = (alert ?? notice)?.latest.id;
    const findings = findingsOf(overview);
    const finding = findings.find(({ event }) => event.id === id);
    this.history.hidden = id === undefined;
    this.others.hidden = !alert || overview.strata.length < 2;
    this.review.element.hidden = !live || !finding;

    const options = optionsOf(stratum);
    const width = innerWidthOf(this.main);
    fill(this.main, [options, alert, notice, trends, width], () => [
      (options.length > 1 || id === undefined) &&
        choice("finding", "Alerts and notices of this stratum", options, id ?? "", (chosen) =>
          this.#adjust(
            stratum.alerts.some(({ latest }) => latest.id === chosen)
              ? { alert: chosen, notice: "" }
              : { alert: "", notice: chosen },
          ),
        ),
      ...(alert ? alertDetails(alert, width) : []),
      alert && trends && populationWarning(followBand(trends, alert.latest)),
      ...(notice ? noticeDetails(notice, trends, width) : []),
      id === undefined &&
        empty("Nothing is open", "Choose an earlier finding above to see its history."),
    ]);
    if (finding && live) {
      const next = findings.find((other) => other !== finding && awaitsReview(other));
      this.review.update(finding, stratum.reviews, next);
    }

    this.evidence.hidden = !alert;
    const wide = innerWidthOf(this.evidence);
    fill(this.evidence, [alert, trends, wide], () =>
      alert ? alertEvidence(alert, trends, wide) : [],
    );
    this.evidence.hidden = !this.evidence.hasChildNodes();
    const others = alert ? onSameCohorts(alert.latest, overview.alerts) : [];
    fill(this.others, [id, others, route.others], () =>
      alert ? otherStrata(alert.latest, others, route.others === "all", this.#adjust) : [],
    );
    fill(this.history, [(alert ?? notice)?.history, route.events], () => {
      if (alert) return alertHistory(alert, live, route.events === "all", this.#adjust);
      return notice ? noticeHistory(notice, live) : [];
    });
  }
}

/**
 * In the order of the surface, which does not change as the alerts grow stronger or weaker.
 * @param {Alert[]} alerts
 */
function inOrder(alerts) {
  return d3.sort(
    alerts,
    ({ latest }) => !isOpen(latest),
    ({ latest }) => latest.untilYear !== null,
    ({ latest }) => latest.baseline,
    ({ latest }) => latest.cohortFrom,
  );
}

/**
 * @param {Stratum} stratum
 * @returns {[string, string][]}
 */
function optionsOf({ alerts, notices }) {
  /** @type {(id: string, text: string, outcome: string | false) => [string, string]} */
  const option = (id, text, outcome) => [id, outcome ? `${text}, ${outcome}` : text];
  return [
    ...inOrder(alerts).map(({ latest: e }) =>
      option(e.id, `Born ${births(e)}`, isOpen(e) ? e.untilYear !== null && "ended" : "withdrawn"),
    ),
    ...notices.map(({ latest: e }) =>
      option(e.id, `Ages ${span(e.ageFrom, e.ageTo)}`, e.status !== "RAISED" && "resolved"),
    ),
  ];
}
