import { STEPS } from "./colours.js";
import { INK, add } from "./frame.js";

/** @import { Colours } from "./colours.js" */
/** @import { Layer } from "./frame.js" */

/** @typedef {{label: string, fill: string, stroke?: string}} Key */

const BAR_HEIGHT = 46;
const LINE_HEIGHT = 20;
const LETTER_WIDTH = 6.3;

/**
 * Plans a colour bar with the keys beside it, or under it where there is no room.
 *
 * @param {number} width
 * @param {string} title
 * @param {Colours} colours
 * @param {Key[]} keys
 */
export function legend(width, title, colours, keys) {
  const beside = width >= 540;
  const barWidth = beside ? 280 : width;
  const left = beside ? barWidth + 32 : 0;
  let [x, y] = [left, beside ? 2 : BAR_HEIGHT + 8];
  const placed = keys.map((key) => {
    const needed = 34 + key.label.length * LETTER_WIDTH;
    if (x > left && x + needed - 14 > width) [x, y] = [left, y + LINE_HEIGHT];
    x += needed;
    return { ...key, x: x - needed, y };
  });
  return {
    height: Math.max(BAR_HEIGHT, y + LINE_HEIGHT - 4),
    /** @param {Layer} layer */
    draw(layer) {
      colourBar(layer, barWidth, title, colours);
      for (const key of placed) {
        const { fill, stroke = "#98a2b0" } = key;
        add(layer, "rect", { x: key.x + 0.5, y: key.y + 0.5, width: 13, height: 11, fill, stroke });
        add(layer, "text", { x: key.x + 19, y: key.y + 10 }).text(key.label);
      }
    },
  };
}

/**
 * @param {Layer} layer
 * @param {number} width
 * @param {string} title
 * @param {Colours} colours
 */
function colourBar(layer, width, title, colours) {
  add(layer, "text", { y: 12, fill: INK }).text(title);
  const bar = add(layer, "g", { "shape-rendering": "crispEdges" });
  d3.quantize(colours.ramp, STEPS).forEach((fill, i) => {
    const x = (i * width) / STEPS;
    add(bar, "rect", { x, y: 19, width: width - x, height: 10, fill });
  });
  const x = d3.scaleLog(colours.domain, [0, width]);
  for (const tick of colours.ticks(width / 42)) {
    const at = x(tick);
    const anchor = at < 10 ? "start" : at > width - 14 ? "end" : "middle";
    add(bar, "path", { d: `M${at},29v4`, stroke: "#98a2b0" });
    add(layer, "text", { x: at, y: 44, "text-anchor": anchor }).text(colours.format(tick));
  }
}
