import { chip } from "../core/widgets.js";

/** @import { Summary } from "../core/types.js" */

/**
 * Why a stratum has no fit, and what to do about it.
 * @type {Record<string, [string, string]>}
 */
export const UNFITTED = {
  NO_CASES: ["No cases", "Add this stratum's cases, under exactly the same stratum name."],
  NO_PERSON_YEARS: [
    "No person-years",
    "Add this stratum's person-years or population, under exactly the same stratum name.",
  ],
  SINGLE_CELL: ["One cell only", "A surface needs more than one age group or period. Add more."],
  FAILED: ["Fit failed", "Any surface shown is the last good one. The log has the details."],
};

/** @param {Summary} summary */
export function needsAttention({ status, completeness }) {
  return status !== "FITTED" || completeness === "WAITING_FOR_PERSON_YEARS";
}

/**
 * @param {Summary} summary
 * @param {boolean} live Only the monitor closes periods.
 */
export function stateChip({ status, completeness }, live) {
  if (status !== "FITTED") {
    return chip(UNFITTED[status]?.[0] ?? "Not fitted", status === "FAILED" ? "alert" : "warning");
  }
  if (!live) return chip("Fitted", "good");
  if (completeness === "WAITING_FOR_PERSON_YEARS")
    return chip("Waiting for person-years", "warning");
  return completeness === "CLOSED" ? chip("Closed", "good") : chip("Provisional", "plain");
}
