import { byId } from "./core/dom.js";
import { currentRoute } from "./core/route.js";
import { ComparePage } from "./panels/compare.js";
import { OverviewPage } from "./panels/overview.js";
import { StratumPage } from "./panels/stratum.js";

/** @import { Source } from "./core/types.js" */

/**
 * Shows the view that the URL names, and follows the URL and the window's width.
 *
 * @param {Source} source
 * @param {(problem: unknown) => void} failed Told when a view could not be drawn.
 * @returns {() => Promise<void>} Draws the view again from the source.
 */
export function startApp(source, failed) {
  const main = byId("page");
  const title = document.title;
  /** @type {OverviewPage | StratumPage | ComparePage | undefined} */
  let page;
  let shown = "";

  async function draw() {
    const route = currentRoute();
    const name = route.stratum ?? (location.hash === "" ? await onlyStratum(source) : undefined);
    const comparing = route.view === "compare";
    const wanted = JSON.stringify(comparing || [name]);
    if (!page || shown !== wanted) {
      shown = wanted;
      const navigated = page !== undefined;
      if (comparing) page = new ComparePage(source);
      else page = name === undefined ? new OverviewPage(source) : new StratumPage(source, name);
      main.replaceChildren(page.element);
      document.title = page.name === undefined ? title : `${page.name} · ${title}`;
      if (navigated) {
        main.focus({ preventScroll: true });
        scrollTo(0, 0);
      }
    }
    await page.update(route);
    byId("footer").textContent =
      source.maskBelow > 1
        ? `Counts from 1 to ${source.maskBelow - 1} are masked. Totals and estimates that include them use stand-ins, so no single download gives one back. Several together may: check your disclosure rules before you publish.`
        : "Small counts are not masked here. Check your disclosure rules before you share this.";
  }

  const refresh = oneAtATime(() => draw().catch(failed));
  addEventListener("hashchange", refresh);
  let width = main.clientWidth;
  new ResizeObserver(() => {
    if (page && main.clientWidth !== width) refresh();
    width = main.clientWidth;
  }).observe(main);
  return refresh;
}

/**
 * With one stratum there is nothing to choose from, so the page opens on it.
 * @param {Source} source
 */
async function onlyStratum(source) {
  const { strata } = await source.overview();
  return strata.length === 1 ? strata[0].stratum : undefined;
}

/**
 * Keeps a task from overlapping itself. Calls made while it runs lead to one more run.
 * @param {() => Promise<void>} task
 */
function oneAtATime(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      await task();
    }
    running = false;
  };
}
