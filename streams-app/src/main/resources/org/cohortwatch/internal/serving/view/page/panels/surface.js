import { PRINT_WIDTH, captioned } from "../charts/frame.js";
import { heatMap } from "../charts/heatmap.js";
import { steps } from "../charts/steps.js";
import { fill, h, innerWidthOf } from "../core/dom.js";
import { csvButton, svgButton } from "../core/download.js";
import { choice, note } from "../core/widgets.js";
import { planesOf } from "../lexis/cells.js";
import { isFlat, mainEffectsOf, measuresOf } from "../lexis/measures.js";
import { cellRows, segmentRows } from "../lexis/rows.js";
import { Probe } from "./probe.js";

/** @import { Picture } from "../charts/heatmap.js" */
/** @import { Route } from "../core/route.js" */

/** @type {Record<string, string>} */
const EXPLANATIONS = {
  segmented: "Each outlined area has one rate. Borders describe the data; only alerts are tests.",
  smooth: "The smooth estimate of each cell.",
  raw: "Cases over time at risk in each cell, unsmoothed.",
};

/** @param {Picture} picture */
function explanation({ surface, plane, measure }) {
  if (plane === "age" && measure.key === "segmented") {
    return "Each step has one rate, with its 95% interval shaded.";
  }
  if (!measure.isRatio) return EXPLANATIONS[measure.key];
  return isFlat(surface, measure)
    ? "The excess is one segment, so any alert band is coloured by its own ratio instead."
    : `Cases over those that ${mainEffectsOf(surface)} explain.`;
}

/** The surface with its switches, its slider through past fits, and its downloads. */
export class SurfacePanel {
  #switches = h("div", { class: "toolbar" });
  #probe = new Probe();
  // The slider is never rebuilt, since that would end a drag.
  #slider = h("input", { id: "year", type: "range", min: 0, input: () => this.#slide() });
  #year = h("output", { for: "year" });
  #timeline = h(
    "div",
    { class: "timeline" },
    h("label", { for: "year" }, "Data through"),
    this.#year,
    this.#slider,
  );
  #footer = h("div", { class: "toolbar end" });
  /** @type {number[]} */
  #years = [];
  #drawnFrom = "";
  #adjust;

  element = h(
    "section",
    { class: "card surface", "aria-label": "Surface" },
    this.#switches,
    this.#probe.element,
    this.#timeline,
    this.#footer,
  );

  /** @param {(changes: Route) => void} adjust */
  constructor(adjust) {
    this.#adjust = adjust;
  }

  /**
   * @param {Picture} picture
   * @param {number[]} years
   * @param {number} wantedYear The slider's place, which the picture may still be catching up with.
   */
  update(picture, years, wantedYear) {
    const { surface, latest, plane, measure, bands, point } = picture;
    const planes = picture.timeScales.unit === "years" ? planesOf(surface) : [plane];
    const measures = measuresOf(surface);
    fill(this.#switches, [planes, plane, measures, measure], () => [
      choice(
        "show",
        "What the colours show",
        measures.map((m) => [m.key, m.label]),
        measure.key,
        (show) => this.#adjust({ show, point: "" }),
      ),
      planes.length > 1 &&
        choice(
          "plane",
          "Plane",
          planes.map((p) => [p, p.replace("age-", "Age × ")]),
          plane,
          (chosen) => this.#adjust({ plane: chosen }),
        ),
    ]);

    const draw = plane === "age" ? steps : heatMap;
    const width = innerWidthOf(this.#probe.element);
    const inputs = JSON.stringify([
      surface.fit,
      surface.throughYear,
      latest.fit,
      plane,
      measure,
      bands,
      point,
    ]);
    if (this.#drawnFrom !== inputs + width) this.#probe.show(draw(picture, width), picture);
    this.#drawnFrom = inputs + width;

    this.#years = years;
    this.#timeline.hidden = years.length < 2;
    this.#slider.max = String(years.length - 1);
    this.#slider.value = String(years.indexOf(wantedYear));
    this.#slider.setAttribute("aria-valuetext", String(wantedYear));
    this.#year.textContent = `${surface.throughYear}${surface.throughYear === latest.throughYear ? " (latest)" : ""}`;

    const through = plane === "age" ? "" : ` through ${surface.throughYear}`;
    const name = `${surface.stratum}${through}`;
    fill(this.#footer, inputs, () => [
      note(explanation(picture)),
      h(
        "div",
        { class: "saves" },
        csvButton("save-cells", `${name} cells`, () => cellRows(surface), "Cells CSV"),
        surface.segments.length > 0 &&
          csvButton(
            "save-segments",
            `${name} segments`,
            () => segmentRows(surface),
            "Segments CSV",
          ),
        svgButton("save-map", `${name} ${measure.key}`, () =>
          captioned(draw(picture, PRINT_WIDTH).chart.node, `${measure.title}: ${name}`),
        ),
      ),
    ]);
  }

  /** At its right end the slider follows the latest fit. */
  #slide() {
    const at = Number(this.#slider.value);
    this.#adjust({ year: at === this.#years.length - 1 ? "" : String(this.#years[at]) });
  }
}
