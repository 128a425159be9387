/** @typedef {string | number | boolean | null | undefined} Value */

// The same rule as in the CSV files that the commands write, whose readers undo it.
const FORMULA = /^[' ]*[=+\-@\t\r\n＝＋－＠]/;

/**
 * Writes rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe first.
 * @param {Record<string, Value>[]} rows The first row's keys are the header.
 */
export function csv(rows) {
  const lines = [Object.keys(rows[0] ?? {}), ...rows.map((row) => Object.values(row))];
  return lines.map((line) => `${line.map(field).join(",")}\n`).join("");
}

/**
 * An answer's fields under the names that CSV columns have.
 *
 * @param {Record<string, Value>} record
 * @returns {Record<string, Value>}
 */
export function snakeCased(record) {
  const snake = (/** @type {string} */ key) => key.replace(/[A-Z]/g, (c) => `_${c.toLowerCase()}`);
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [snake(key), value]));
}

/** @param {Value} value */
function field(value) {
  if (typeof value !== "string") return String(value ?? "");
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
