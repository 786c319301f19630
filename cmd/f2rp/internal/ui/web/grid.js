// A table that is edited as a spreadsheet is. Only the rows in view are drawn.

import { formatCells, parseCells } from "./clipboard.js";
import { attempt, el, fill } from "./dom.js";
import { program } from "./server.js";
import { withCell } from "./sheets.js";

/** @typedef {{ kind: "problem" | "clash" | "reading" | "changed", text: string }} Mark */

/**
 * @typedef {object} Content
 * @property {string[]} header
 * @property {string[][]} rows
 * @property {(column: number) => HTMLSelectElement | false} [control] - stands above a column's header, or in its place if both say the same
 * @property {(column: number) => boolean} [isMuted]
 * @property {(row: number, column: number) => Mark | undefined} [markOf] - column -1 is the whole row
 * @property {(rows: string[][]) => void} [onEdit] - without it, the grid is only read
 * @property {(row: number) => void} [onChoose]
 * @property {boolean} [hasFixedRows] - they are named by the first column, and none can be added
 */

const ROW_HEIGHT = 30; // pixels, as in style.css
const OVERSCAN = 16; // rows
const ruler = /** @type {CanvasRenderingContext2D} */ (el("canvas").getContext("2d"));
ruler.font = getComputedStyle(document.body).font;

/** @type {Record<string, [number, number]>} */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-15, 0], PageDown: [15, 0], Home: [0, -Infinity], End: [0, Infinity] };

export class Grid {
  /** @type {Content} */
  #content = { header: [], rows: [] };
  #at = { row: 0, column: 0 };
  #anchor = this.#at; // the other corner of the selection
  /** @type {HTMLInputElement | null} */
  #editor = null;
  #firstTabbed = -1; // the column from which Tab set out, to which Enter goes back
  #firstDrawn = 0;
  #head = el("thead");
  #body = el("tbody");

  /** @param {string} id @param {string} label */
  constructor(id, label) {
    const grid = el("div", { id, className: "cells", tabIndex: 0, role: "grid", ariaLabel: label }, el("table", { role: "presentation" }, this.#head, this.#body));
    this.element = grid;
    grid.addEventListener("keydown", (event) => event.target === grid && this.#onKey(event));
    grid.onscroll = () => Math.abs(this.#firstInView() - this.#firstDrawn) > OVERSCAN / 2 && this.#onScroll();
    new ResizeObserver(() => grid.contains(document.activeElement) && this.#reveal()).observe(grid);
    this.#body.onmousedown = (event) => this.#onPress(event);
    for (const type of /** @type {const} */ (["copy", "cut", "paste"])) {
      document.addEventListener(type, (event) => document.activeElement === grid && attempt(() => this.#onClipboard(event)));
    }
  }

  /** @param {Content} content */
  show(content) {
    this.#content = content;
    const { header, rows, control } = content;
    const widthOf = (/** @type {string} */ text = "") => ruler.measureText(text).width;
    fill(this.#head, el("tr", { role: "row" }, el("th", "number"), ...header.map((text, column) => {
      const list = control?.(column), choice = list ? list.selectedOptions[0]?.text : "";
      const cell = el("th", { role: "columnheader" }, list, choice !== text && el("div", { title: text }, text));
      const widest = Math.max(1.1 * widthOf(text), widthOf(choice) + 12, ...rows.slice(0, 100).map((row) => widthOf(row?.[column])));
      if (content.onEdit || column < header.length - 1) cell.style.width = `${Math.min(320, Math.max(102, widest + 22))}px`;
      return cell;
    })));
    [this.#at, this.#anchor] = [this.#at, this.#anchor].map(({ row, column }) => this.#within(row, column));
    if (!this.#editor) this.#drawRows();
  }

  /** @param {number} row @param {number} column @param {boolean} isExtending */
  goTo(row, column = this.#at.column, isExtending = false) {
    if (row !== this.#at.row) this.#firstTabbed = -1;
    this.#at = this.#within(row, column);
    if (!isExtending) this.#anchor = this.#at;
    this.#reveal();
    this.#drawRows();
  }

  /** Scrolls to the active cell, with room below it for its message. */
  #reveal() {
    const grid = this.element;
    const top = this.#at.row * ROW_HEIGHT, room = grid.clientHeight - this.#head.offsetHeight;
    grid.scrollTop = Math.min(top, Math.max(grid.scrollTop, top + 3 * ROW_HEIGHT - room));
    const { cells } = this.#head.rows[0], { offsetLeft: left, offsetWidth: width } = cells[this.#at.column + 1] ?? grid;
    const frozen = cells[0].offsetWidth + (cells[1]?.offsetWidth ?? 0); // the number and the first column
    grid.scrollLeft = Math.min(this.#at.column > 0 ? left - frozen : 0, Math.max(grid.scrollLeft, left + width - grid.clientWidth));
  }

  /** @param {number} step */
  #tab(step) {
    if (this.#firstTabbed < 0) this.#firstTabbed = this.#at.column;
    this.goTo(this.#at.row, this.#at.column + step);
  }

  removeRows() {
    const { top, bottom } = this.#selection();
    this.#anchor = this.#at = { ...this.#at, row: top };
    this.#content.onEdit?.(this.#content.rows.filter((_, row) => row < top || row > bottom));
  }

  /** One empty row follows the last, to type a new one into. */
  #height = () => this.#content.rows.length + (this.#content.onEdit && !this.#content.hasFixedRows ? 1 : 0);
  #firstInView = () => Math.floor(this.element.scrollTop / ROW_HEIGHT);
  #activeCell = () => /** @type {HTMLElement | null} */ (this.#body.querySelector(".active"));

  /** @param {number} row @param {number} column */
  #within(row, column) {
    return { row: Math.max(0, Math.min(row, this.#height() - 1)), column: Math.max(0, Math.min(column, this.#content.header.length - 1)) };
  }

  #selection() {
    const [a, b] = [this.#at, this.#anchor];
    return { top: Math.min(a.row, b.row), bottom: Math.max(a.row, b.row), left: Math.min(a.column, b.column), right: Math.max(a.column, b.column) };
  }

  #drawRows() {
    this.#firstDrawn = Math.min(this.#firstInView(), this.#height());
    const from = Math.max(0, this.#firstDrawn - OVERSCAN), to = Math.min(this.#height(), this.#firstDrawn + Math.ceil(innerHeight / ROW_HEIGHT) + OVERSCAN);
    const [above, below] = [from, this.#height() - to].map((rows) => {
      const spacer = el("tr", { ariaHidden: "true" });
      spacer.style.height = `${rows * ROW_HEIGHT}px`;
      return spacer;
    });
    this.#body.replaceChildren(above, ...Array.from({ length: to - from }, (_, i) => this.#drawRow(from + i)), below);
    const active = this.#activeCell(), middle = this.element.scrollLeft + this.element.clientWidth / 2;
    active?.querySelector(".callout")?.classList.toggle("leftward", active.offsetLeft > middle);
    this.element.ariaRowCount = String(this.#height() + 1);
    this.element.setAttribute("aria-activedescendant", active?.id ?? "");
  }

  /** @param {number} row */
  #drawRow(row) {
    const { header, rows, markOf, isMuted } = this.#content, { top, bottom, left, right } = this.#selection();
    const ofRow = markOf?.(row, -1);
    const cells = header.map((_, column) => {
      const mark = markOf?.(row, column) ?? ofRow, isActive = row === this.#at.row && column === this.#at.column;
      const text = rows[row]?.[column] ?? "";
      const cell = el("td", { role: "gridcell", className: mark?.kind ?? "", title: mark?.text || text }, el("div", {}, text));
      Object.assign(cell.dataset, { row, column });
      cell.classList.toggle("muted", isMuted?.(column) ?? false);
      cell.classList.toggle("selected", top <= row && row <= bottom && left <= column && column <= right);
      if (!isActive) return cell;
      cell.id = `${this.element.id}-${row}-${column}`;
      cell.classList.add("active");
      if (mark?.text) cell.append(el("p", "callout", mark.text));
      return cell;
    });
    return el("tr", { role: "row", ariaRowIndex: String(row + 2) }, el("th", "number", row < rows.length ? String(row + 1) : "+"), ...cells);
  }

  #onScroll() {
    this.#editor?.blur();
    this.#drawRows();
  }

  /** @param {MouseEvent} event */
  #onPress(event) {
    const cell = /** @type {Element} */ (event.target).closest("td");
    if (!cell || event.target === this.#editor) return;
    event.preventDefault();
    this.element.focus({ preventScroll: true });
    this.#firstTabbed = -1;
    this.goTo(Number(cell.dataset.row), Number(cell.dataset.column), event.shiftKey);
    this.#content.onChoose?.(this.#at.row);
    if (event.detail === 2) this.#edit(true);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { key, shiftKey } = event, isCommand = (event.ctrlKey && !event.altKey) || event.metaKey, { row, column } = this.#at;
    const next = column + (shiftKey ? -1 : 1);
    if (key in MOVES) {
      const [down, across] = MOVES[key].map((distance) => distance * (isCommand ? 1e9 : 1));
      this.goTo(row + down, column + across, shiftKey);
      this.#content.onChoose?.(this.#at.row);
    } else if (key === "Tab" && this.#content.onEdit && next >= 0 && next < this.#content.header.length) { // at either edge it leaves the grid
      this.#tab(next - column);
    } else if (key === "a" && isCommand) {
      [this.#at, this.#anchor] = [this.#within(0, 0), this.#within(this.#content.rows.length - 1, Infinity)];
      this.goTo(0, 0, true);
    } else if (key === "Enter" || key === "F2") {
      this.#content.onChoose?.(row);
      this.#edit(true);
    } else if (key === "Delete" && isCommand && !this.#content.hasFixedRows) {
      this.removeRows();
    } else if (key === "Delete" || key === "Backspace") {
      this.#put([[""]]);
    } else {
      if (!isCommand && (key.length === 1 || key === "Dead" || key === "Process")) this.#edit(false); // which then gets the key
      return;
    }
    event.preventDefault();
  }

  /** @param {boolean} keepsText */
  #edit(keepsText) {
    const { row, column } = this.#at, { rows, onEdit, hasFixedRows, header } = this.#content;
    if (!onEdit || (hasFixedRows && column === 0)) return;
    this.goTo(row);
    const before = rows[row]?.[column] ?? "";
    const editor = this.#editor = el("input", { value: keepsText ? before : "", ariaLabel: header[column] });
    editor.onblur = () => {
      [editor.onblur, this.#editor] = [null, null];
      if (editor.value !== before) this.#put([[editor.value]]);
      this.#drawRows();
    };
    editor.onkeydown = (event) => {
      const back = event.shiftKey ? -1 : 1;
      const move = { Enter: [back, 0], Tab: [0, back], Escape: [0, 0] }[event.key] ?? (!keepsText && event.key.startsWith("Arrow") && MOVES[event.key]);
      if (!move || event.isComposing) return;
      event.preventDefault();
      if (event.key === "Escape") editor.value = before;
      this.element.focus({ preventScroll: true });
      if (event.key === "Tab") this.#tab(back);
      else this.goTo(row + move[0], event.key === "Enter" && this.#firstTabbed >= 0 ? this.#firstTabbed : column + move[1]);
    };
    this.#activeCell()?.prepend(editor);
    editor.focus({ preventScroll: true });
  }

  /** Puts cells at the selection. A single one fills it. @param {string[][]} block */
  #put(block) {
    const { header, onEdit, hasFixedRows } = this.#content, { top, bottom, left, right } = this.#selection();
    const rows = [...this.#content.rows];
    if (block.length === 1 && block[0].length === 1) block = Array(bottom - top + 1).fill(Array(right - left + 1).fill(block[0][0]));
    if (top + block.length > (hasFixedRows ? rows.length : program.mostRows)) throw new Error("That is more rows than fit here. Save them as a file, and open that.");
    if (block.some((texts) => texts.slice(header.length - left).some(Boolean))) throw new Error("That is more columns than fit here. Paste further left, or add a column first.");
    block.forEach((texts, i) => texts.slice(0, header.length - left).forEach((text, k) => {
      if (!hasFixedRows || left + k > 0) rows[top + i] = withCell(rows[top + i], left + k, text);
    }));
    while (rows.length > 0 && !rows[rows.length - 1]?.some(Boolean)) rows.pop();
    onEdit?.(rows);
  }

  /** @param {ClipboardEvent} event */
  #onClipboard(event) {
    event.preventDefault();
    const { top, bottom, left, right } = this.#selection();
    if (event.type === "paste") return this.#put(parseCells(event.clipboardData?.getData("text/plain") ?? ""));
    const cells = this.#content.rows.slice(top, bottom + 1).map((row) => Array.from({ length: right - left + 1 }, (_, k) => row?.[left + k] ?? ""));
    event.clipboardData?.setData("text/plain", formatCells(cells));
    if (event.type === "cut") this.#put([[""]]);
  }
}
