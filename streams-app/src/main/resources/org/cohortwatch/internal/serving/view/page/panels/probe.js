import { INK, add } from "../charts/frame.js";
import { h } from "../core/dom.js";
import { births, count, position, rate, ratio, span, withInterval } from "../core/format.js";
import { poissonInterval } from "../core/poisson.js";
import { facts, note } from "../core/widgets.js";
import { middle } from "../lexis/cells.js";
import { nearestBox } from "../lexis/geometry.js";

/** @import { Drawn, Picture } from "../charts/heatmap.js" */
/** @import { Cell } from "../lexis/cells.js" */
/** @import { Box } from "../lexis/geometry.js" */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/** Reads out the cell under the pointer, or the one reached with the arrow keys. */
export class Probe {
  #tip = h("div", { class: "tip", role: "status" });
  #holder = h("div");
  /** @type {?{drawn: Drawn, picture: Picture, cursor: import("../charts/frame.js").Layer}} */
  #shown = null;
  /** @type {?Box} */
  #box = null;

  element = h(
    "div",
    {
      id: "map",
      class: "map",
      tabindex: 0,
      role: "application",
      "aria-label": "The surface. The arrow keys move from cell to cell, by ten with Shift.",
      pointermove: (event) => this.#point(/** @type {PointerEvent} */ (event)),
      pointerdown: (event) => this.#point(/** @type {PointerEvent} */ (event)),
      mouseleave: () => this.#select(null),
      blur: () => this.#select(null),
      keydown: (event) => this.#key(/** @type {KeyboardEvent} */ (event)),
    },
    this.#holder,
    this.#tip,
  );

  /**
   * Shows a new chart. The cursor stays where it was.
   *
   * @param {Drawn} drawn
   * @param {Picture} picture
   */
  show(drawn, picture) {
    const cursor = add(drawn.chart.plot, "path", { fill: "none", stroke: INK, "stroke-width": 2 });
    this.#shown = { drawn, picture, cursor };
    this.#holder.replaceChildren(drawn.chart.node);
    this.#select(this.#box && nearestBox(drawn.strips, ...centre(this.#box)));
  }

  /** @param {PointerEvent} event */
  #point(event) {
    if (!this.#shown) return;
    const { chart, strips } = this.#shown.drawn;
    const [x, down] = d3.pointer(event, chart.plot.node());
    const box = nearestBox(strips, x, -down);
    this.#select(x >= box.x0 && x <= box.x1 && -down >= box.y0 && -down <= box.y1 ? box : null);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.key === "Escape") this.#select(null);
    if (!this.#shown || !(event.key in ARROWS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const { chart, strips } = this.#shown.drawn;
    const from = this.#box;
    if (!from) return this.#select(nearestBox(strips, chart.width / 2, -chart.height / 2));
    const [right, up] = ARROWS[event.key].map((step) => step * (event.shiftKey ? 10 : 1));
    const s = strips.findIndex((strip) => strip.includes(from));
    const strip = clampedAt(strips, s + up);
    const level = nearestBox([strip], ...centre(from));
    this.#select(clampedAt(strip, strip.indexOf(level) + right));
  }

  /** @param {?Box} box */
  #select(box) {
    if (!this.#shown || box === this.#box) return;
    const { drawn, picture, cursor } = this.#shown;
    this.#box = box;
    cursor.attr("d", box && `M${box.x0},${-box.y0}H${box.x1}V${-box.y1}H${box.x0}Z`);
    this.#tip.replaceChildren(...(box ? describe(box.cell, picture) : []));
    if (!box) return;
    const { margin, width, height } = drawn.chart;
    const [x, y] = [centre(box)[0], -centre(box)[1]];
    const left = margin.left + (x > width / 2 ? x - this.#tip.offsetWidth - 14 : x + 14);
    const top = margin.top + (y > height / 2 ? y - this.#tip.offsetHeight - 14 : y + 14);
    const room = this.element.clientWidth - this.#tip.offsetWidth;
    this.#tip.style.left = `${Math.max(0, Math.min(room, left))}px`;
    this.#tip.style.top = `${top}px`;
  }
}

/** @type {(box: Box) => [number, number]} */
const centre = (box) => [(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2];

/** @type {<T>(items: T[], index: number) => T} */
const clampedAt = (items, index) => items[Math.max(0, Math.min(items.length - 1, index))];

/**
 * @param {Cell} cell
 * @param {Picture} picture
 */
function describe(cell, picture) {
  const { cases, personYears, smoothRate, expected, segment, excessSegment: excess } = cell;
  const [lower, upper] = cases === null ? [0, 0] : poissonInterval(cases);
  const raw = cases === null ? null : cases / personYears;
  const unit = picture.timeScales.unit;
  return [
    h("strong", {}, place(cell, picture)),
    facts([
      ["Cases", count(cases)],
      [`Person-${unit}`, count(personYears)],
      ["Rate", withInterval(rate, raw, lower / personYears, upper / personYears)],
      smoothRate !== undefined && ["Smooth rate", rate(smoothRate)],
      segment !== undefined && [
        `Segment ${segment.number}`,
        withInterval(rate, segment.rate, segment.lower, segment.upper),
      ],
      expected !== undefined && ["Expected cases", count(expected)],
      excess !== undefined && [
        "Excess ratio",
        withInterval(ratio, excess.rate, excess.lower, excess.upper),
      ],
    ]),
    note(
      (picture.marksProvisional && cell.provisional ? "Provisional. " : "") +
        "Rates per 100,000, with 95% intervals.",
    ),
  ];
}

/**
 * @param {Cell} cell
 * @param {Picture} picture
 */
function place({ on }, { surface, timeScales }) {
  if (surface.plane === "age") {
    return `${timeScales.age} ${on.age.map(position).join(" to ")} ${timeScales.unit}`;
  }
  const about = (/** @type {string} */ scale) =>
    on[scale].every(Number.isInteger)
      ? span(...on[scale])
      : `about ${Math.floor(middle(on[scale]))}`;
  const age = surface.plane === "period-cohort" ? about("age") : span(...on.age);
  const cohort = births({ cohortFrom: on.cohort[0], cohortTo: on.cohort[1] });
  const born = timeScales.cohort === "Year of birth" ? "born" : timeScales.cohort.toLowerCase();
  const when = timeScales.unit === "years" ? ` in ${about("period")}` : "";
  return `${timeScales.age} ${age}${when}, ${born} ${cohort}`;
}
