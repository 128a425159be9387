// Charts carry their looks as attributes, so that a downloaded SVG needs no style sheet.

/** @typedef {d3.Selection<any, undefined, null, undefined>} Layer */
/** @typedef {d3.ScaleContinuousNumeric<number, number>} Scale */
/** @typedef {{top: number, right: number, bottom: number, left: number}} Margin */

export const INK = "#1b2430";
export const MUTED = "#586372";
export const RULE = "#e4e7ec";
export const BLUE = "#1d5c96";
export const ALERT = "#c8410b";
export const ALERT_WASH = "#fdeee5";

export const PRINT_WIDTH = 760;

const FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif";
const CAPTION_HEIGHT = 30;

/**
 * Starts a chart.
 *
 * @param {string} description What a screen reader says of it.
 * @param {number} width
 * @param {number} height
 * @param {Margin} margin
 */
export function frame(description, width, height, margin) {
  const svg = d3
    .create("svg")
    .attr("viewBox", `0 0 ${width} ${height}`)
    .attr("width", width)
    .attr("height", height)
    .attr("role", "img")
    .attr("aria-label", description)
    .attr("font-family", FONT)
    .attr("font-size", 12)
    .attr("fill", MUTED);
  return {
    node: /** @type {SVGSVGElement} */ (svg.node()),
    plot: svg.append("g").attr("transform", `translate(${margin.left},${margin.top})`),
    width: width - margin.left - margin.right,
    height: height - margin.top - margin.bottom,
    margin,
  };
}

/** @typedef {ReturnType<typeof frame>} Frame */

/**
 * Adds an element with its attributes.
 *
 * @param {Layer} layer
 * @param {string} tag
 * @param {Record<string, string | number | null>} attributes
 * @returns {Layer}
 */
export function add(layer, tag, attributes) {
  const element = layer.append(tag);
  for (const [name, value] of Object.entries(attributes)) element.attr(name, value);
  return element;
}

/**
 * @param {Frame} chart
 * @param {Scale} x
 * @param {string} title
 * @param {number[]} ticks
 * @param {(value: number) => string} format
 */
export function bottomAxis(
  chart,
  x,
  title,
  ticks = wholeTicks(x, Math.min(11, chart.width / 70)),
  format = String,
) {
  const axis = d3.axisBottom(x).tickValues(ticks).tickSizeOuter(0).tickSizeInner(4);
  const layer = add(chart.plot, "g", { transform: `translate(0,${chart.height})` });
  styled(layer.call(axis.tickFormat((value) => format(Number(value)))));
  add(layer, "text", { x: chart.width / 2, y: 34, fill: INK }).text(title);
}

/**
 * Draws an axis with rules across the plot, and its title above it.
 *
 * @param {Frame} chart
 * @param {Scale} y
 * @param {string} title
 * @param {number[]} ticks
 * @param {(value: number) => string} format
 */
export function leftAxis(chart, y, title, ticks, format = String) {
  const axis = d3.axisLeft(y).tickValues(ticks).tickSize(-chart.width).tickPadding(7);
  const layer = chart.plot.append("g").call(axis.tickFormat((value) => format(Number(value))));
  styled(layer).select(".domain").remove();
  layer.selectAll("line").attr("stroke", RULE);
  add(chart.plot, "text", { x: -chart.margin.left, y: -16, fill: INK }).text(title);
}

/** @param {Layer} axis */
function styled(axis) {
  axis.attr("font-family", null).attr("font-size", null);
  axis.selectAll("text").attr("fill", MUTED);
  axis.selectAll("line, .domain").attr("stroke", "#98a2b0");
  return axis;
}

/**
 * Ticks that are whole numbers, unless the domain holds fewer than two.
 *
 * @param {Scale} scale
 * @param {number} count
 */
export function wholeTicks(scale, count) {
  const ticks = scale.ticks(Math.max(2, count));
  const whole = ticks.filter(Number.isInteger);
  return whole.length > 1 ? whole : ticks;
}

/**
 * At most `count` round values in a positive range, about evenly spaced in the logarithm.
 *
 * @param {number[]} domain
 * @param {number} count
 */
export function logTicks([low, high], count) {
  const powers = d3.range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1);
  /** @param {number[]} steps */
  const within = (steps) =>
    powers
      .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
      .filter((value) => value >= low * 0.999 && value <= high * 1.001);
  if (within([1, 2, 5]).length < 3) return d3.ticks(low, high, Math.min(count, 4));
  const fitting = [[1, 2, 5], [1, 3], [1]].map(within).find((ticks) => ticks.length <= count);
  const decades = within([1]);
  return fitting ?? decades.filter((_, i) => i % Math.ceil(decades.length / count) === 0);
}

/**
 * Ticks for a ratio, in pairs around 1.
 * @param {number[]} domain
 */
export function ratioTicks([low, high]) {
  const reach = Math.max(high, 1 / low);
  const ticks =
    reach > 5
      ? [0.1, 0.3, 1, 3, 10]
      : reach > 2.6
        ? [0.25, 0.5, 1, 2, 4]
        : reach > 1.45
          ? [0.5, 0.7, 1, 1.4, 2]
          : [0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.4];
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/**
 * Puts a caption above a chart and white behind it, for use outside the page.
 *
 * @param {SVGSVGElement} node
 * @param {string} caption
 */
export function captioned(node, caption) {
  const pad = 16;
  const width = node.viewBox.baseVal.width + 2 * pad;
  const height = node.viewBox.baseVal.height + 2 * pad + CAPTION_HEIGHT;
  const [x, y] = [-pad, -pad - CAPTION_HEIGHT];
  /** @type {Layer} */
  const svg = d3.select(node).datum(undefined);
  svg.attr("viewBox", `${x} ${y} ${width} ${height}`).attr("width", width).attr("height", height);
  add(svg, "rect", { x, y, width, height, fill: "#fff" }).lower();
  add(svg, "text", { y: -16, fill: INK, "font-size": 14, "font-weight": 600 }).text(caption);
  return node;
}
