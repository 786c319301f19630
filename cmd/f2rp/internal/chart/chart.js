// Zoom widens a chart inside its scrolling frame. Only the ticks and the labels
// that are in view are drawn again. Users' text is only ever set as text.

/** @typedef {{ gap: number, room: number, ticks: { at: number, text: string, period: string }[] }} Graduation */
/** @typedef {{ job: SVGElement, name: string, left: number, right: number, y: number, height: number }} Bar */
/** @typedef {{ width: number, from: number, to: number }} View - the plot's pixels, and the shares of it that are in view */

const LETTER = 7; // pixels
const PERIOD_SHIFT = 14; // pixels to the left of its tick
const MAX_WIDTH = 2e6; // pixels; browsers lose precision beyond a few million

const tip = Object.assign(document.createElement("div"), { id: "tip", hidden: true });
document.body.append(tip);
addEventListener("scroll", () => { tip.hidden = true; }, true);

/** @param {Element} parent @param {string} selector */
const partsOf = (parent, selector) => /** @type {(HTMLElement & SVGElement)[]} */ ([...parent.querySelectorAll(selector)]);

/** @param {Element} parent @param {string} tag @param {Record<string, string | number>} attributes */
function add(parent, tag, attributes, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  parent.append(element);
}

/** @param {PointerEvent} event */
function showTip(event) {
  const owner = /** @type {Element} */ (event.target).closest("[data-tip]");
  tip.hidden = !owner;
  if (!owner) return;
  tip.textContent = owner.getAttribute("data-tip");
  tip.style.left = Math.max(0, Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20)) + "px";
  tip.style.top = Math.max(0, Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 8)) + "px";
}

/** @param {SVGElement} ruler @param {View} view */
function drawTicks(ruler, { width, from, to }) {
  const [low, high, places, top, bottom] = ["low", "high", "places", "top", "bottom"].map((key) => Number(ruler.dataset[key]));
  const label = (/** @type {number} */ value) => {
    const text = (value / 10 ** places).toFixed(places);
    return places ? text.replace(/\.?0+$/, "") : text;
  };
  const span = Math.max(1, high - low);
  let step = 1;
  for (let i = 0; (step / span) * width < LETTER * label(Math.floor(high / step) * step - step).length + 36; i++) step *= [2, 2.5, 2][i % 3];
  ruler.replaceChildren();
  for (let value = Math.ceil((low + from * span) / step) * step; value <= low + to * span; value += step) {
    const x = (100 * (value - low)) / span + "%";
    add(ruler, "line", { class: "grid", x1: x, x2: x, y1: top, y2: bottom + 4 });
    if (((high - value) / span) * width + 20 >= (LETTER * label(value).length) / 2) add(ruler, "text", { class: "tick", x, y: bottom + 17 }, label(value));
  }
}

/**
 * Does the same with the graduations that came with the chart, as dateRuler does in Go.
 * @param {SVGElement} ruler @param {Graduation[]} graduations @param {View} view
 */
function drawDates(ruler, graduations, { width, from, to }) {
  const [top, bottom] = ["top", "bottom"].map((key) => Number(ruler.dataset[key]));
  const { ticks, room } = graduations.find(({ gap, room }) => gap * width >= room) ?? graduations[graduations.length - 1];
  ruler.replaceChildren();
  let labelled = -Infinity, lastPeriod = "", periodEnd = -Infinity;
  for (const { at, text, period } of ticks.filter(({ at }) => from <= at && at <= to)) {
    const x = 100 * at + "%", pixel = at * width;
    add(ruler, "line", { class: "grid", x1: x, x2: x, y1: top, y2: bottom + 4 });
    const cut = from > 0 && pixel - from * width < room / 2; // by the left edge, where 13 would read as 3
    if (cut || pixel - labelled < room - LETTER) continue;
    labelled = pixel;
    add(ruler, "text", { class: "tick", x, y: bottom + 17 }, text);
    if (period === lastPeriod || pixel < periodEnd || pixel + LETTER * period.length > width + 2 * PERIOD_SHIFT + 6) continue;
    [lastPeriod, periodEnd] = [period, pixel + LETTER * (period.length + 1)];
    add(ruler, "text", { class: "name", x, dx: -PERIOD_SHIFT, y: bottom + 32 }, period);
  }
}

/**
 * Hides the amount of a delivery that would run into the one before it.
 * @param {Element} plot @param {View} view
 */
function spaceAmounts(plot, { width }) {
  let free = -Infinity;
  for (const text of partsOf(plot, ".amount")) {
    const middle = (parseFloat(text.getAttribute("x") ?? "") / 100) * width, half = (LETTER * (text.textContent.length + 1)) / 2;
    const fits = middle - half >= free;
    text.setAttribute("visibility", fits ? "visible" : "hidden");
    if (fits) free = middle + half;
  }
}

/** @param {Element} plot @param {Bar[]} bars @param {View} view */
function drawLabels(plot, bars, { width, from, to }) {
  plot.querySelectorAll(".job text").forEach((text) => text.remove());
  plot.querySelector(".jobs")?.classList.toggle("dense", width < 2 * bars.length);
  for (const bar of bars) {
    const left = Math.max(bar.left, from), right = Math.min(bar.right, to);
    const room = Math.floor(((right - left) * width - 8) / LETTER), cut = bar.name.length > room;
    if (bar.height < 12 || cut && (room < 3 || /\d/.test(bar.name))) continue; // part of a number would mislead
    add(bar.job, "text", { x: 50 * (left + right) + "%", y: bar.y }, cut ? bar.name.slice(0, room - 1) + "…" : bar.name);
  }
}

/** @param {HTMLElement} chart */
export function enliven(chart) {
  const [scroller, sheet, plot, tools] = [".scroller", ".sheet", ".plot", ".tools"].map((part) => partsOf(chart, part)[0]);
  for (const title of partsOf(plot, "title")) {
    title.parentElement?.setAttribute("data-tip", title.textContent);
    title.remove();
  }
  const bars = partsOf(plot, ".job").flatMap((job) => partsOf(job, ":scope > rect").map((rect) => {
    const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => parseFloat(rect.getAttribute(name) ?? ""));
    return { job, name: (job.dataset.tip ?? "").split("\n")[0], left: x / 100, right: (x + width) / 100, y: y + height / 2 + 4, height };
  }));

  /** @type {Graduation[] | null} */
  const graduations = JSON.parse(chart.dataset.dates ?? "null");

  const redraw = () => {
    const width = plot.clientWidth, padding = parseFloat(getComputedStyle(sheet).paddingLeft);
    if (width === 0) return; // it is hidden
    const from = Math.max(0, (scroller.scrollLeft - padding) / width), to = Math.min(1, (scroller.scrollLeft + scroller.clientWidth) / width);
    const view = { width, from, to };
    for (const ruler of partsOf(plot, ".ruler")) {
      if (graduations) drawDates(ruler, graduations, view);
      else drawTicks(ruler, view);
    }
    spaceAmounts(plot, view);
    drawLabels(plot, bars, view);
    for (const title of plot.querySelectorAll(".axis")) title.setAttribute("x", 50 * (from + to) + "%");
  };
  /** @param {number} factor @param {number} anchor - pixels from the left */
  const zoomBy = (factor, anchor) => {
    const share = (scroller.scrollLeft + anchor) / sheet.offsetWidth;
    const zoom = parseFloat(sheet.style.width || "100") / 100;
    sheet.style.width = 100 * Math.min(Math.max(1, zoom * factor), MAX_WIDTH / scroller.clientWidth) + "%";
    scroller.scrollLeft = share * sheet.offsetWidth - anchor;
    redraw();
  };

  tools.hidden = false;
  for (const button of partsOf(chart, "[data-zoom]")) {
    button.addEventListener("click", () => zoomBy(Number(button.dataset.zoom), scroller.clientWidth / 2));
  }
  scroller.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY / 200), event.clientX - scroller.getBoundingClientRect().left);
  }, { passive: false });
  plot.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1) scroller.scrollLeft -= event.movementX;
    showTip(event);
  });
  plot.addEventListener("pointerdown", showTip);
  plot.addEventListener("pointerleave", (event) => { if (event.pointerType === "mouse") tip.hidden = true; });
  scroller.addEventListener("scroll", redraw);
  new ResizeObserver(redraw).observe(scroller);
  redraw();
}
