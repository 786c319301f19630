// The first screen: ways to begin, and the projects that this browser keeps.

/** @import { View } from "./types.js" */

import { attempt, button, el, fill, report } from "./dom.js";
import { openFiles, openUploads } from "./files.js";
import { program } from "./server.js";
import { entries, forget, recall } from "./storage.js";
import { NO_WORK, begin, show, state } from "./store.js";

/** @param {string} id @param {string} view */
export async function resume(id, view = "") {
  const work = await recall(id);
  if (work && id !== state.id) await begin(work, id);
  show(work ? view || (work.plan ? "plan" : "project") : "start");
}

const picker = el("input", { id: "picker", type: "file", multiple: true, hidden: true });
picker.onchange = () => {
  const files = [...picker.files ?? []];
  picker.value = ""; // so that the same file can be chosen again
  attempt(() => openFiles(files));
};

addEventListener("paste", ({ clipboardData: pasted }) => {
  if (state.view !== "start" || !pasted) return;
  const text = pasted.getData("text/plain");
  attempt(() => openFiles(text ? [new File([text], "Pasted table.tsv")] : pasted.files));
});

const recent = el("section", "recent");

async function drawRecent() {
  const list = (await entries()).map(({ id, name, outcome, changed }) => el("li", "line",
    el("div", "grow", button(name, () => resume(id), { id: `resume-${id}`, className: "link" }), el("div", "muted", outcome)),
    el("span", "muted", new Date(changed).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })),
    button("Remove", () => confirm(`Remove "${name}" from this browser? Files that you saved stay.`) && (forget(id), drawRecent()), { id: `remove-${id}`, disabled: id === state.id })));
  fill(recent, list.length > 0 && el("h2", {}, "Kept in this browser"), el("ul", {}, ...list));
}

/** @type {View} */
export const startView = {
  element: el("div", "start",
    el("h1", {}, "Plan work that shares a pool"),
    el("p", "lead", "Each job passes through two stages, such as demolish and rebuild. It takes from a pool when it starts, " +
      "such as empty homes, and gives back when it ends. f2rp finds the order that ends soonest."),
    el("div", "drop",
      el("h2", {}, "Drop your table of jobs here"),
      el("p", "muted", "An Excel workbook, or a CSV, TOML or JSON file.", el("br"), "Or copy the cells with their headers, and press Ctrl+V."),
      el("p", "line",
        button("Choose a file", () => picker.click(), { className: "primary" }),
        button("Try an example", () => openUploads([program.example]), { id: "example" }),
        button("Start with an empty table", () => begin(NO_WORK).then(() => show("project")), { id: "empty" }),
        picker)),
    el("p", "muted", "Nothing leaves this computer."),
    recent),
  draw: () => void drawRecent().catch(report),
};
