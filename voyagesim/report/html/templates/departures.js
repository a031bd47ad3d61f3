// Shows one departure at a time, and all of them on paper.

const MOST_PRINTED = 24; // a longer voyage prints only the departure on show
const PAPER = { width: 1104, leastZoom: 1.2 }; // page.css scales that width to a sheet's
const LISTED = ["dangerous", "reefer", "special", "pinned"];
let shown = 0;

function drawLegend(boxes) {
  const soonest = [...boxes].sort((one, other) => one.destination - other.destination);
  const entries = [...new Set(soonest.map((box) => portOf(box.destination)))].map((port) => {
    const own = boxes.filter((box) => portOf(box.destination) === port);
    return html("span", {}, ...badge(port), html("span", { class: "note" }, `${teu(own)} TEU`));
  });
  return html("p", { class: "legend" }, ...(entries.length ? entries : [say("The ship is empty.")]));
}

// Paper has no pointer, so the boxes that need care are written out, the dangerous ones first.
function listSpecial(boxes) {
  const rank = (box) => LISTED.findIndex((name) => box.marks.includes(name));
  const slot = (box) => String(box.bay).padStart(3, "0") + two(box.row) + two(box.tier);
  const lines = boxes.filter((box) => rank(box) >= 0)
    .sort((one, other) => rank(one) - rank(other) || slot(one) - slot(other))
    .map((box) => html("li", {}, html("b", {}, slot(box)), ` ${box.id} `,
      html("span", { class: "note" }, box.details)));
  return lines.length ? [html("ul", { class: "listed" }, ...lines)] : [];
}

function drawDeparture(number, { width, leastZoom }) {
  const call = calls[number];
  const boxes = boxesLeaving(number);
  const ship = call.ship ? say(", ") + say("ship {n}", { n: call.ship }) : "";
  const facts = call.facts.map(([label, value]) =>
    html("div", {}, html("dt", {}, label), html("dd", {}, value)));
  return html("article", {},
    html("div", { class: "facts" },
      html("h3", {}, `${number + 1}. ${portOf(number).port}${ship}`), html("dl", {}, ...facts)),
    drawProfile(boxes, call, width),
    drawLegend(boxes),
    drawBays(boxes, width, leastZoom),
    byId("signs").content.cloneNode(true),
    ...call.violations.map((what) => html("p", { class: "broken" }, say("Violation: {what}", { what }))),
    byId(`condition-${number}`)?.content.cloneNode(true) ?? "",
    ...listSpecial(boxes),
    ...(call.rolled ? [html("p", {}, say("Left on the quay: {what}", { what: call.rolled }))] : []));
}

function show(number) {
  shown = Math.min(Math.max(number, 0), calls.length - 1);
  byId("slider").value = byId("call").selectedIndex = shown;
  byId("previous").disabled = shown === 0;
  byId("next").disabled = shown === calls.length - 1;
  byId("tip").hidden = true;
  const screen = { width: byId("departures").clientWidth || PAPER.width, leastZoom: 0.95 };
  byId("departures").replaceChildren(drawDeparture(shown, screen));
}

function showTip({ target, clientX, clientY }) {
  const [tip, box] = [byId("tip"), target.closest(".box")];
  tip.hidden = !box;
  if (!box) return;
  tip.textContent = box.getAttribute("aria-label");
  tip.style.left = `${Math.max(4, Math.min(clientX + 14, innerWidth - tip.offsetWidth - 24))}px`;
  tip.style.top = `${Math.min(clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
}

byId("previous").onclick = () => show(shown - 1);
byId("next").onclick = () => show(shown + 1);
byId("call").onchange = ({ target }) => show(target.selectedIndex);
byId("slider").oninput = ({ target }) => show(target.valueAsNumber);
document.onclick = ({ target }) => {
  if (target.dataset.call) show(Number(target.dataset.call));
};
document.onpointermove = document.onpointerdown = showTip;
document.onkeydown = ({ key, target, altKey, metaKey }) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (step && !altKey && !metaKey && !target.matches("input, select")) show(shown + step);
};
const refit = () => show(shown);
window.onbeforeprint = () => {
  const laden = calls.length > MOST_PRINTED ? [] : [...calls.keys()].filter((n) => boxesLeaving(n).length);
  window.onresize = null;
  byId("departures").replaceChildren(...(laden.length ? laden : [shown]).map((n) => drawDeparture(n, PAPER)));
};
window.onafterprint = () => {
  window.onresize = refit;
  refit();
};
window.onresize = refit;
show(0);
