// The state of the page: the work in hand, its undo, and the verdict on it.

/** @import { Place, Project, Verdict, Work } from "./types.js" */

import { notify, report, sentence } from "./dom.js";
import { call, program } from "./server.js";
import { missingColumns, sheetFor } from "./sheets.js";
import { keep, reserve } from "./storage.js";

const MOST_UNDOS = 200;
const TYPING_PAUSE = 200; // milliseconds

/** @type {Work} */
export const NO_WORK = { project: program.blank, notes: [], plan: null, isFresh: false, lastSchedule: "", old: "", report: null };

export const state = {
  id: "", // of the work, or "" before there is one
  work: NO_WORK,
  undos: /** @type {Work[]} */ ([]),
  redos: /** @type {Work[]} */ ([]),
  verdict: /** @type {Verdict} */ ({ problems: [], readings: [], notes: [], jobs: 0 }),
  view: "start",
  /** The place that the project's view should go to. */
  target: /** @type {Place | null} */ (null),
  /** It is aborted when the project changes, which ends whatever was asked about it. */
  questions: new AbortController(),
};

export const changes = new EventTarget();
export const redraw = () => changes.dispatchEvent(new Event("change"));

/** @param {string} view @param {Place | null} target */
export function show(view, target = null) {
  Object.assign(state, { view, target });
  sessionStorage.view = view;
  redraw();
}

/** Changes the work, with no step of undo. @param {Partial<Work>} part */
export function update(part) {
  const before = state.work.project;
  state.work = { ...state.work, ...part };
  keep(state.id, state.work);
  if (state.work.project !== before) checkSoon();
  redraw();
}

let lastGroup = "";

/** Changes the work in one step of undo. @param {Partial<Work>} part @param {string} group - changes in a row with the same group are one step */
export function change(part, group = "") {
  if (!group || group !== lastGroup) state.undos = [...state.undos.slice(1 - MOST_UNDOS), state.work];
  [lastGroup, state.redos] = [group, []];
  notify("");
  update(part.project ? { isFresh: false, ...part } : part);
}

/** @param {Work[]} from @param {Work[]} to */
function step(from, to) {
  const work = from.pop();
  if (!work) return;
  to.push(state.work);
  lastGroup = "";
  update(work);
}

export const undo = () => step(state.undos, state.redos);
export const redo = () => step(state.redos, state.undos);

/** Takes up another project. The last one stays in the browser. @param {Work} work @param {string} id */
export async function begin(work, id = crypto.randomUUID()) {
  Object.assign(state, { id: await reserve(id), undos: [], redos: [], verdict: { problems: [], readings: [], notes: [], jobs: 0 } });
  [sessionStorage.id, lastGroup] = [state.id, ""];
  update({ ...work, project: { ...work.project } });
}

function checkSoon() {
  state.questions.abort();
  const { signal } = state.questions = new AbortController();
  document.body.ariaBusy = "true"; // until the verdict is drawn
  setTimeout(async () => {
    if (!signal.aborted) await check().catch(report);
    if (!signal.aborted) document.body.ariaBusy = "false";
  }, TYPING_PAUSE);
}

/** @type {Project | null} */
let checked = null;

/** Has the project read, and returns whether it is free of problems. */
export async function check() {
  const { project } = state.work;
  if (project !== checked) {
    const verdict = await call("check", { project }, { signal: state.questions.signal });
    const missing = missingColumns(project); // which make every row wrong
    const others = verdict.problems.filter((problem) => !missing.some(({ sheet }) => sheet === problem.sheet || !problem.sheet));
    [state.verdict, checked] = [{ ...verdict, problems: [...missing, ...others] }, project];
    redraw();
  }
  return state.verdict.problems.length === 0;
}

/** Goes to the project's first problem, and fails, if it has one. */
export async function demandSound() {
  if (await check()) return;
  const [first] = state.verdict.problems;
  show("project", first);
  throw new Error(sheetFor(state.work.project, "Jobs")?.rows.length === 0 ? "Put in some jobs first." : `Mend the project first. ${sentence(first.text)}`);
}
