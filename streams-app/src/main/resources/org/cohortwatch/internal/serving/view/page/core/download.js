import { csv } from "./csv.js";
import { h } from "./dom.js";

/** @import { Value } from "./csv.js" */

const KEEP_URL_MILLIS = 60_000;

/**
 * @param {string} id
 * @param {string} name The file's name, without an extension.
 * @param {() => Record<string, Value>[] | Promise<Record<string, Value>[]>} rows
 * @param {string} text
 */
export function csvButton(id, name, rows, text = "CSV") {
  return saveButton(
    id,
    text,
    `${name}.csv`,
    async () => new Blob([csv(await rows())], { type: "text/csv" }),
  );
}

/**
 * @param {string} id
 * @param {string} name The file's name, without an extension.
 * @param {() => SVGSVGElement} draw Draws the chart anew, at the size for print.
 */
export function svgButton(id, name, draw) {
  return saveButton(id, "SVG", `${name}.svg`, () => {
    // XML cannot hold most control characters, and a stratum's name may.
    const text = new XMLSerializer().serializeToString(draw()).replace(/\p{Cc}/gu, " ");
    return new Blob([text], { type: "image/svg+xml" });
  });
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string} file
 * @param {() => Blob | Promise<Blob>} content
 */
function saveButton(id, text, file, content) {
  const download = file
    .replace(/[^\p{L}\p{N}.]+/gu, "-")
    .replace(/^[-.]+/, "")
    .slice(-120);
  const click = async () => {
    const href = URL.createObjectURL(await content());
    h("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MILLIS);
  };
  return h(
    "button",
    { id, type: "button", class: "save", title: `Download ${download}`, click },
    text,
  );
}
