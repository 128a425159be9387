/** @import { Draft, Overview, Reference, Source, Stratum } from "./core/types.js" */

/**
 * @typedef {object} Status
 * @property {string} now
 * @property {string} revision
 * @property {string} state
 * @property {?string} reason
 * @property {number} maskBelow
 * @property {string} reviews
 */

/**
 * @typedef {object} Known What has been fetched of a stratum since it last changed.
 * @property {string} checkedAt
 * @property {string} revision
 * @property {Stratum} value
 * @property {Map<string, Promise<any>>} answers Its surfaces and trends, the last used last.
 */

const TIMEOUT_MILLIS = 20_000;
const STATUS_TIMEOUT_MILLIS = 5_000;
const KEPT_ANSWERS = 12;
const KEPT_STRATA = 2;

/** The monitor answered, but not with what was asked for. */
export class Refusal extends Error {}

/**
 * The monitor's API, asked again only for what has changed.
 * @implements {Source}
 */
export class Api {
  live = true;
  maskBelow = 0;
  reviewAccess = "OFF";
  timeScales = { unit: "years", age: "Age", cohort: "Year of birth" };
  #revision = "";
  /** @type {?{revision: string, value: Overview}} */
  #overview = null;
  /** @type {?{revision: string, value: ReturnType<Source["rates"]>}} */
  #rates = null;
  /** @type {Map<string, Known>} */
  #strata = new Map();

  /** @returns {Promise<Status>} */
  async status() {
    const status = await get("status", {}, STATUS_TIMEOUT_MILLIS);
    if (!status) throw new Refusal("this address does not serve the API");
    this.#revision = status.revision;
    this.maskBelow = status.maskBelow;
    this.reviewAccess = status.reviews;
    return status;
  }

  async overview() {
    const revision = this.#revision;
    if (this.#overview?.revision !== revision) {
      const routes = "strata alerts notices inbox releases rejections undelivered".split(" ");
      const answers = await Promise.all(routes.map(async (route) => [route, await get(route)]));
      this.#overview = { revision, value: Object.fromEntries(answers) };
    }
    return this.#overview.value;
  }

  rates() {
    if (this.#rates?.revision !== this.#revision) {
      this.#rates = { revision: this.#revision, value: get("rates") };
      this.#rates.value.catch(() => (this.#rates = null));
    }
    return this.#rates.value;
  }

  /** @param {string} name */
  async stratum(name) {
    const checkedAt = this.#revision;
    const known = this.#strata.get(name);
    if (known?.checkedAt === checkedAt) return known.value;
    const query = { stratum: name };
    const head = await get("fit", query);
    if (!head) return null;
    const releases = await get("releases", query);
    if (known && known.revision === head.revision) {
      known.checkedAt = checkedAt;
      known.value.releases = releases;
      return known.value;
    }
    const [changePoints, alerts, notices, reviews] = await Promise.all([
      get("change-points", query),
      getEach("alert", query),
      getEach("notice", query),
      get("reviews", query),
    ]);
    const { fit, years, revision } = head;
    const value = {
      fit,
      years,
      changePoints: changePoints ?? [],
      alerts,
      notices,
      reviews,
      releases,
      survival: [],
    };
    keep(this.#strata, name, { checkedAt, revision, value, answers: new Map() }, KEPT_STRATA);
    return value;
  }

  /**
   * @param {string} name
   * @param {number} year
   */
  surface(name, year) {
    return this.#getOnce("surface", { stratum: name, year: String(year) });
  }

  /**
   * @param {string} name
   * @param {Reference} reference
   */
  trends(name, { cohort, period }) {
    return this.#getOnce("trends", {
      stratum: name,
      ...(cohort && { cohort }),
      ...(period && { period }),
    });
  }

  reviews() {
    return get("reviews");
  }

  /**
   * @param {Draft} draft
   * @param {string} token
   */
  async review(draft, token) {
    const response = await fetch(urlOf("reviews", {}), {
      method: "POST",
      headers: { "Content-Type": "application/json", ...(token && { "Review-Token": token }) },
      body: JSON.stringify(draft),
      signal: AbortSignal.timeout(TIMEOUT_MILLIS),
    });
    if (!response.ok) throw await refusalOf(response);
  }

  /**
   * @param {string} route
   * @param {Record<string, string>} query
   */
  #getOnce(route, query) {
    const answers = this.#strata.get(query.stratum)?.answers ?? new Map();
    const key = urlOf(route, query).href;
    const answer = answers.get(key) ?? get(route, query);
    answer.catch(() => answers.delete(key));
    keep(answers, key, answer, KEPT_ANSWERS);
    return answer;
  }
}

/**
 * Puts a value last in a map, and drops the first ones that are too many.
 * @type {<T>(map: Map<string, T>, key: string, value: T, most: number) => void}
 */
function keep(map, key, value, most) {
  map.delete(key);
  map.set(key, value);
  for (const old of [...map.keys()].slice(0, -most)) map.delete(old);
}

/**
 * Lists a stratum's alerts or notices, and fetches each in full.
 *
 * @param {string} route
 * @param {Record<string, string>} query
 */
async function getEach(route, query) {
  /** @type {{id: string}[]} */
  const events = (await get(`${route}s`, query)) ?? [];
  return (await Promise.all(events.map(({ id }) => get(route, { id })))).filter(Boolean);
}

/**
 * @param {string} route
 * @param {Record<string, string>} query
 * @returns {Promise<any>} The answer, or null if there is no such thing.
 */
async function get(route, query = {}, timeoutMillis = TIMEOUT_MILLIS) {
  const response = await fetch(urlOf(route, query), { signal: AbortSignal.timeout(timeoutMillis) });
  if (response.status === 404) return null;
  if (response.ok) return response.json();
  throw await refusalOf(response);
}

/**
 * Built from the origin, since fetch refuses a base URL that has a user and password in it.
 *
 * @param {string} route
 * @param {Record<string, string>} query
 */
function urlOf(route, query) {
  return new URL(`api/${route}?${new URLSearchParams(query)}`, location.origin + location.pathname);
}

/** @param {Response} response */
async function refusalOf(response) {
  const body = await response.json().catch(() => ({}));
  return new Refusal(body.error ?? `status ${response.status}`);
}
