// Why there is no plan, and the ways out.

/** @import { Action, Plan } from "./types.js" */

import { button, el, sentence } from "./dom.js";
import { editAndPlan } from "./search.js";
import { show, state } from "./store.js";

/** @param {Action} way */
const offer = ({ label, edits }) => button(label, () => editAndPlan(edits), { disabled: !state.work.isFresh });

/** @param {Plan} plan */
export const conflictOf = ({ text, clashes, ways }) => el("div", { id: "conflict", className: "box warning" },
  el("p", {}, sentence(text)),
  el("ul", {}, ...clashes.map((clash) => el("li", "line",
    button(sentence(clash.text), () => show("project", clash), { className: "link grow", title: "Show its cell" }),
    ...clash.ways.map(offer)))),
  ways.length > 0 && el("p", "line", ...ways.map(offer)));
