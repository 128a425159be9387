import { Api, Refusal } from "./api.js";
import { startApp } from "./app.js";
import { tick } from "./core/clock.js";
import { byId } from "./core/dom.js";

const POLL_MILLIS = 1000;

/** @type {Record<string, [string, string]>} */
const STATES = {
  LIVE: ["Live", ""],
  STARTING: ["Starting", "The monitor is starting, so this page may be incomplete"],
  STALLED: ["Not updating", "This page is not being updated"],
};

const api = new Api();
const refresh = startApp(api, failed);
/** The revision on the page; empty after a failure, so that the next poll draws again. */
let drawn = "";
/** @type {?Date} */
let lastHeard = null;

/**
 * @param {string} state
 * @param {string} label
 * @param {string} notice
 */
function announce(state, label, notice) {
  byId("connection").dataset.state = state;
  byId("notice").hidden = notice === "";
  for (const [id, text] of [
    ["connection", label],
    ["notice", notice],
  ]) {
    // Setting the same text again would make a screen reader repeat it.
    if (byId(id).textContent !== text) byId(id).textContent = text;
  }
}

/** @param {unknown} problem */
function failed(problem) {
  drawn = "";
  const shown = lastHeard ? ` What you see is from ${lastHeard.toLocaleTimeString()}.` : "";
  if (problem instanceof Refusal) {
    announce(
      "STALLED",
      "Not updating",
      `The monitor says: ${problem.message}.${shown} Trying again.`,
    );
  } else if (
    problem instanceof DOMException ||
    String(problem).match(/fetch|network|load failed/i)
  ) {
    announce(
      "STALLED",
      "Disconnected",
      `The connection to the monitor is lost.${shown} Trying again.`,
    );
  } else {
    announce(
      "STALLED",
      "Not updating",
      "This view could not be drawn. The console has the details.",
    );
    console.error(problem);
  }
}

async function poll() {
  const status = await api.status();
  tick(status.now);
  if (drawn !== status.revision) {
    drawn = status.revision;
    await refresh();
  }
  if (drawn === "") return;
  lastHeard = new Date();
  const [label, notice] = STATES[status.state] ?? STATES.STALLED;
  announce(status.state, label, notice && `${notice}: ${status.reason}.`);
}

for (;;) {
  // A hidden tab asks for nothing, once it has something to show.
  if (!document.hidden || !lastHeard) await poll().catch(failed);
  tick();
  await new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
}
