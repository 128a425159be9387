/** @import { Cell } from "./cells.js" */

/** @typedef {{x0: number, x1: number, y0: number, y1: number, cell: Cell}} Box */
/** @typedef {[number, number, number, number]} Edge From x, y to x, y. */

/**
 * Lays the cells out on a plane, as horizontal strips from the bottom up, each from left to right.
 * Changing the plane only slides the strips sideways.
 *
 * @param {Cell[]} cells In the grid's order.
 * @param {string} plane
 * @returns {Box[][]}
 */
export function stripsOf(cells, plane) {
  const [up, across] = plane.split("-");
  /** @type {Box[][]} */
  const strips = [];
  for (const cell of cells) {
    const [[x0, x1], [y0, y1]] = [cell.on[across], cell.on[up]];
    (strips[cell.column] ??= []).push({ x0, x1, y0, y1, cell });
  }
  return strips.filter((strip) => strip.length > 0);
}

/**
 * Joins the neighbours in each strip that have the same key, so that few rectangles are drawn.
 *
 * @template K
 * @param {Box[][]} strips
 * @param {(cell: Cell) => K} keyOf
 * @returns {Map<K, Box[]>}
 */
export function runsBy(strips, keyOf) {
  /** @type {Map<K, Box[]>} */
  const runs = new Map();
  for (const box of strips.flat()) {
    const key = keyOf(box.cell);
    const boxes = runs.get(key) ?? [];
    const last = boxes.at(-1);
    if (last && last.y0 === box.y0 && last.x1 === box.x0) last.x1 = box.x1;
    else boxes.push({ ...box });
    runs.set(key, boxes);
  }
  return runs;
}

/**
 * Finds the edges that part two cells, or a cell from the space without data.
 *
 * @param {Box[][]} strips
 * @param {(a: Cell | undefined, b: Cell | undefined) => boolean} parts
 * @returns {Edge[]}
 */
export function edgesWhere(strips, parts) {
  return strips.flatMap((strip, s) => {
    const { y0, y1 } = strip[0];
    const below = strips[s - 1]?.[0].y1 === y0 ? strips[s - 1] : [];
    const isTop = strips[s + 1]?.[0].y0 !== y1;
    return [
      ...uprights(strip, parts),
      ...levels(below, strip, y0, parts),
      ...(isTop ? levels(strip, [], y1, parts) : []),
    ];
  });
}

/**
 * @param {Box[]} strip
 * @param {(a: Cell | undefined, b: Cell | undefined) => boolean} parts
 */
function uprights(strip, parts) {
  /** @type {Edge[]} */
  const edges = [];
  strip.forEach(({ x0, x1, y0, y1, cell }, i) => {
    const left = strip[i - 1]?.x1 === x0 ? strip[i - 1].cell : undefined;
    if (parts(left, cell)) edges.push([x0, y0, x0, y1]);
    if (strip[i + 1]?.x0 !== x1 && parts(cell, undefined)) edges.push([x1, y0, x1, y1]);
  });
  return edges;
}

/**
 * Walks along the line between two strips, whose cells need not be aligned.
 *
 * @param {Box[]} below
 * @param {Box[]} above
 * @param {number} y
 * @param {(a: Cell | undefined, b: Cell | undefined) => boolean} parts
 */
function levels(below, above, y, parts) {
  const ends = new Set([...below, ...above].flatMap((box) => [box.x0, box.x1]));
  const xs = [...ends].sort((a, b) => a - b);
  /** @type {Edge[]} */
  const edges = [];
  let [b, a] = [0, 0];
  for (let i = 0; i + 1 < xs.length; i++) {
    const x = xs[i];
    while (below[b]?.x1 <= x) b++;
    while (above[a]?.x1 <= x) a++;
    const under = below[b]?.x0 <= x ? below[b].cell : undefined;
    const over = above[a]?.x0 <= x ? above[a].cell : undefined;
    if (!(under || over) || !parts(under, over)) continue;
    const last = edges.at(-1);
    if (last?.[2] === x) last[2] = xs[i + 1];
    else edges.push([x, y, xs[i + 1], y]);
  }
  return edges;
}

/**
 * The box at a point, or else the nearest one in the nearest strip.
 *
 * @param {Box[][]} strips
 * @param {number} x
 * @param {number} y
 */
export function nearestBox(strips, x, y) {
  const strip = strips.find(([box]) => y < box.y1) ?? strips[strips.length - 1];
  return strip.find((box) => x < box.x1) ?? strip[strip.length - 1];
}
