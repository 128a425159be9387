/** @typedef {Node | string | null | undefined | false} Child */

const NARROWEST_CHART = 240;

/**
 * Makes an element. Strings become text nodes, never markup.
 *
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number | boolean | EventListener>} attributes
 *   A function listens to the event of that name; false leaves the attribute out.
 * @param {(Child | Child[])[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...present(children.flat()));
  return element;
}

/** @param {Child[]} children */
function present(children) {
  return children.flatMap((child) => (child ? [child] : []));
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @type {WeakMap<Element, string>} */
const drawnFrom = new WeakMap();

/**
 * Rebuilds an element's content if its inputs have changed. The focus returns to the element of
 * the same id, so that live updates do not disturb someone who uses the keyboard.
 *
 * @param {HTMLElement} element
 * @param {unknown} inputs All that the content depends on, as JSON values.
 * @param {() => Child[]} build
 */
export function fill(element, inputs, build) {
  const signature = JSON.stringify(inputs);
  if (drawnFrom.get(element) === signature) return;
  const focused = element.contains(document.activeElement) && document.activeElement?.id;
  element.replaceChildren(...present(build()));
  drawnFrom.set(element, signature);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/**
 * The width for a chart inside an element. In a narrower one the chart is scaled down.
 * @param {HTMLElement} element
 */
export function innerWidthOf(element) {
  const style = getComputedStyle(element);
  const padding = parseFloat(style.paddingLeft) + parseFloat(style.paddingRight);
  return Math.max(NARROWEST_CHART, Math.floor(element.clientWidth - padding) || 0);
}
