// The lists that say which column of a sheet is which.

/** @import { Sheet } from "./types.js" */

import { el, labelled, select } from "./dom.js";
import { fieldsOf, mainFields, withSheet } from "./sheets.js";
import { change, state } from "./store.js";

/** Has a column hold these fields, and no others. @param {Sheet} sheet @param {number} column @param {string[]} keys */
function assign(sheet, column, keys) {
  const columns = Object.fromEntries([...Object.entries(sheet.columns).filter(([, at]) => at !== column), ...keys.map((key) => [key, column])]);
  change({ project: withSheet(state.work.project, sheet, { columns }) });
}

/** Returns the list that says what a column is. @param {Sheet} sheet @param {number} column */
export function columnList(sheet, column) {
  const fields = fieldsOf(state.work.project, sheet.use), own = fields.filter(({ key }) => sheet.columns[key] === column);
  const options = [["", "Not used"], ...fields.map(({ key, label }) => [key, label]), ...(sheet.use === "Jobs" ? [["alpha beta", "Takes and gives back"]] : [])];
  return select(options, own.map(({ key }) => key).join(" "), (keys) => assign(sheet, column, keys.split(" ").filter(Boolean)), {
    id: `column-${column}`, className: own.length > 0 ? "mapped" : "", title: own[0]?.help ?? "", ariaLabel: `What the column ${sheet.header[column] || column + 1} is`,
  });
}

/** Asks for the columns that matter most. @param {Sheet} sheet */
export function columnQuestions(sheet) {
  const headers = sheet.header.map((text, column) => [String(column), text || `Column ${column + 1}`]);
  const lists = mainFields(state.work.project, sheet.use).map(({ key, label, help }) => {
    const column = sheet.columns[key], partner = { alpha: "beta", beta: "alpha" }[key] ?? ""; // which may share its column
    const choose = (/** @type {string} */ at) => assign(sheet, Number(at), sheet.columns[partner] === Number(at) ? [key, partner] : [key]);
    const list = select(column === undefined ? [["", "Choose"], ...headers] : headers, String(column ?? ""), choose, { id: `holds-${key}` });
    return labelled(label, list, el("small", "muted", help.replace(/(, in the unit|\. Add).*/, ".")));
  });
  return el("section", { id: "questions", className: "box" }, el("h2", {}, "Which column holds each of these?"), el("div", {}, ...lists));
}
