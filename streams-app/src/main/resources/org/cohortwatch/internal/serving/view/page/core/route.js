// The view lives in the URL's fragment, so that it can be bookmarked, also in a report on disk.

/** @typedef {Record<string, string | undefined>} Route */

/** @returns {Route} */
export function currentRoute() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** @param {Route} route */
export function link(route) {
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries(route)) if (value) query.set(key, value);
  return `#${query.toString() || "all"}`;
}

/**
 * Changes the view within a page, without a new entry in the history.
 * @param {Route} changes
 */
export function adjust(changes) {
  location.replace(link({ ...currentRoute(), ...changes }));
}
