// Opening and saving.

/** @import { Upload } from "./types.js" */

import { attempt, button, el, fill } from "./dom.js";
import { hasSchedule, planned } from "./search.js";
import { call, program } from "./server.js";
import { completed } from "./sheets.js";
import { NO_WORK, begin, change, demandSound, show, state } from "./store.js";

/** @param {File} file @returns {Promise<Upload>} */
const uploadOf = (file) => new Promise((resolve, reject) => {
  if (file.size > program.maxUpload) throw new Error(`${file.name} is larger than the ${program.maxUpload >> 20} MB that this page takes. Use the command f2rp solve for it.`);
  const reader = new FileReader();
  reader.onload = () => resolve({ name: file.name, data: String(reader.result).split(";base64,")[1] ?? "" });
  reader.onerror = () => reject(new Error(`${file.name} could not be read. Is it a folder, or open in another program?`));
  reader.readAsDataURL(file);
});

/** @param {Iterable<File>} files */
export const openFiles = async (files) => openUploads(await Promise.all([...files].map(uploadOf)));

/** Opens a project, its plan, or both. @param {Upload[]} files */
export async function openUploads(files) {
  const { project, plan, notes } = await call("open", { files, project: state.work.project });
  const old = project?.settings["solve.stable"] && plan ? plan.result : ""; // a plan that was made again stays the one to keep near
  if (project) await begin({ ...NO_WORK, project: completed(project), notes: notes ?? [], old, ...(plan && planned(plan)) });
  else if (plan) change(planned(plan));
  show(plan ? "plan" : "project");
}

/** Takes files that are dropped anywhere on the page. */
export function acceptDrops() {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const files = [...event.dataTransfer?.files ?? []];
    if (files.length === 0) return;
    event.preventDefault();
    attempt(() => openFiles(files));
  });
}

/** @param {BlobPart} content @param {string} ending */
function download(content, ending) {
  const link = el("a", { href: URL.createObjectURL(new Blob([content])), download: (state.work.project.settings.name || "project") + ending });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {string} format @param {string} plan */
async function save(format, plan) {
  await demandSound();
  const bytes = atob((await call("save", { project: state.work.project, plan, format })).data);
  download(new Uint8Array(bytes.length).map((_, i) => bytes.charCodeAt(i)), `.${format}`);
}

const dialog = el("dialog", { ariaLabel: "Save" });

export function offerSaving() {
  const { plan, isFresh, lastSchedule } = state.work;
  const result = isFresh && hasSchedule(plan) ? lastSchedule : "";
  /** @param {string} id @param {string} label @param {string} text @param {() => unknown} action */
  const choice = (id, label, text, action, disabled = false) => el("p", "choice", button(label, () => {
    dialog.close();
    return action();
  }, { id: `save-${id}`, disabled }), el("span", "muted", text));
  fill(dialog,
    el("h2", {}, "Save"),
    !result && el("p", "box", state.verdict.problems.length > 0
      ? "The project has problems to mend before it can be saved as a file. Until then, this browser keeps it."
      : "There is no plan for the project as it is now, so only the project is saved."),
    choice("xlsx", "Workbook", result ? "The project, the plan and a chart, for Excel." : "The project, for Excel.", () => save("xlsx", result)),
    choice("html", "Web page", "The plan to pass on, with the project inside it.", () => save("html", result), !result),
    choice("pdf", "Print or PDF", "The plan, its chart and its dates.", print, !result),
    choice("toml", "Project as TOML", "For the command f2rp.", () => save("toml", "")),
    choice("json", "Project as JSON", "For other programs.", () => save("json", "")),
    choice("plan", "Plan as JSON", "For other programs.", () => download(result, "-plan.json"), !result),
    el("p", "line", el("span", "muted grow", "All but the PDF can be opened here again."), button("Close", () => dialog.close())));
  document.body.append(dialog);
  dialog.showModal();
}
