// Elements. Users' text is only ever set as text.

import { enliven } from "./chart.js";

/** @typedef {Node | string | false | null | undefined} Child */

/** @param {Child[]} children */
const present = (children) => children.flatMap((child) => (child ? [child] : []));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]> | string} properties - or only its class @param {Child[]} children
 */
export function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  element.append(...present(children));
  return element;
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * Replaces the children. The focus goes to the new element with the same id, or else to the parent.
 * @param {HTMLElement} parent @param {Child[]} children
 */
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...present(children));
  if (!focused) return;
  parent.tabIndex = -1;
  parent.focus({ preventScroll: true });
  document.getElementById(focused.id)?.focus({ preventScroll: true });
}

/** Shows a message above the page, or takes it away. @param {string} text */
export function notify(text) {
  fill(byId("notice"), text && el("p", "box alarm", el("span", {}, sentence(text)), button("Close", () => notify(""))));
}

/** @param {unknown} error */
export function report(error) {
  if (error instanceof Error && error.name !== "AbortError") notify(error.message);
}

/** Runs what a person asked for, and tells them if it fails. @param {() => unknown} action */
export function attempt(action) {
  notify("");
  (async () => action())().catch(report);
}

const typedIn = () => document.querySelector(".cells input")?.closest("div");

/** Ends the typing in a cell, which keeps its text. */
export const endTyping = () => typedIn()?.focus();

/** @param {string} label @param {() => unknown} action @param {Partial<HTMLButtonElement>} properties */
export function button(label, action, properties = {}) {
  // The typing ends only with the click, since that redraws the button, which would lose the click.
  const onmousedown = () => !typedIn();
  const onclick = () => {
    endTyping();
    attempt(action);
  };
  return el("button", { type: "button", onmousedown, onclick, ...properties }, label);
}

/** @param {() => unknown} action @param {Child[]} children */
export function form(action, ...children) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    attempt(action);
  };
  return el("form", { className: "line", onsubmit }, ...children);
}

/** @param {string[][]} options - each a value and its text @param {string} value @param {(value: string) => unknown} choose @param {Partial<HTMLSelectElement>} properties */
export function select(options, value, choose, properties = {}) {
  const list = el("select", properties, ...options.map(([value, text]) => el("option", { value }, text)));
  list.value = value;
  // A key opens the list. While it is closed, each choice that the key passed on its way would take effect.
  list.onkeydown = (event) => {
    if (!/^(Arrow|Page|Home|End|\S$)/.test(event.key) || event.ctrlKey || event.metaKey || event.altKey || !list.showPicker) return;
    event.preventDefault();
    list.showPicker();
  };
  list.onchange = () => attempt(() => choose(list.value));
  return list;
}

/** @param {string} text @param {Child[]} controls */
export const labelled = (text, ...controls) => el("label", {}, el("span", {}, text), ...controls);

/** @param {string[][]} rows - the first is the header */
export function table([header, ...rows]) {
  const line = (/** @type {"th" | "td"} */ tag, /** @type {string[]} */ cells) => el("tr", {}, ...cells.map((text) => el(tag, {}, text)));
  return el("table", "plain", el("thead", {}, line("th", header)), el("tbody", {}, ...rows.map((row) => line("td", row))));
}

/** @param {string} markup - a chart from the server, which has escaped all text */
export function figure(markup) {
  const element = el("figure", { innerHTML: markup });
  if (element.firstElementChild instanceof HTMLElement) enliven(element.firstElementChild);
  return element;
}

/** Gives a capital and a full stop, but leaves a file's name as it is. @param {string} text */
export const sentence = (text) => text.replace(/^[a-z]+(?=[ ,;])/, (word) => word[0].toUpperCase() + word.slice(1)).replace(/[^.?!]$/, "$&.");

/** @param {number} n @param {string} noun */
export const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
