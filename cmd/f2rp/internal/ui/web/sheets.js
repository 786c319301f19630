// Pure functions on a project and its sheets.

/** @import { Edit, Project, Remark, Sheet } from "./types.js" */

import { program } from "./server.js";

export const SETTINGS = "Settings";
export const POOL = "initial_resource";

/** @type {Record<string, string[]>} */
const NEEDED = { Jobs: ["p", "q", "alpha", "beta"], Deliveries: ["time", "amount"], Downtime: ["machine", "start", "end"], Holidays: ["from"] };

/** @param {Project} project @param {string} use */
export const sheetFor = (project, use) => project.sheets.find((sheet) => sheet.use === use);

/** @param {Project} project @param {number} stage */
export const stageName = (project, stage) => project.settings[`labels.m${stage}`] || `Stage ${stage}`;

/** @param {Project} project @param {string} header */
export const withStageName = (project, header) => header.replace(/^Stage ([12])/, (_, stage) => stageName(project, Number(stage)));

/** Lists what a column can be, in the project's own words. @param {Project} project @param {string} use */
export function fieldsOf(project, use) {
  const blank = sheetFor(program.blank, use);
  return Object.entries(blank?.columns ?? {}).sort((a, b) => a[1] - b[1]).map(([key, position]) => ({
    key,
    label: withStageName(project, blank?.header[position] ?? ""),
    help: blank?.help?.[position] ?? "",
  }));
}

/** Lists those that a sheet cannot do without, and the jobs' names. @param {Project} project @param {string} use */
export const mainFields = (project, use) => fieldsOf(project, use).filter(({ key }) => key === "id" || NEEDED[use].includes(key));

/** @param {Project} project @returns {Remark[]} */
export const missingColumns = (project) => project.sheets.flatMap(({ use, rows, columns }) => {
  const missing = fieldsOf(project, use).filter(({ key }) => NEEDED[use].includes(key) && !(key in columns));
  const text = `say which column holds ${missing.map(({ label }) => `"${label}"`).join(", ")}`;
  return rows.length > 0 && missing.length > 0 ? [{ sheet: use, row: -1, field: "", text }] : [];
});

/** Gives each use a sheet, and puts those first. @param {Project} project @returns {Project} */
export function completed(project) {
  if (project.files) return project;
  const used = program.blank.sheets.map((blank) => sheetFor(project, blank.use) ?? blank);
  return { ...project, sheets: [...used, ...project.sheets.filter(({ use, rows }) => !use && rows.length > 0)] };
}

/** @param {Project} project @param {Sheet} sheet @param {Partial<Sheet>} part @returns {Project} */
export const withSheet = (project, sheet, part) => ({ ...project, sheets: project.sheets.map((s) => (s === sheet ? { ...s, ...part } : s)) });

/** @param {Project} project @param {Sheet} sheet @param {string} key @returns {Sheet} */
export function withColumn(project, sheet, key) {
  if (key in sheet.columns) return sheet;
  const label = fieldsOf(project, sheet.use).find((field) => field.key === key)?.label ?? key;
  return { ...sheet, header: [...sheet.header, label], columns: { ...sheet.columns, [key]: sheet.header.length } };
}

/** @param {string[] | null | undefined} row @param {number} column @param {string} text */
export function withCell(row, column, text) {
  return Array.from({ length: Math.max(row?.length ?? 0, column + 1) }, (_, i) => (i === column ? text : row?.[i] ?? ""));
}

/** @param {Project} project @param {Edit[]} edits @returns {Project} */
export function edited(project, edits) {
  const settings = { ...project.settings };
  const sheets = project.sheets.map((sheet) => ({ ...sheet, rows: [...sheet.rows] }));
  for (const { sheet: use, row, field, value } of edits) {
    const sheet = sheets.find((s) => s.use === use);
    if (!sheet) {
      settings[field] = value;
    } else if (!field) {
      sheet.rows.splice(row, 1);
    } else {
      Object.assign(sheet, withColumn(project, sheet, field));
      sheet.rows[row] = withCell(sheet.rows[row], sheet.columns[field], value);
    }
  }
  return { ...project, settings, sheets };
}

/** @param {string} field @param {string} value @returns {Edit} */
export const setting = (field, value) => ({ sheet: SETTINGS, row: -1, field, value });
