// The form beside the sheets: the pool, the crews, the names and the calendar.

/** @import { Remark } from "./types.js" */

import { el, sentence } from "./dom.js";
import { POOL, SETTINGS, edited, setting } from "./sheets.js";
import { change, state } from "./store.js";

const DATE = "YYYY-MM-DD";

const UNITS = [["", "Plain numbers, no dates"], ["working-day", "Working days"], ["day", "Days"], ["week", "Weeks"], ["month", "Months"],
  ["working-hour", "Working hours"], ["hour", "Hours"], ["minute", "Minutes"]];
const MODES = [["", "Any order in each stage"], ["permutation", "The same order in both"], ["preemptive", "Work may pause"]];

/** @type {{ key: string, label: HTMLElement, control: HTMLInputElement | HTMLSelectElement, message: HTMLElement }[]} */
const fields = [];

/** @param {string} key @param {string} text @param {string | string[][]} hint - a placeholder, or the choices */
function field(key, text, hint = "") {
  const id = `setting-${key.replace(".", "-")}`, message = el("small", { id: `${id}-problem` });
  const control = typeof hint === "string"
    ? el("input", { id, placeholder: hint, autocomplete: "off" })
    : el("select", { id }, ...hint.map(([value, text]) => el("option", { value }, text)));
  control.setAttribute("aria-describedby", message.id);
  control.oninput = () => change({ project: edited(state.work.project, [setting(key, control.value)]) }, key);
  const label = el("label", {}, el("span", {}, text), control, message);
  fields.push({ key, label, control, message });
  return label;
}

/** @param {string} title @param {HTMLElement[]} labels */
const group = (title, ...labels) => el("fieldset", {}, el("legend", {}, title), ...labels);

export const settingsForm = el("aside", { className: "settings", ariaLabel: "Settings" },
  group("Project", field("name", "Name")),
  group("Pool", field(POOL, "Size at the start"), field("labels.resource", "What it holds", "units")),
  group("Stages",
    field("labels.m1", "Stage 1 name", "Stage 1"), field("crews.m1", "Stage 1 crews", "1"),
    field("labels.m2", "Stage 2 name", "Stage 2"), field("crews.m2", "Stage 2 crews", "1")),
  group("Calendar",
    field("calendar.start", "Start date", DATE), field("calendar.unit", "Unit of time", UNITS),
    field("calendar.weekend", "Weekend", "Sat, Sun"), field("calendar.hours", "Working hours", "09:00-17:00"),
    field("now", "Today, once work has begun", DATE)),
  group("Search", field("solve.time_limit", "Time limit", "10s"), field("solve.mode", "Order of work", MODES)));

/** Says whether a field has a use. One with a value always shows. @param {string} key */
function applies(key) {
  const { settings, files } = state.work.project, unit = settings["calendar.unit"] ?? "";
  if (files) return [POOL, "crews.m1", "crews.m2", "solve.time_limit"].includes(key);
  return Boolean(settings[key]) || ({ "calendar.weekend": unit.startsWith("working"), "calendar.hours": unit === "working-hour", now: false }[key] ?? true);
}

/** @param {Remark[]} remarks */
export function drawSettings(remarks) {
  for (const { key, label, control, message } of fields) {
    const value = state.work.project.settings[key] ?? "", problem = remarks.find(({ sheet, field }) => sheet === SETTINGS && field === key);
    if (control instanceof HTMLSelectElement && ![...control.options].some((option) => option.value === value)) control.add(el("option", { value }, value));
    if (control.value !== value) control.value = value;
    label.hidden = !applies(key) && !problem && control !== document.activeElement;
    control.ariaInvalid = String(Boolean(problem));
    message.textContent = problem ? sentence(problem.text) : "";
  }
}

/** @param {string} key */
export const focusSetting = (key) => fields.find((field) => field.key === key)?.control.focus();
