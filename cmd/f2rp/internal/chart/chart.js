"use strict";
// Zoom widens a chart inside its scrolling frame. Only the ticks and the labels
// that are in view are drawn again. Users' text is only ever set as text.

const LETTER = 7; // pixels
const PERIOD_SHIFT = 14; // pixels to the left of its tick
const MAX_WIDTH = 2e6; // pixels; browsers lose precision beyond a few million

const tip = Object.assign(document.createElement("div"), { id: "tip", hidden: true });
document.body.append(tip);

function add(parent, tag, attributes, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  parent.append(element);
}

function showTip(event) {
  const owner = event.target.closest("[data-tip]");
  tip.hidden = !owner;
  if (!owner) return;
  tip.textContent = owner.dataset.tip;
  tip.style.left = Math.max(0, Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20)) + "px";
  tip.style.top = Math.max(0, Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 8)) + "px";
}

// drawTicks covers the shares from and to of a plot that is width pixels wide.
function drawTicks(ruler, width, from, to) {
  const [low, high, places, top, bottom] = ["low", "high", "places", "top", "bottom"].map((key) => Number(ruler.dataset[key]));
  const label = (value) => {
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

// drawDates does the same with the graduations that came with the chart, as dateRuler does in Go.
function drawDates(ruler, graduations, width, from, to) {
  const [top, bottom] = ["top", "bottom"].map((key) => Number(ruler.dataset[key]));
  const { ticks, room } = graduations.find(({ gap, room }) => gap * width >= room) ?? graduations.at(-1);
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

// spaceAmounts hides the amount of a delivery that would run into the one before it.
function spaceAmounts(plot, width) {
  let free = -Infinity;
  for (const text of plot.querySelectorAll(".amount")) {
    const middle = (parseFloat(text.getAttribute("x")) / 100) * width, half = (LETTER * (text.textContent.length + 1)) / 2;
    const fits = middle - half >= free;
    text.setAttribute("visibility", fits ? "visible" : "hidden");
    if (fits) free = middle + half;
  }
}

function drawLabels(plot, bars, width, from, to) {
  plot.querySelectorAll(".job text").forEach((text) => text.remove());
  plot.querySelector(".jobs")?.classList.toggle("dense", width < 2 * bars.length);
  for (const bar of bars) {
    const left = Math.max(bar.left, from), right = Math.min(bar.right, to);
    const room = Math.floor(((right - left) * width - 4) / LETTER), cut = bar.name.length > room;
    if (bar.height < 12 || cut && (room < 3 || /\d/.test(bar.name))) continue; // part of a number would mislead
    add(bar.job, "text", { x: 50 * (left + right) + "%", y: bar.y }, cut ? bar.name.slice(0, room - 1) + "…" : bar.name);
  }
}

function enliven(chart) {
  const [scroller, sheet, plot] = [".scroller", ".sheet", ".plot"].map((part) => chart.querySelector(part));
  for (const title of plot.querySelectorAll("title")) {
    title.parentNode.dataset.tip = title.textContent;
    title.remove();
  }
  const bars = [...plot.querySelectorAll(".job > rect")].map((rect) => {
    const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => parseFloat(rect.getAttribute(name)));
    return { job: rect.parentNode, name: rect.parentNode.dataset.tip.split("\n")[0], left: x / 100, right: (x + width) / 100, y: y + height / 2 + 4, height };
  });

  const graduations = JSON.parse(chart.dataset.dates ?? "null");
  const padding = parseFloat(getComputedStyle(sheet).paddingLeft);

  let zoom = 1;
  const redraw = () => {
    const width = plot.clientWidth;
    const from = Math.max(0, (scroller.scrollLeft - padding) / width), to = Math.min(1, (scroller.scrollLeft + scroller.clientWidth) / width);
    for (const ruler of plot.querySelectorAll(".ruler")) {
      if (graduations) drawDates(ruler, graduations, width, from, to);
      else drawTicks(ruler, width, from, to);
    }
    spaceAmounts(plot, width);
    drawLabels(plot, bars, width, from, to);
    for (const title of plot.querySelectorAll(".axis")) title.setAttribute("x", 50 * (from + to) + "%");
  };
  const zoomBy = (factor, anchor) => {
    const share = (scroller.scrollLeft + anchor) / sheet.offsetWidth;
    zoom = Math.min(Math.max(1, zoom * factor), MAX_WIDTH / scroller.clientWidth);
    sheet.style.width = 100 * zoom + "%";
    scroller.scrollLeft = share * sheet.offsetWidth - anchor;
    redraw();
  };

  chart.querySelector(".tools").hidden = false;
  for (const button of chart.querySelectorAll("[data-zoom]")) {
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
  addEventListener("resize", redraw);
  redraw();
}

addEventListener("scroll", () => { tip.hidden = true; });
document.querySelectorAll("div.chart").forEach(enliven);
