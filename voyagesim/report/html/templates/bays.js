// Draws the bay plans of one departure at a time, from the data that stowage.py writes.
"use strict";

const CELL = { width: 28, height: 20 };
const MARGIN = { left: 18, bottom: 23 };
const ROOM = { width: 1100, gap: 18, mostZoom: 1.6 }; // for the bays, as in page.css
const MOST_PRINTED = 24; // a longer voyage prints only the departure on show
const NOWHERE = { port: "an unknown call", letter: "?", colour: "c7" };

const byId = (id) => document.getElementById(id);
const { ports, bays, calls, stays } = JSON.parse(byId("stowage-data").textContent);
const portOf = (call) => ports[calls[call]?.port] ?? NOWHERE;
const two = (number) => String(number).padStart(2, "0");
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 }).format;
const sum = (boxes, figure) => boxes.reduce((total, box) => total + figure(box), 0);
const tonnes = (boxes) => whole(sum(boxes, (box) => box.weight));
const levels = Math.max(...bays.flatMap((bay) => bay.stacks.map(([, floor, n]) => floor + n)));
const columns = Math.max(...bays.map((bay) => bay.stacks.length));
const bayWidth = MARGIN.left + columns * CELL.width;
let shown = 0;

// Strings become text nodes, so a user's words are never read as markup.
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
const html = (tag, attributes, ...children) =>
  filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function boxesLeaving(call) {
  const restowed = new Set(calls[call].restowed);
  return stays
    .filter(([first, last]) => first <= call && call <= last)
    .map(([, , bay, row, tier, id, size, weight, origin, destination, note]) => ({
      bay, row, tier, id, size, weight, origin, destination, note,
      move: restowed.has(id) ? "restowed" : origin === call ? "loaded" : "",
    }));
}

function describe(box) {
  const origin = box.origin < 0 ? "Already on board" : `From ${portOf(box.origin).port}`;
  return [
    box.id,
    [`${box.size} ft`, `${box.weight} t`, box.note].filter(Boolean).join(", "),
    `${origin}, for ${portOf(box.destination).port} (call ${box.destination + 1})`,
    `Bay ${two(box.bay)}, row ${two(box.row)}, tier ${two(box.tier)}` +
      (box.move && `; ${box.move} here`),
  ].join("\n");
}

function drawBox(box, x, y, width) {
  const { letter, colour } = portOf(box.destination);
  const outline = { x: x + 0.5, y: y + 0.5, width: width - 1, height: CELL.height - 3, rx: 1.5 };
  const parts = [
    svg("rect", { class: "paint", ...outline }),
    svg("text", { x: x + width / 2, y: y + 13 }, letter),
  ];
  if (box.move === "loaded") {
    parts.push(svg("path", { class: "loaded", d: `M${x + 0.5} ${y + 0.5}h5l-5 5z` }));
  }
  if (box.move === "restowed") parts.push(svg("rect", { class: "restowed", ...outline }));
  return svg("g", { class: `box ${colour}`, "aria-label": describe(box) }, ...parts);
}

function drawStack(bay, [row, floor, tiers], middle, boxes) {
  const top = (level) => (levels - level) * CELL.height;
  const halfWidth = CELL.width / 2 - 1;
  const width = halfWidth * bay.halves.length;
  const x = middle - width / 2;
  const parts = [];
  for (let level = floor + 1; level <= floor + tiers; level++) {
    parts.push(svg("rect", { class: "slot", x, y: top(level), width, height: CELL.height - 2 }));
  }
  for (const box of boxes) {
    const half = bay.halves.indexOf(box.bay);
    const [left, wide] = half < 0 ? [x, width] : [x + half * halfWidth, halfWidth];
    parts.push(drawBox(box, left, top(box.tier / 2), wide));
  }
  const label = (look, below, text) =>
    svg("text", { class: `${look} middle`, x: middle, y: top(0) + below }, text);
  return [...parts, label("iso", 8, two(row)), label("load", 19, boxes.length ? tonnes(boxes) : "")];
}

function drawBay(bay, aboard) {
  const boxes = aboard.filter((box) => box.bay === bay.bay || bay.halves.includes(box.bay));
  const left = MARGIN.left + ((columns - bay.stacks.length) * CELL.width) / 2;
  const parts = bay.stacks.flatMap((stack, column) => {
    const own = boxes.filter((box) => box.row === stack[0]);
    return drawStack(bay, stack, left + (column + 0.5) * CELL.width - 1, own);
  });
  for (let level = 1; level <= levels; level++) {
    const y = (levels - level) * CELL.height + 12;
    parts.push(svg("text", { class: "iso end", x: left - 5, y }, two(2 * level)));
  }
  const viewBox = `0 -1 ${bayWidth} ${levels * CELL.height + MARGIN.bottom}`;
  const caption = html("figcaption", {}, `Bay ${two(bay.bay)} `,
    html("span", { class: "note" }, `${bay.halves.length === 1 ? "20 ft, " : ""}${tonnes(boxes)} t`));
  return html("figure", {}, caption, svg("svg", { viewBox }, ...parts));
}

// Rows of equal length, with the bays grown to fill them.
function fittedWidth() {
  const most = Math.max(1, Math.floor((ROOM.width + ROOM.gap) / (bayWidth + ROOM.gap)));
  const inRow = Math.ceil(bays.length / Math.ceil(bays.length / most));
  return Math.min((ROOM.width + ROOM.gap) / inRow - ROOM.gap, ROOM.mostZoom * bayWidth);
}

function drawLegend(boxes) {
  const soonest = [...boxes].sort((one, other) => one.destination - other.destination);
  const entries = [...new Set(soonest.map((box) => portOf(box.destination)))].map((port) => {
    const teu = sum(boxes.filter((box) => portOf(box.destination) === port), (box) => box.size / 20);
    return html("span", {}, html("span", { class: `badge ${port.colour}` }, port.letter),
      ` ${port.port} `, html("span", { class: "note" }, `${whole(teu)} TEU`));
  });
  return html("p", { class: "legend" }, ...(entries.length ? entries : ["The ship is empty."]));
}

function drawDeparture(number) {
  const call = calls[number];
  const boxes = boxesLeaving(number);
  const facts = call.facts.map(([label, value]) =>
    html("div", {}, html("dt", {}, label), html("dd", {}, value)));
  return html("article", {},
    html("div", { class: "facts" },
      html("h3", {}, `${number + 1}. ${portOf(number).port}`), html("dl", {}, ...facts)),
    drawLegend(boxes),
    html("div", { class: "bays" }, ...bays.map((bay) => drawBay(bay, boxes))),
    ...call.violations.map((text) => html("p", { class: "broken" }, `Violation: ${text}`)),
    ...(call.rolled ? [html("p", {}, `Left on the quay: ${call.rolled}`)] : []));
}

function show(number) {
  shown = Math.min(Math.max(number, 0), calls.length - 1);
  byId("slider").value = byId("call").selectedIndex = shown;
  byId("previous").disabled = shown === 0;
  byId("next").disabled = shown === calls.length - 1;
  byId("tip").hidden = true;
  byId("departures").replaceChildren(drawDeparture(shown));
}

function showTip({ target, clientX, clientY }) {
  const [tip, box] = [byId("tip"), target.closest(".box")];
  tip.hidden = !box;
  if (!box) return;
  tip.textContent = box.getAttribute("aria-label");
  tip.style.left = `${Math.min(clientX + 14, innerWidth - tip.offsetWidth - 24)}px`;
  tip.style.top = `${Math.min(clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
}

byId("previous").onclick = () => show(shown - 1);
byId("next").onclick = () => show(shown + 1);
byId("call").onchange = ({ target }) => show(target.selectedIndex);
byId("slider").oninput = ({ target }) => show(target.valueAsNumber);
byId("calls").onclick = ({ target }) => {
  if (target.dataset.call) show(Number(target.dataset.call));
};
document.onpointermove = document.onpointerdown = showTip;
document.onkeydown = ({ key, target, altKey, metaKey }) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (step && !altKey && !metaKey && !target.matches("input, select")) show(shown + step);
};
window.onbeforeprint = () => {
  if (calls.length > MOST_PRINTED) return;
  const laden = [...calls.keys()].filter((call) => boxesLeaving(call).length);
  byId("departures").replaceChildren(...laden.map(drawDeparture));
};
window.onafterprint = () => show(shown);
byId("departures").style.setProperty("--bay", `${fittedWidth()}px`);
show(0);
