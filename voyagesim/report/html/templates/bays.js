// Bay plans, seen from aft.

const CELL = { width: 50, height: 34 };
const MARGIN = { left: 18, bottom: 25 };
const ROOM = { gap: 18, mostZoom: 1.4, pairZoom: 0.8 }; // for the bays, as in page.css
const columns = Math.max(...bays.map((bay) => bay.stacks.length));
const bayWidth = MARGIN.left + columns * CELL.width;
const bayHeight = tiers.length * CELL.height;
const topOf = (tier) => tiers.filter((other) => other > tier).length * CELL.height;

function describe(box) {
  const { port } = portOf(box.destination);
  const trip = { from: portOf(box.origin).port, port, n: box.destination + 1 };
  const move = { loaded: say("loaded here"), restowed: say("restowed here") }[box.move];
  const slot = say("Bay {bay}, row {row}, tier {tier}",
    { bay: two(box.bay), row: two(box.row), tier: two(box.tier) });
  return [
    box.id,
    say("{n} t", { n: box.weight }) + say(", ") + box.details,
    box.origin < 0
      ? say("Already on board, for {port} (call {n})", trip)
      : say("From {from}, for {port} (call {n})", trip),
    move ? slot + say("; ") + move : slot,
  ].join("\n");
}

// Its port's code over its tonnes. Its signs stand in pairs, from the lower right corner.
function drawBox(box, x, y, width) {
  const { code, colour } = portOf(box.destination);
  const outline = { x: x + 0.5, y: y + 0.5, width: width - 1, height: CELL.height - 3, rx: 1.5 };
  const taken = box.size === 20 ? 7 * Math.ceil(box.marks.length / 2) : 0;
  const signAt = (n) => `${x + width - 4.8 - 7 * Math.floor(n / 2)} ${y + 26.3 - 8.6 * (n % 2)}`;
  const parts = [
    svg("rect", { class: "paint", ...outline }),
    svg("text", { class: "code", x: x + width / 2, y: y + 11.5 }, code),
    svg("text", { class: "weight", x: x + (width - taken) / 2, y: y + 24.5 }, whole(box.weight)),
    ...box.marks.map((name, n) => svg("path", {
      class: `sign ${name} ${signs[name].look}`,
      d: `M${signAt(n)}${signs[name].outline}`,
    })),
  ];
  if (box.move === "loaded") {
    parts.push(svg("path", { class: "loaded", d: `M${x + 0.5} ${y + CELL.height - 2.5}h5l-5-5z` }));
  }
  if (box.move === "restowed") parts.push(svg("rect", { class: "restowed", ...outline }));
  const look = `box ${colour}${box.marks.includes("empty") ? " hollow" : ""}`;
  return svg("g", { class: look, "aria-label": describe(box) }, ...parts);
}

function drawStack(bay, [row, floors, own], middle, boxes) {
  const halfWidth = CELL.width / 2 - 1;
  const width = halfWidth * bay.halves.length;
  const x = middle - width / 2;
  const parts = [];
  for (let level = Math.min(...floors) + 1; level <= own.length; level++) {
    const open = floors.filter((floor) => floor < level).length;
    const left = x + (floors[0] < level ? 0 : halfWidth);
    const cell = { x: left, y: topOf(own[level - 1]), width: open * halfWidth, height: CELL.height - 2 };
    parts.push(svg("rect", { class: "slot", ...cell }));
  }
  for (const box of boxes) {
    const half = bay.halves.indexOf(box.bay);
    const [left, wide] = half < 0 ? [x, width] : [x + half * halfWidth, halfWidth];
    parts.push(drawBox(box, left, topOf(box.tier), wide));
  }
  const label = (look, below, text) =>
    svg("text", { class: `${look} middle`, x: middle, y: bayHeight + below }, text);
  return [...parts, label("iso", 9, two(row)), label("load", 21, boxes.length ? tonnes(boxes) : "")];
}

function drawBay(bay, aboard) {
  const boxes = inBay(bay, aboard);
  const left = MARGIN.left + ((columns - bay.stacks.length) * CELL.width) / 2;
  const parts = bay.stacks.flatMap((stack, column) => {
    const own = boxes.filter((box) => box.row === stack[0]);
    return drawStack(bay, stack, left + (column + 0.5) * CELL.width - 1, own);
  });
  for (const tier of tiers) {
    parts.push(svg("text", { class: "iso end", x: left - 5, y: topOf(tier) + 19 }, two(tier)));
  }
  const viewBox = `0 -1 ${bayWidth} ${bayHeight + MARGIN.bottom}`;
  const notes = [bay.halves.length === 1 && say("{n} ft", { n: 20 }), say("{n} t", { n: tonnes(boxes) })];
  const caption = html("figcaption", {}, say("Bay {n}", { n: two(bay.bay) }), " ",
    html("span", { class: "note" }, notes.filter(Boolean).join(say(", "))));
  return html("figure", {}, caption, svg("svg", { viewBox }, ...parts));
}

// Rows of equal length, with the bays grown to fill them. Only a wide ship's go below `leastZoom`.
function drawBays(aboard, roomWidth, leastZoom) {
  const fit = (zoom) => Math.floor((roomWidth + ROOM.gap) / (zoom * bayWidth + ROOM.gap));
  const most = Math.max(1, fit(leastZoom), Math.min(2, fit(ROOM.pairZoom)));
  const inRow = Math.ceil(bays.length / Math.ceil(bays.length / most));
  const width = Math.min((roomWidth + ROOM.gap) / inRow - ROOM.gap - 1, ROOM.mostZoom * bayWidth);
  const plans = html("div", { class: "bays" }, ...bays.map((bay) => drawBay(bay, aboard)));
  plans.style.setProperty("--bay", `${width}px`);
  return plans;
}
