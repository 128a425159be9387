import { age } from "../core/clock.js";
import { fill, h, innerWidthOf } from "../core/dom.js";
import { isOpen } from "../core/findings.js";
import { count, counted, large, span } from "../core/format.js";
import { adjust, currentRoute, link } from "../core/route.js";
import { empty, fold } from "../core/widgets.js";
import { planesOf } from "../lexis/cells.js";
import { measuresOf } from "../lexis/measures.js";
import { changePointList } from "./change-points.js";
import { FindingCards } from "./finding.js";
import { fitDetails, otherFindings, survivalDetails } from "./fit.js";
import { UNFITTED, stateChip } from "./state.js";
import { SurfacePanel } from "./surface.js";
import { rejectionList, releaseList } from "./traffic.js";
import { TrendsPanel, referenceIn } from "./trends.js";

/** @import { Child } from "../core/dom.js" */
/** @import { Route } from "../core/route.js" */
/** @import { Alert, Overview, Source, Stratum, Surface } from "../core/types.js" */

const SOLVER_CHART_WIDTH = 560;

const card = (/** @type {string} */ id) => h("section", { id, class: "card" });

/** The page of one stratum. */
export class StratumPage {
  #adjust = (/** @type {Route} */ changes) => adjust({ stratum: this.name, ...changes });
  #head = h("header", { class: "head" });
  #surface = new SurfacePanel(this.#adjust);
  #noSurface = card("no-surface");
  #points = card("change-points");
  #trends = new TrendsPanel(this.#adjust);
  #survival = card("survival-curves");
  #signals = card("signals");
  #rejections = card("rejections");
  #releases = card("releases");
  #solver = card("solver");
  #finding;
  #aside;
  #source;

  /**
   * @param {Source} source
   * @param {string} name
   */
  constructor(source, name) {
    this.#source = source;
    this.name = name;
    const finding = (this.#finding = new FindingCards(source, this.#adjust));
    this.#aside = h("div", { class: "stack beside" }, finding.main, finding.review.element);
    const pictures = [this.#surface.element, this.#noSurface, this.#points];
    this.element = h(
      "div",
      { class: "stack" },
      this.#head,
      h("div", { class: "pair lead" }, this.#aside, h("div", { class: "stack" }, pictures)),
      finding.evidence,
      finding.others,
      finding.history,
      this.#trends.element,
      this.#survival,
      this.#signals,
      h("div", { class: "pair even" }, this.#rejections, this.#releases),
      this.#solver,
    );
    for (const section of this.element.querySelectorAll("section")) section.hidden = true;
  }

  /** @param {Route} route */
  async update(route) {
    const stratum = await this.#source.stratum(this.name);
    if (!stratum) return this.#showUnknown();
    const { years, fit, alerts, notices } = stratum;
    const surfaceOf = (/** @type {number | undefined} */ year) =>
      year === undefined ? null : this.#source.surface(this.name, year);
    const [overview, trends, latest, surface] = await Promise.all([
      this.#source.overview(),
      this.#source.trends(this.name, referenceIn(route)),
      surfaceOf(years.at(-1)),
      surfaceOf(yearFor(route, years)),
    ]);
    const fitted = fit.summary.status === "FITTED" || latest !== null;
    const signals = otherFindings(fit);

    // Cards are shown or hidden first, since that sets the widths at which charts are drawn.
    this.#surface.element.hidden = !surface;
    this.#noSurface.hidden = Boolean(surface);
    this.#aside.hidden = this.#finding.main.hidden = alerts.length + notices.length === 0;
    this.#trends.element.hidden = !trends || !fitted;
    this.#survival.hidden = stratum.survival.length === 0;
    this.#points.hidden =
      !fitted || (fit.summary.segments === 0 && stratum.changePoints.length === 0);
    this.#solver.hidden = !fitted;
    this.#signals.hidden = signals.length === 0;
    this.#rejections.hidden = this.#releases.hidden = !this.#source.live;

    const rejected = d3.sum(overview.rejections, (r) => (r.stratum === this.name ? r.records : 0));
    const comparable = overview.strata.length > 1;
    fill(this.#head, [fit, alerts.length, !surface, rejected, comparable], () =>
      this.#heading(stratum, Boolean(surface), rejected, comparable),
    );
    const { alert } = this.#finding.choose(stratum, route);
    if (surface && latest) this.#showSurface(route, stratum, surface, latest, alert);
    else
      fill(this.#noSurface, [fit.summary.status, stratum.noPicture], () => [whyNoSurface(stratum)]);
    this.#finding.update(stratum, overview, trends, route);
    if (trends && fitted) this.#trends.update(trends, route, this.#source.live);
    this.#showDetails(route, stratum, latest);
    this.#showTraffic(route, stratum, overview);
    fill(this.#signals, [fit.provisionalSignals, fit.agePeriodChanges], () => signals);
  }

  #showUnknown() {
    for (const section of this.element.querySelectorAll("section")) section.hidden = true;
    fill(this.#head, null, () => [
      h("h1", {}, this.name),
      empty(
        "There is no stratum of this name",
        "Check the link, or choose from ",
        h("a", { href: "#all" }, "all strata"),
        ".",
      ),
    ]);
  }

  /**
   * @param {Stratum} stratum
   * @param {boolean} hasSurface Otherwise any advice stands in the surface's place.
   * @param {number} rejected
   * @param {boolean} comparable
   * @returns {Child[]}
   */
  #heading({ fit, alerts }, hasSurface, rejected, comparable) {
    const { summary, message, waitingFor } = fit;
    const advice = hasSurface && UNFITTED[summary.status]?.[1];
    const { live, timeScales } = this.#source;
    const { firstYear, throughYear, closedThroughYear: closed } = summary;
    const items = [
      firstYear !== null && throughYear !== null && span(firstYear, throughYear + 1),
      summary.cases === null ? "cases masked" : `${count(summary.cases)} cases`,
      `${large(summary.personYears)} person-${timeScales.unit}`,
      closed !== null ? `closed through ${closed}` : live && "no year closed, so no alerts yet",
      closed !== null && alerts.length === 0 && "no alerts",
      live && h("span", {}, "fitted ", age(summary.fittedAt)),
      rejected > 0 && h("b", { class: "alarm" }, `${counted(rejected, "record")} rejected`),
    ];
    return [
      h(
        "div",
        { class: "title" },
        h("h1", {}, this.name),
        stateChip(summary, live),
        comparable &&
          h(
            "a",
            { id: "compare", class: "aside", href: link({ view: "compare", a: this.name }) },
            "Compare with another stratum",
          ),
      ),
      h(
        "ul",
        { class: "inline" },
        items.map((item) => item && h("li", {}, item)),
      ),
      ...[message, advice, waitingFor].map(
        (text) => text && h("p", { class: "warning-text" }, text),
      ),
    ];
  }

  /**
   * @param {Route} route
   * @param {Stratum} stratum
   * @param {Surface} surface
   * @param {Surface} latest
   * @param {Alert | undefined} chosen
   */
  #showSurface(route, { years, alerts, changePoints }, surface, latest, chosen) {
    const { live, timeScales } = this.#source;
    const measures = measuresOf(surface);
    const past = surface.throughYear !== latest.throughYear;
    // A past fit is shown with the alerts as they stood then.
    const bands = d3
      .sort(alerts, (alert) => alert !== chosen)
      .flatMap(({ history }) =>
        history.filter((e) => !past || e.throughYear <= surface.throughYear).slice(-1),
      )
      .filter((event) => isOpen(event) && surface.plane !== "age");
    const picture = {
      surface,
      latest,
      plane: planesOf(surface).find((plane) => plane === route.plane) ?? surface.plane,
      measure: measures.find((measure) => measure.key === route.show) ?? measures[0],
      bands,
      point: past ? undefined : changePoints.find((point) => point.id === route.point),
      marksProvisional: live || surface.closedThroughYear !== null,
      timeScales,
    };
    this.#surface.update(picture, years, yearFor(currentRoute(), years) ?? surface.throughYear);
  }

  /**
   * @param {Route} route
   * @param {Stratum} stratum
   * @param {Overview} overview
   */
  #showTraffic(route, { fit, releases }, overview) {
    const rejections = overview.rejections.filter(({ stratum }) => stratum === this.name);
    const strata = new Map([[this.name, fit.summary]]);
    const setting = { strata, namesStrata: false, route, adjust: this.#adjust };
    fill(this.#rejections, [rejections, route.rejections], () =>
      rejectionList(rejections, setting),
    );
    fill(this.#releases, [releases, route.releases, fit.summary.closedThroughYear], () =>
      releaseList(releases, setting),
    );
  }

  /**
   * @param {Route} route
   * @param {Stratum} stratum
   * @param {?Surface} latest
   */
  #showDetails(route, { fit, changePoints, alerts, survival }, latest) {
    const { timeScales } = this.#source;
    const isRatio = route.show === "excess" || latest?.segments.length === 0;
    const listing = {
      stratum: this.name,
      points: changePoints.filter((point) => point.view === (isRatio ? "EXCESS" : "RATE")),
      isRatio,
      besideAlert: alerts.filter((a) => isOpen(a.latest)).flatMap((a) => a.changePointIds),
      picked: route.point,
      axis: route.axis,
      showsAll: route.points === "all",
      timeScales,
    };
    fill(this.#points, listing, () => changePointList(listing, this.#adjust));
    const fitWidth = Math.min(SOLVER_CHART_WIDTH, innerWidthOf(this.#solver));
    fill(this.#solver, [fit, fitWidth], () => [
      fold("solver", h("h2", {}, "Solver details"), fitDetails(fit, fitWidth)),
    ]);
    if (survival.length > 0) {
      const width = innerWidthOf(this.#survival);
      const what = { stratum: this.name, curves: survival, picked: route.curve, timeScales };
      fill(this.#survival, [route.curve, width], () => survivalDetails(what, width, this.#adjust));
    }
  }
}

/**
 * @param {Route} route
 * @param {number[]} years
 */
function yearFor(route, years) {
  return years.find((year) => String(year) === route.year) ?? years.at(-1);
}

/** @param {Stratum} stratum */
function whyNoSurface({ fit, noPicture }) {
  const [title, advice] = UNFITTED[fit.summary.status] ?? [
    "No surface",
    noPicture ?? "It will appear here when it has been read from Kafka.",
  ];
  return empty(title, advice);
}
