// The one search that may be running.

/** @import { Edit, Plan, Replies, Work } from "./types.js" */

import { el } from "./dom.js";
import { call } from "./server.js";
import { edited } from "./sheets.js";
import { change, demandSound, redraw, show, state, update } from "./store.js";

/** @type {{ name: string, purpose: string } | null} */
export let running = null;

/**
 * Searches until the time is up, it is stopped, or the project changes.
 * @template {"solve" | "explain" | "curve"} Name
 * @param {Name} kind @param {string} purpose @param {object} request @param {(line: Replies[Name]) => void} onLine
 */
export async function search(kind, purpose, request, onLine) {
  if (running) await stop();
  const own = running = { name: crypto.randomUUID(), purpose };
  redraw();
  try {
    await call(kind, { ...request, search: own.name }, { signal: state.questions.signal, onLine: (line) => running === own && onLine(line) });
  } finally {
    if (running === own) running = null;
    redraw();
  }
}

export const stop = () => call("stop", { search: running?.name });

/** Shows that a search is running, if it is for this purpose. @param {string} purpose */
export const busy = (purpose) => running?.purpose === purpose && el("p", "line muted", el("progress", { ariaLabel: "Searching" }), "Searching. You can stop at any time, and keep what has been found.");

/** @param {Plan | null} plan */
export const hasSchedule = (plan) => plan?.status === "optimal" || plan?.status === "feasible";

/** @param {Plan} plan @returns {Partial<Work>} */
export const planned = (plan) => ({ plan, isFresh: !plan.misfit, ...(hasSchedule(plan) && { lastSchedule: plan.result }) });

export async function makePlan() {
  await demandSound();
  const { project, lastSchedule, old } = state.work;
  show("plan");
  await search("solve", "plan", { project, plan: lastSchedule, old }, (plan) => update(planned(plan)));
}

/** @param {Edit[]} edits @param {Partial<Work>} more */
export function editAndPlan(edits, more = {}) {
  change({ project: edited(state.work.project, edits), ...more });
  return makePlan();
}
