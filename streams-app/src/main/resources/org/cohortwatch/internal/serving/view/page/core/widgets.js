import { h } from "./dom.js";
import { count } from "./format.js";
import { adjust as adjustRoute } from "./route.js";

/** @import { Child } from "./dom.js" */

/**
 * @param {string} text
 * @param {string} tone "alert", "notice-tone", "warning", "good" or "plain"
 */
export function chip(text, tone) {
  return h("span", { class: `chip ${tone}` }, text);
}

/**
 * @param {string} id
 * @param {string} text
 * @param {() => void} click
 * @param {string | false} look A CSS class.
 */
export function button(id, text, click, look = false) {
  return h("button", { id, type: "button", class: look, click }, text);
}

/**
 * A button that lengthens a list, if there is more of it.
 *
 * @param {string} key Where the URL keeps the number shown.
 * @param {number} shown
 * @param {number} total
 */
export function more(key, shown, total, adjust = adjustRoute) {
  return (
    total > shown &&
    button(`more-${key}`, `Show more (${count(shown)} of ${count(total)})`, () =>
      adjust({ [key]: String(shown * 5) }),
    )
  );
}

/** The folds that the reader has opened, which stay open when they are drawn again. */
const unfolded = new Set();

/**
 * @param {string} key
 * @param {Child} title
 * @param {Child[]} content
 */
export function fold(key, title, content) {
  const details = h(
    "details",
    {
      open: unfolded.has(key),
      toggle: () => (details.open ? unfolded.add(key) : unfolded.delete(key)),
    },
    h("summary", { id: `fold-${key}` }, title),
    h("div", { class: "stack" }, content),
  );
  return details;
}

/**
 * A drop-down list with its label.
 *
 * @param {string} id
 * @param {string} label
 * @param {[string, string][]} options Each value with its text.
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function picker(id, label, options, chosen, choose) {
  const select = h(
    "select",
    { id, change: () => choose(select.value) },
    options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  );
  return h("label", { class: "picker" }, h("span", {}, label), select);
}

/**
 * A row of radio buttons.
 *
 * @param {string} name
 * @param {string} label
 * @param {[string, string][]} options Each value with its text.
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function choice(name, label, options, chosen, choose) {
  return h(
    "div",
    { class: "choice", role: "radiogroup", "aria-label": label },
    options.map(([value, text]) =>
      h(
        "label",
        {},
        h("input", {
          id: `${name}-${value}`,
          type: "radio",
          name,
          checked: value === chosen,
          change: () => choose(value),
        }),
        h("span", {}, text),
      ),
    ),
  );
}

/**
 * @template T
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: T) => Child | Child[]} cell
 * @property {string} [kind] CSS classes: "number" aligns right, "extra" is left out on a phone,
 *   and "wide" on a tablet too.
 * @property {{id: string, order: string | false, click: () => void}} [sort]
 */

/**
 * @template T
 * @param {string} label
 * @param {Column<T>[]} columns
 * @param {T[]} rows
 */
export function table(label, columns, rows) {
  const heads = columns.map(({ title, kind, sort }) =>
    h(
      "th",
      { scope: "col", class: kind ?? false, "aria-sort": sort?.order ?? false },
      sort ? button(sort.id, title, sort.click, "link") : title,
    ),
  );
  const lines = rows.map((row) =>
    h("tr", {}, ...columns.map((c) => h("td", { class: c.kind ?? false }, c.cell(row)))),
  );
  return h(
    "table",
    { "aria-label": label },
    h("thead", {}, h("tr", {}, heads)),
    h("tbody", {}, lines),
  );
}

/** @param {([string, Child] | false)[]} pairs Terms with their values; false is skipped. */
export function facts(pairs) {
  return h(
    "dl",
    { class: "facts" },
    pairs.flatMap((pair) => (pair ? [h("dt", {}, pair[0]), h("dd", {}, pair[1])] : [])),
  );
}

/**
 * Says why there is nothing to show, and what to do next.
 *
 * @param {string} title
 * @param {(Child | Child[])[]} advice
 */
export function empty(title, ...advice) {
  return h("div", { class: "empty" }, h("strong", {}, title), h("p", {}, ...advice));
}

/** @param {string} text */
export function note(text) {
  return h("p", { class: "note" }, text);
}
