// The frame of the page: its bar, its views and its shortcuts.

/** @import { View } from "./types.js" */

import { attempt, button, byId, el, endTyping, fill } from "./dom.js";
import { acceptDrops, offerSaving, openUploads } from "./files.js";
import { drawForPaper, planView } from "./plan.js";
import { progressView } from "./progress.js";
import { projectView } from "./project.js";
import { makePlan, running, stop } from "./search.js";
import { program } from "./server.js";
import { resume, startView } from "./start.js";
import { entries } from "./storage.js";
import { changes, redo, show, state, undo } from "./store.js";
import { whatIfView } from "./whatif.js";

/** @type {Record<string, View>} */
const VIEWS = { start: startView, project: projectView, plan: planView, whatif: whatIfView, progress: progressView };
const TABS = { project: "Project", plan: "Plan", whatif: "What if", progress: "Progress" };

const planOrStop = () => (running ? stop() : makePlan());

// The bar is made once, since a button that is replaced under the pointer loses its click.
const name = el("strong", "name");
const tabs = Object.entries(TABS).map(([view, label]) => button(label, () => show(view), { id: `to-${view}` }));
const undoButton = button("Undo", undo, { id: "undo", title: "Ctrl+Z" }), redoButton = button("Redo", redo, { id: "redo", title: "Ctrl+Y" });
const goButton = button("", planOrStop, { id: "go", className: "primary", title: "Ctrl+Enter" });
const ofWork = el("div", "line grow", name, el("nav", { className: "tabs grow", ariaLabel: "Views" }, ...tabs), undoButton, redoButton,
  button("Open", () => show("start"), { id: "to-start" }), button("Save", offerSaving, { id: "save", title: "Ctrl+S" }), goButton);

function draw() {
  const view = VIEWS[state.view];
  name.textContent = state.work.project.settings.name || "Untitled";
  document.title = state.id ? `${name.textContent} - f2rp` : "f2rp";
  ofWork.hidden = !state.id;
  for (const tab of tabs) tab.ariaCurrent = String(tab.id === `to-${state.view}`);
  undoButton.disabled = state.undos.length === 0;
  redoButton.disabled = state.redos.length === 0;
  goButton.textContent = running ? "Stop" : "Make a plan";
  if (!view.element.isConnected) {
    fill(byId("view"), view.element);
    scrollTo(0, 0);
  }
  view.draw();
}

/** @param {KeyboardEvent} event */
function onShortcut(event) {
  const isTyping = event.target instanceof HTMLInputElement && !event.target.closest(".settings"); // which has the browser's own undo
  const action = { enter: planOrStop, s: offerSaving, ...(!isTyping && { z: event.shiftKey ? redo : undo, y: redo }) }[event.key?.toLowerCase()];
  if (!action || !state.id || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  event.preventDefault();
  event.stopPropagation();
  endTyping();
  attempt(action);
}

fill(byId("bar"), el("span", "mark", "f2rp"), ofWork);
changes.addEventListener("change", draw);
addEventListener("keydown", onShortcut, true);
addEventListener("beforeunload", endTyping);
addEventListener("beforeprint", () => {
  if (state.work.plan) show("plan");
  drawForPaper();
});
acceptDrops();

// The files on the command line open once for each start of the program, so that a reload keeps the edits.
attempt(async () => {
  const { first } = program, isNewStart = localStorage.start !== location.search;
  localStorage.start = location.search;
  if (first && isNewStart) return openUploads(first).finally(draw);
  const id = sessionStorage.id ?? (await entries())[0]?.id;
  return id ? resume(id, sessionStorage.view) : draw();
});
