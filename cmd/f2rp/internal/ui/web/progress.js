// The view that takes the true starts and ends, and plans again from today.

/** @import { Remark, View } from "./types.js" */

import { button, count, el, fill, form, labelled, select, sentence } from "./dom.js";
import { Grid } from "./grid.js";
import { editAndPlan, makePlan } from "./search.js";
import { call } from "./server.js";
import { setting, stageName } from "./sheets.js";
import { change, demandSound, redraw, state } from "./store.js";

const USUAL_STABILITY = "2%";
const STABILITIES = [["2%", "Keep the old dates, if that is at most 2% longer"], ["5%", "Keep the old dates, if that is at most 5% longer"], ["0%", "End as soon as possible"]];

const grid = new Grid("past", "The true starts and ends");
const today = el("input", { id: "today", required: true, autocomplete: "off" });
const [intro, actions] = [el("div"), el("div", "line")];
const day = form(fillIn, labelled("Today is", today), el("button", { id: "fill-in" }, "Show what should have begun"));

/** The problems of these rows. Each stays until its row is edited. */
let faulty = { rows: /** @type {string[][]} */ ([]), problems: /** @type {Remark[]} */ ([]) };
let stability = USUAL_STABILITY;

/** Lists the work as the plan has it up to today, and keeps what was typed for an earlier day. */
async function fillIn() {
  await demandSound();
  const { project, lastSchedule: plan, report } = state.work;
  const { rows: planned } = await call("past", { project, plan, today: today.value });
  const typed = new Map(report?.rows.map((row, i) => [row[0], row.map((text, k) => (text === report.planned[i][k] ? null : text))]));
  change({ report: { today: today.value, planned, rows: planned.map((row) => row.map((text, k) => typed.get(row[0])?.[k] ?? text)) } });
}

async function planAgain() {
  if (today.value !== state.work.report?.today) return fillIn();
  await fillIn(); // the project may have changed since
  const { project, lastSchedule: plan, report } = state.work;
  if (!report) return;
  const { edits, problems } = await call("record", { project, plan, today: report.today, rows: report.rows });
  faulty = { rows: report.rows, problems };
  if (problems.length === 0) return editAndPlan([...edits, setting("solve.stable", stability)], { old: plan, report: null });
  redraw();
  grid.element.focus();
  grid.goTo(problems[0].row, Number(problems[0].field));
}

/** @type {unknown} */
let shownDay = null;

function draw() {
  const { project, lastSchedule, report } = state.work, canReport = lastSchedule !== "" && !project.files;
  fill(intro, el("h1", {}, "How has the work gone?"), el("p", "lead", canReport
    ? "Give today's date, and correct whatever went otherwise. For work under way, give the end that you now expect. Clear the dates of work that has not begun."
    : project.files ? "This project is too long to edit here. Use the command f2rp solve with --start and --now."
      : "Progress is measured against a plan. Make one, or open the one that you saved."),
  !lastSchedule && button("Make a plan", makePlan));
  day.hidden = !canReport;
  grid.element.hidden = actions.hidden = !canReport || !report;
  today.placeholder = project.settings["calendar.start"] ? "YYYY-MM-DD" : "a number";
  if (shownDay !== report?.today) today.value = report?.today ?? "";
  shownDay = report?.today;
  if (!report) return;
  grid.show({
    header: ["Job", ...[1, 2].flatMap((stage) => [`${stageName(project, stage)} began`, `${stageName(project, stage)} ends`])],
    rows: report.rows,
    hasFixedRows: true,
    onEdit: (rows) => change({ report: { ...report, rows } }),
    markOf(row, column) {
      const problem = faulty.rows[row] === report.rows[row] && faulty.problems.find((p) => p.row === row && p.field === String(column));
      if (problem) return { kind: "problem", text: sentence(problem.text) };
      const planned = report.planned[row][column];
      return report.rows[row][column] === planned ? undefined : { kind: "changed", text: planned ? `The plan had ${planned}.` : "" };
    },
  });
  const left = faulty.problems.filter(({ row }) => faulty.rows[row] === report.rows[row]).length;
  fill(actions,
    select(STABILITIES, stability, (value) => { stability = value; }, { id: "stability", ariaLabel: "What matters most" }),
    button("Plan again from today", planAgain, { id: "replan", className: "primary" }),
    left > 0 && el("span", { id: "left" }, `${count(left, "date")} to mend, marked in red.`));
}

/** @type {View} */
export const progressView = { element: el("div", "progress", intro, day, grid.element, actions), draw };
