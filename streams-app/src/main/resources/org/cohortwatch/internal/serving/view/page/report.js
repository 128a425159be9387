import { startApp } from "./app.js";
import { byId } from "./core/dom.js";

/** @import { AlertEvent, NoticeEvent, Overview, RateSummary } from "./core/types.js" */
/** @import { Source, Summary, TimeScales } from "./core/types.js" */

/**
 * @type {{maskBelow: number, timeScales: TimeScales, strata: Summary[], alerts: AlertEvent[],
 *   changedWithYear: Record<string, number>, notices: NoticeEvent[], rates: RateSummary[],
 *   details: string[], pictures: {stratum: string, year: number, packed: string}[]}}
 */
const contents = JSON.parse(byId("contents").textContent ?? "");

const KEPT = 16;
const LEFT_OUT =
  "It was left out to keep this file small. Run the command on fewer strata to see it.";

/** @type {Map<string, Promise<any>>} */
const unpacked = new Map();

/** @param {string} packed Gzipped JSON in Base64. */
function unpack(packed) {
  let value = unpacked.get(packed);
  if (!value) {
    const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
    value = new Response(
      new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")),
    ).json();
  }
  if (unpacked.size >= KEPT) unpacked.clear();
  unpacked.set(packed, value);
  return value;
}

/** @param {string} name */
const picturesOf = (name) => contents.pictures.filter((picture) => picture.stratum === name);

/** @param {string} name */
function detailsOf(name) {
  const packed = contents.details[contents.strata.findIndex((s) => s.stratum === name)];
  return packed ? unpack(packed) : null;
}

/** @type {Overview} */
const overview = {
  ...contents,
  inbox: Object.entries(contents.changedWithYear).map(([id, changedWithYear]) => ({
    id,
    changedWithYear,
    reviewed: false,
    review: null,
  })),
  releases: [],
  rejections: [],
  undelivered: [],
};

/** @type {Source} */
const source = {
  live: false,
  maskBelow: contents.maskBelow,
  timeScales: contents.timeScales,
  reviewAccess: "OFF",
  overview: async () => overview,
  rates: async () => contents.rates,
  trends: async (name) => (await detailsOf(name))?.trends ?? null,
  reviews: async () => [],
  review: () => Promise.reject(new Error("a report takes no reviews")),
  async stratum(name) {
    const details = await detailsOf(name);
    if (!details) return null;
    const years = picturesOf(name).map((picture) => picture.year);
    const noPicture = details.year === null ? "This run did not compute one." : LEFT_OUT;
    return { ...details, years: years.sort((a, b) => a - b), noPicture, reviews: [], releases: [] };
  },
  async surface(name, year) {
    const picture = picturesOf(name).find((candidate) => candidate.year === year);
    return picture ? unpack(picture.packed) : null;
  },
};

await startApp(source, (problem) => {
  byId("notice").hidden = false;
  byId("notice").textContent = "This view could not be drawn. The console has the details.";
  console.error(problem);
})();
