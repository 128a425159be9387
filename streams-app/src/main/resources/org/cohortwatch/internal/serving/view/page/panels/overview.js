import { fill, h } from "../core/dom.js";
import { findingsOf } from "../core/findings.js";
import { counted } from "../core/format.js";
import { adjust } from "../core/route.js";
import { button, empty } from "../core/widgets.js";
import { inbox } from "./inbox.js";
import { linesOf, strataList } from "./strata.js";
import { rejectionList, releaseList, undeliveredList } from "./traffic.js";

/** @import { Route } from "../core/route.js" */
/** @import { Overview, RateSummary, Source } from "../core/types.js" */

/** The inbox, the state of every stratum, and what has come in. */
export class OverviewPage {
  #search = h("input", {
    id: "search",
    type: "search",
    placeholder: "Search strata",
    "aria-label": "Search strata",
    input: () => adjust({ q: this.#search.value }),
  });
  #totals = h("p", { class: "muted" });
  #trouble = h("p", { id: "trouble", class: "caution", hidden: true });
  #inbox = h("section", { id: "alerts", class: "card", hidden: true });
  #strata = h("section", { id: "strata", class: "card" });
  #rejections = h("section", { id: "rejections", class: "card", tabindex: -1, hidden: true });
  #releases = h("section", { id: "releases", class: "card", hidden: true });
  #undelivered = h("section", { id: "undelivered", class: "card", tabindex: -1, hidden: true });
  /** @type {RateSummary[]} */
  #rates = [];
  #source;

  name = undefined;
  element = h(
    "div",
    { class: "stack" },
    h(
      "header",
      { class: "head toolbar" },
      h("div", {}, h("h1", {}, "Overview"), this.#totals),
      this.#search,
    ),
    this.#trouble,
    this.#inbox,
    this.#strata,
    h("div", { class: "pair even" }, this.#rejections, this.#releases),
    this.#undelivered,
  );

  /** @param {Source} source */
  constructor(source) {
    this.#source = source;
  }

  /** @param {Route} route */
  async update(route) {
    const overview = await this.#source.overview();
    // The rates of hundreds of strata take a moment after a start, and the inbox need not wait.
    if (this.#rates.length === 0) this.#draw(overview, route);
    this.#rates = await this.#source.rates();
    this.#draw(overview, route);
  }

  /**
   * @param {Overview} overview
   * @param {Route} route
   */
  #draw(overview, route) {
    const { strata, rejections } = overview;
    const { live } = this.#source;
    if (document.activeElement !== this.#search) this.#search.value = route.q ?? "";
    const words = wordsOf(route.q ?? "");
    // A word must start one of the name's, or "men" would find the women too.
    const matches = (/** @type {{stratum: ?string}} */ { stratum }) => {
      const own = words.length > 0 ? wordsOf(stratum ?? "") : [];
      return words.every((word) => own.some((candidate) => candidate.startsWith(word)));
    };
    const findings = findingsOf(overview);
    const open = (/** @type {string} */ type) =>
      counted(findings.filter((f) => f.type === type && !f.closed).length, `open ${type}`);
    // A report of one fit has not looked for alerts, so it must not say that there are none.
    const watched = live || strata.some((summary) => summary.closedThroughYear !== null);
    this.#totals.textContent =
      counted(strata.length, "stratum", "strata") +
      (watched ? `, ${open("alert")}, ${open("notice")}` : "");
    this.#search.hidden = strata.length === 0;
    this.#inbox.hidden = strata.length === 0 || !watched;

    const found = findings.filter(({ event }) => matches(event));
    fill(this.#inbox, [found, route], () => inbox(found, route, this.#source));
    this.#drawTraffic(overview, route, matches);
    if (strata.length === 0) return fill(this.#strata, null, () => [nothingYet(live)]);
    const lines = linesOf(strata.filter(matches), found, rejections, this.#rates, live);
    fill(this.#strata, [lines, route], () => strataList(lines, route, live, watched));
  }

  /**
   * @param {Overview} overview
   * @param {Route} route
   * @param {(row: {stratum: ?string}) => boolean} matches
   */
  #drawTraffic({ strata, rejections, releases, undelivered }, route, matches) {
    const rejected = d3.sum(rejections, ({ records }) => records);
    const jump = (/** @type {string} */ text, /** @type {HTMLElement} */ card) =>
      button(`to-${card.id}`, text, () => card.focus(), "link");
    this.#trouble.hidden = rejected + undelivered.length === 0;
    fill(this.#trouble, [rejected, undelivered.length], () => [
      rejected > 0 && jump(`${counted(rejected, "record")} rejected`, this.#rejections),
      undelivered.length > 0 &&
        jump(`${counted(undelivered.length, "message")} not delivered`, this.#undelivered),
    ]);
    const quiet = !this.#source.live || strata.length + rejected + releases.length === 0;
    this.#rejections.hidden = this.#releases.hidden = quiet;
    this.#undelivered.hidden = undelivered.length === 0;
    const byName = new Map(strata.map((summary) => [summary.stratum, summary]));
    const setting = { strata: byName, namesStrata: true, route, adjust };
    const closed = strata.map((summary) => [summary.stratum, summary.closedThroughYear]);
    fill(this.#rejections, [rejections, route, closed], () =>
      rejectionList(rejections.filter(matches), setting),
    );
    fill(this.#releases, [releases, route, closed], () =>
      releaseList(releases.filter(matches), setting),
    );
    fill(this.#undelivered, [undelivered, route, closed], () =>
      undeliveredList(undelivered.filter(matches), setting),
    );
  }
}

/** @param {string} text */
function wordsOf(text) {
  return text.toLowerCase().match(/\p{Ideographic}|[^\p{Ideographic}\p{P}\p{S}\s]+/gu) ?? [];
}

/** @param {boolean} live */
function nothingYet(live) {
  if (!live) return empty("No strata", "The account below says what was read.");
  return empty(
    "No data yet",
    "Send a file with ",
    h("code", {}, "cohortwatch ingest FILE"),
    ", or produce to the input topics. Each stratum appears here after its first fit.",
  );
}
