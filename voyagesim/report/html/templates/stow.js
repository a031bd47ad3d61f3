// One stow: its facts, side view and bay plans, and a tip for the box under the pointer.

const PAPER = { width: 1104, leastZoom: 1.2 }; // page.css scales that width to a sheet's
const LISTED = ["dangerous", "reefer", "special", "pinned"];
const onScreen = () => ({ width: byId("departures").clientWidth || PAPER.width, leastZoom: 0.95 });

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
    facts.length ? html("div", { class: "facts" },
      html("h3", {}, `${number + 1}. ${portOf(number).port}${ship}`), html("dl", {}, ...facts)) : "",
    drawProfile(boxes, call, width),
    drawLegend(boxes),
    drawBays(boxes, width, leastZoom),
    byId("signs").content.cloneNode(true),
    ...call.violations.map((what) => html("p", { class: "broken" }, say("Violation: {what}", { what }))),
    byId(`condition-${number}`)?.content.cloneNode(true) ?? "",
    ...listSpecial(boxes),
    ...(call.rolled ? [html("p", {}, say("Left on the quay: {what}", { what: call.rolled }))] : []));
}

function showTip({ target, clientX, clientY }) {
  const [tip, box] = [byId("tip"), target.closest(".box")];
  tip.hidden = !box;
  if (!box) return;
  tip.textContent = box.getAttribute("aria-label");
  tip.style.left = `${Math.max(4, Math.min(clientX + 14, innerWidth - tip.offsetWidth - 24))}px`;
  tip.style.top = `${Math.min(clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
}

document.onpointermove = document.onpointerdown = showTip;
