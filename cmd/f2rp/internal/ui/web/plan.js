// The plan's view: its headline, its chart, its dates and the chosen job.

/** @import { Job, Plan, View } from "./types.js" */

import { conflictOf } from "./conflict.js";
import { button, el, figure, fill, form, labelled, table } from "./dom.js";
import { Grid } from "./grid.js";
import { busy, editAndPlan, makePlan, running } from "./search.js";
import { state } from "./store.js";

const PAPER = { long: 960, short: 700 }; // pixels within the margins, of both A4 and Letter

const dates = new Grid("dates", "The dates of each job");
const [headline, chart, more, paper] = [el("section", { id: "headline", ariaLive: "polite" }), el("section", "picture"), el("section", "more"), el("section", "paper")];
const panel = el("aside", { id: "job", ariaLabel: "The chosen job" });
const list = el("section", "dates", el("h2", {}, "Dates"), dates.element);

/** @type {Plan | null} */
let drawn = null;
let chosen = -1; // the job's index in the chart
let chosenIn = ""; // the id of the work

/** @param {number} index */
function choose(index) {
  chosen = index;
  for (const bar of chart.querySelectorAll(".chosen")) bar.classList.remove("chosen");
  for (const bar of chart.querySelectorAll(`.j${index}`)) bar.classList.add("chosen");
  const job = drawn?.jobs.find((job) => job.index === index);
  panel.hidden = !job;
  if (job) drawPanel(job);
}

chart.addEventListener("click", ({ target }) => {
  const name = /** @type {Element} */ (target).closest(".job, .row")?.getAttribute("class")?.match(/\bj(\d+)/);
  if (!name) return;
  choose(Number(name[1]));
  dates.goTo(drawn?.jobs.findIndex((job) => job.index === chosen) ?? 0);
});

/** @param {Job} job */
function drawPanel({ cells: [name], waits, row, start, pinned, begun }) {
  const startAt = (/** @type {string} */ value) => editAndPlan([{ sheet: "Jobs", row, field: "m1_start", value }]);
  const date = el("input", { id: "job-start", value: start, required: true });
  fill(panel,
    el("div", "grow", el("h2", {}, name), ...waits.map((text) => el("p", {}, text))),
    state.work.isFresh && row >= 0 && !begun && form(() => startAt(date.value),
      labelled("Start", date),
      el("button", { id: "pin" }, "Pin it there and plan again"),
      pinned && button("Unpin", () => startAt(""), { id: "unpin" })),
    button("Close", () => choose(-1)));
}

/** @param {Plan} plan */
function staleness({ misfit }) {
  const text = misfit ? `This plan no longer fits the project: ${misfit}.` : "The project has changed since this plan was made.";
  return el("p", "box warning line", el("span", "grow", text), button("Plan again", makePlan));
}

/** A better plan of the same project is shown at the zoom and the place of the last. @param {Plan | null} plan */
function drawChart(plan) {
  const part = (/** @type {string} */ selector) => /** @type {HTMLElement | null} */ (chart.querySelector(selector));
  const [width, scrollLeft] = [part(".sheet")?.style.width, part(".scroller")?.scrollLeft];
  fill(chart, plan?.chart && figure(plan.chart));
  if (!width || chosenIn !== state.id) return;
  part(".sheet")?.style.setProperty("width", width);
  part(".scroller")?.scrollTo(scrollLeft ?? 0, 0);
}

function draw() {
  const { plan, isFresh, project } = state.work, isSearching = running?.purpose === "plan";
  const isInfeasible = plan?.status === "infeasible";
  fill(headline,
    plan && !isFresh && !isSearching && staleness(plan),
    el("p", "paper", project.settings.name),
    el("h1", {}, plan && (isFresh || !isSearching) ? plan.title : isSearching ? "Looking for a plan" : "No plan yet"),
    plan && (isFresh || !isSearching) && (isInfeasible ? conflictOf(plan) : el("div", "lead", el("p", {}, plan.text), plan.changes && el("p", {}, plan.changes))),
    !plan && !isSearching && el("p", "lead", "When the jobs and the pool are in, choose Make a plan."),
    busy("plan"));
  chart.classList.toggle("stale", !isFresh);
  list.hidden = !plan?.header;
  dates.show({ header: plan?.header ?? [], rows: plan?.jobs.map((job) => job.cells) ?? [], onChoose: (row) => choose(plan?.jobs[row].index ?? -1) });
  if (plan !== drawn) {
    drawn = plan;
    drawChart(plan);
    fill(more, plan && el("details", {}, el("summary", {}, "Technical details"), el("ul", {}, ...plan.details.map((text) => el("li", {}, text)))));
  }
  choose(chosenIn === state.id ? chosen : -1);
  chosenIn = state.id;
}

/** Fits the whole chart on the first page, and lists all the dates, where the screen has only those in view. */
export function drawForPaper() {
  fill(paper, drawn?.header && table([drawn.header, ...drawn.jobs.map((job) => job.cells)]));
  /** @type {HTMLElement | null} */ (chart.querySelector('[data-zoom="0"]'))?.click();
  const zoomFor = (/** @type {number} */ width, /** @type {number} */ height) => Math.min(width / chart.offsetWidth, (height - headline.offsetHeight - 40) / chart.offsetHeight);
  const [wide, tall] = [zoomFor(PAPER.long, PAPER.short), zoomFor(PAPER.short, PAPER.long)];
  document.body.classList.toggle("tall", tall > wide);
  chart.style.setProperty("--zoom", String(Math.max(wide, tall)));
}

/** @type {View} */
export const planView = { element: el("div", "plan", headline, chart, list, panel, paper, more), draw };
