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
  inputs[0].scrollIntoView({ block: "start" });
  await search("solve", "trial", { project, plan, old: state.work.old, beside: plan }, (other) => drawTrial(label, project, other));
}

/** @param {string} label @param {Project} project @param {Plan} other */
function drawTrial(label, project, other) {
  const keep = () => {
    change({ project, ...planned({ ...other, comparison: null }) });
    show("plan");
  };
  if (!other.comparison) return fill(trial, el("p", "box warning", el("strong", {}, `${other.title}. `), sentence(other.text)));
  const { difference, changed, present } = other.comparison;
  fill(trial,
    el("p", "box line", el("span", "grow", el("strong", {}, sentence(difference)), " ", other.text), button("Keep this change", keep, { id: "keep" })),
    el("h3", {}, `${label}: ${other.title.replace("The", "the")}`), figure(changed),
    el("h3", {}, `As it is: ${base?.title.replace("The", "the")}`), figure(present));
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

/** Returns a value, in which +20 means 20 more than at present. @param {string} text @param {string} present */
function resolved(text, present) {
  if (!/^\s*[+-]/.test(text)) return text;
  const sum = Number(present) + Number(text.replaceAll(" ", ""));
  if (Number.isNaN(sum)) throw new Error("Give the new number itself, with no sign before it.");
  return String(Number(sum.toPrecision(15)));
}

/** @param {string} chart */
function drawCurve(chart) {
  fill(curve, figure(chart));
  curve.scrollIntoView({ block: "nearest" });
}

function drawQuestions() {
  const { project, lastSchedule: plan } = state.work;
  const names = [`${project.settings["labels.resource"] || "pool"} at the start`, ...[1, 2].map((stage) => `${stageName(project, stage)} crews`)];
  const ask = () => compare({ label: "With this change", edits: KEYS.map((key, i) => setting(key, resolved(inputs[i].value, project.settings[key] || "1"))) });
  KEYS.forEach((key, i) => { inputs[i].value = project.settings[key] || "1"; });
  [trial, advice, curve].forEach((answer) => fill(answer));
  fill(element,
    el("section", "card", el("h2", {}, "Try another pool, or more crews"), el("p", "muted", "Give a new number, or a change such as +20."),
      form(ask, ...names.map((name, i) => labelled(name, inputs[i])), el("button", { id: "compare" }, "Compare with the plan")), waits.trial, trial),
    el("section", "card",
      el("div", "line", el("h2", "grow", "What would help most"), button("Find out", () => search("explain", "advice", { project, plan }, drawAdvice), { id: "explain" })),
      el("p", "muted", "This tries a larger pool, one more crew, and dropping a date or a link that holds up the end."), waits.advice, advice),
    el("section", "card",
      el("div", "line", el("h2", "grow", "The end against the size of the pool"),
        button("Draw the curve", () => search("curve", "curve", { project, plan }, ({ chart }) => drawCurve(chart)), { id: "draw-curve" })),
      el("p", "muted", "This shows what a smaller pool would cost in time, and where a larger one stops helping."), waits.curve, curve));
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
