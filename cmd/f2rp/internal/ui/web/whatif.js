// The view that tries changes: one beside the plan, the most helpful ones, and every size of pool.

/** @import { Action, Explanation, Plan, Project, View } from "./types.js" */

import { button, el, figure, fill, form, labelled, sentence, table } from "./dom.js";
import { busy, hasSchedule, makePlan, planned, running, search } from "./search.js";
import { call } from "./server.js";
import { POOL, edited, setting, stageName } from "./sheets.js";
import { change, show, state } from "./store.js";

const KEYS = [POOL, "crews.m1", "crews.m2"];
const inputs = KEYS.map((key) => el("input", { id: `if-${key.replace(".", "-")}`, placeholder: "1", size: 8 }));
const [trial, advice, curve] = ["trial", "advice", "curve"].map((id) => el("div", { id }));
const waits = { trial: el("div"), advice: el("div"), curve: el("div") };
const element = el("div", "whatif");

/** The plan that the answers are about; undefined before the first drawing. @type {Plan | null | undefined} */
let base;

/** @param {Action} action */
async function compare({ label, edits }) {
  const project = edited(state.work.project, edits), plan = state.work.lastSchedule;
  const [problem] = (await call("check", { project })).problems;
  if (problem) throw new Error(problem.text);
  KEYS.forEach((key, i) => { inputs[i].value = project.settings[key] ?? ""; });
  fill(trial);
  inputs[0].scrollIntoView({ block: "nearest" });
  await search("solve", "trial", { project, plan, old: state.work.old, beside: plan }, (other) => drawTrial(label, project, other));
}

/** @param {string} label @param {Project} project @param {Plan} other */
function drawTrial(label, project, other) {
  const keep = () => {
    change({ project, ...planned({ ...other, changes: "", beside: "" }) });
    show("plan");
  };
  if (!hasSchedule(other)) return fill(trial, el("h3", {}, other.title), el("p", {}, sentence(other.text)));
  fill(trial,
    el("p", "box good line", el("strong", "grow", other.changes && sentence(other.changes)), button("Keep this change", keep, { id: "keep" })),
    el("h3", {}, `${label}: ${other.title.replace("The", "the")}`), el("p", "muted", other.text), figure(other.chart),
    other.beside && el("h3", {}, `As it is: ${base?.title.replace("The", "the")}`), figure(other.beside));
}

/** @param {Explanation} explanation */
function drawAdvice({ advice: list, certainty, brief, chain }) {
  const item = (/** @type {Action & { gain: string }} */ { label, edits, gain }) => el("li", "line",
    el("span", "grow", el("strong", {}, sentence(label).replace(/\.$/, ": ")), gain),
    button("Compare", () => compare({ label: `With ${label}`, edits })));
  fill(advice,
    el("ul", "advice", ...list.map(item)),
    el("p", "muted", list.length > 0 ? certainty : "None of the changes that were tried would help."),
    el("details", {}, el("summary", {}, "What holds up the end"), el("p", {}, sentence(brief)), table(chain)));
}

function drawQuestions() {
  const { project, lastSchedule: plan } = state.work;
  const names = [`${project.settings["labels.resource"] || "pool"} at the start`, ...[1, 2].map((stage) => `${stageName(project, stage)} crews`)];
  const ask = () => compare({ label: "With this change", edits: KEYS.map((key, i) => setting(key, inputs[i].value)) });
  KEYS.forEach((key, i) => { inputs[i].value = project.settings[key] || "1"; });
  [trial, advice, curve].forEach((answer) => fill(answer));
  fill(element,
    el("section", "card", el("h2", {}, "Try another pool, or more crews"),
      form(ask, ...names.map((name, i) => labelled(name, inputs[i])), el("button", { id: "compare" }, "Compare with the plan")), waits.trial, trial),
    el("section", "card",
      el("div", "line", el("h2", "grow", "What would help most"), button("Find out", () => search("explain", "advice", { project, plan }, drawAdvice), { id: "explain" })),
      waits.advice, advice),
    el("section", "card",
      el("div", "line", el("h2", "grow", "The end against the size of the pool"),
        button("Draw the curve", () => search("curve", "curve", { project, plan }, ({ chart }) => fill(curve, figure(chart))), { id: "draw-curve" })),
      waits.curve, curve));
}

function draw() {
  const { plan, isFresh } = state.work, usable = isFresh && hasSchedule(plan) && running?.purpose !== "plan" ? plan : null;
  if (!usable) {
    fill(element, el("h1", {}, "What if"), el("p", "lead", "A change is compared with a plan for the project as it is, so that comes first."), busy("plan") || button("Make a plan", makePlan));
  } else if (usable !== base) {
    drawQuestions();
  }
  base = usable;
  for (const [purpose, wait] of Object.entries(waits)) fill(wait, busy(purpose));
}

/** @type {View} */
export const whatIfView = { element, draw };
