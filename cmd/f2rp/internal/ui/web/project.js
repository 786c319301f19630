// The project's view: its sheets, what each column is, and its problems.

/** @import { Place, Remark, Sheet, View } from "./types.js" */
/** @import { Mark } from "./grid.js" */

import { button, count, el, fill, labelled, select, sentence } from "./dom.js";
import { Grid } from "./grid.js";
import { columnList, columnQuestions } from "./columns.js";
import { conflictOf } from "./conflict.js";
import { call, program } from "./server.js";
import { drawSettings, focusSetting, settingsForm } from "./settings.js";
import { SETTINGS, completed, fieldsOf, missingColumns, sheetFor, withColumn, withSheet, withStageName } from "./sheets.js";
import { change, redraw, show, state } from "./store.js";

const MOST_LISTED = 3;

/** @type {Record<string, string>} */
const PURPOSES = {
  Jobs: "A row for each job. Type, or paste from a spreadsheet.",
  Deliveries: "What is added to the pool later on.",
  Downtime: "When a stage does no work. The stage is 1, 2 or both.",
  Holidays: "Days off for both stages, if times are in working days or hours.",
  "": "This sheet is not used yet. Does it hold deliveries, downtime or holidays?",
};

const grid = new Grid("sheet", "The sheet");
const [tabs, questions, tools] = [el("nav", { className: "tabs", ariaLabel: "Sheets" }), el("div"), el("div", "line")];
const [messages, foot] = [el("div"), el("div")]; // below the grid, so that no cell moves when one comes or goes
let chosen = 0; // the index of the sheet in view
let chosenIn = ""; // the id of the work

/** @param {Sheet} sheet @param {Partial<Sheet>} part */
const changeSheet = (sheet, part) => change({ project: withSheet(state.work.project, sheet, part) });

/** @param {Sheet} sheet @param {string} use */
async function takeAs(sheet, use) {
  const { project } = state.work;
  const [{ columns }] = (await call("match", { project: { sheets: [{ ...sheet, use, rows: sheet.rows.slice(0, 50) }] } }, { signal: state.questions.signal })).sheets;
  const sheets = project.sheets.map((s) => (s === sheet ? { ...s, use, columns } : s.use === use ? { ...s, use: "" } : s));
  const next = completed({ ...project, sheets });
  chosen = next.sheets.indexOf(sheets[project.sheets.indexOf(sheet)]);
  change({ project: next });
}

/** @param {Sheet} sheet */
function drawTools(sheet) {
  const { project } = state.work, absent = fieldsOf(project, sheet.use).filter(({ key }) => !(key in sheet.columns));
  const uses = [["", "Not used"], ...program.blank.sheets.map(({ use }) => [use, use])];
  const add = (/** @type {string} */ key) => {
    changeSheet(sheet, withColumn(project, sheet, key));
    grid.goTo(0, sheet.header.length);
  };
  fill(tools,
    el("span", "muted grow", PURPOSES[sheet.use]),
    !sheet.help && sheet.name !== "Jobs" && labelled("Use as", select(uses, sheet.use, (use) => takeAs(sheet, use), { id: "use" })),
    absent.length > 0 && select([["", "Add a column"], ...absent.map(({ key, label }) => [key, label])], "", add, { id: "add-column", ariaLabel: "Add a column" }),
    button("Delete row", () => grid.removeRows(), { id: "delete-row", title: "Ctrl+Delete", disabled: sheet.rows.length === 0 }));
}

/** @param {Sheet} sheet @param {Remark[]} clashes */
function drawSheet(sheet, clashes) {
  /** @type {Map<string, Mark>} */
  const marks = new Map();
  for (const [kind, remarks] of /** @type {const} */ ([["reading", state.verdict.readings], ["clash", clashes], ["problem", state.verdict.problems]])) {
    for (const { sheet: use, row, field, text } of remarks) if (use === sheet.use) marks.set(`${row} ${sheet.columns[field] ?? -1}`, { kind, text: sentence(text) });
  }
  const used = new Set(Object.values(sheet.columns));
  grid.show({
    header: sheet.header.map((text) => withStageName(state.work.project, text)),
    rows: sheet.rows,
    control: (column) => sheet.use !== "" && columnList(sheet, column),
    isMuted: (column) => !sheet.use || !used.has(column),
    markOf: (row, column) => marks.get(`${row} ${column}`),
    onEdit: (rows) => changeSheet(sheet, { rows }),
  });
}

/** @param {Place} place */
function nameOf({ sheet, row, field }) {
  if (row < 0 || sheet === SETTINGS) return sheet;
  const column = fieldsOf(state.work.project, sheet).find(({ key }) => key === field);
  return `${sheet}, row ${row + 1}${column ? `, ${column.label}` : ""}`;
}

/** @param {Remark[]} problems */
function problemList(problems) {
  const items = problems.slice(0, MOST_LISTED).map((problem) => el("li", {},
    problem.sheet && button(nameOf(problem), () => show("project", problem), { className: "link" }),
    problem.sheet && ": ", sentence(problem.text)));
  const more = problems.length - items.length;
  return el("ul", { id: "problems", className: "box alarm" }, ...items, more > 0 && el("li", {}, `And ${more.toLocaleString("en")} more.`));
}

/** @param {Place} place */
function goTo({ sheet: use, row, field }) {
  const sheet = sheetFor(state.work.project, use);
  if (!sheet) return focusSetting(field);
  grid.element.focus();
  grid.goTo(row, sheet.columns[field] ?? 0);
}

function draw() {
  const { work: { project, plan, isFresh, notes }, verdict, target } = state;
  const clashes = isFresh ? plan?.clashes ?? [] : [];
  const isEmpty = sheetFor(project, "Jobs")?.rows.length === 0, problems = isEmpty ? [] : verdict.problems;
  const allNotes = [...new Set([...notes, ...verdict.notes])], isOpen = foot.querySelector("details")?.open;
  if (chosenIn !== state.id) [chosen, chosenIn] = [0, state.id];
  if (target && sheetFor(project, target.sheet)) chosen = project.sheets.findIndex(({ use }) => use === target.sheet);
  const sheet = project.sheets[chosen] ?? project.sheets[chosen = 0];
  const isAsking = missingColumns(project).some((problem) => problem.sheet === sheet.use);
  fill(questions, isAsking && columnQuestions(sheet));
  drawSettings(isAsking ? [] : [...problems, ...clashes]);
  fill(messages,
    project.files && el("p", "box", `This project has ${count(verdict.jobs, "job")}, and this page edits tables of up to ${count(program.mostRows, "row")}. ` +
      "You can still change the pool and the crews, make a plan, and save it. To change a job, edit the file and open it again."),
    !isAsking && problems.length > 0 && problemList(problems),
    isFresh && plan?.status === "infeasible" && conflictOf(plan));
  fill(foot, allNotes.length > 0 && el("details", { open: isOpen }, el("summary", { id: "notes" }, `${count(allNotes.length, "note")} on how this was read`),
    el("ul", {}, ...allNotes.map((note) => el("li", {}, sentence(note))))));
  tabs.hidden = tools.hidden = grid.element.hidden = !sheet;
  if (sheet) {
    fill(tabs, ...project.sheets.map(({ name, use, rows }, i) => {
      const tab = button(use || name, () => {
        chosen = i;
        redraw();
        grid.goTo(0, 0);
      }, { id: `sheet-${i}`, className: use ? "" : "unused", ariaCurrent: String(i === chosen) });
      if (!use) tab.append(el("small", {}, "not used"));
      else if (problems.some((problem) => problem.sheet === use)) tab.append(el("small", { className: "wrong", title: "It has a problem" }, "!"));
      else tab.append(el("small", {}, String((use === "Jobs" && verdict.jobs) || rows.length))); // a row of totals is no job
      return tab;
    }));
    drawTools(sheet);
    drawSheet(sheet, clashes);
  }
  state.target = null;
  if (target) goTo(target);
}

/** @type {View} */
export const projectView = { element: el("div", "project", settingsForm, el("section", "sheets", tabs, questions, tools, grid.element, messages, foot)), draw };
