// The block plan of one sailing: the ship from above, once for each leg.

const LINE = 10; // of a port's code
const plan = JSON.parse(byId("blocks-data").textContent);

// A unit for two ports or more is cut along its diagonal, as on a paper plan.
function drawUnit({ bay, rows, frame }, to, boxes) {
  const { x, y, width, height } = frame;
  const given = [...new Set(to.map(portOf))];
  const where = say("Bay {bay}, rows {rows}", { bay: two(bays[bay].bay), rows: rows.map(two).join(" ") });
  const tip = svg("title", {}, [where, ...given.map((port) =>
    `${port.port}: ${teu(boxes.filter((box) => portOf(box.destination) === port))} TEU`)].join("\n"));
  const room = Math.floor(height / LINE);
  const codes = given.map((port) => port.code);
  if (codes.length > room) codes.splice(room - 1, Infinity, `+${codes.length - room + 1}`);
  const top = y + (height - codes.length * LINE) / 2 + LINE - 1.5;
  const corner = `M${x + width} ${y}v${height}h${-width}z`;
  return svg("g", { class: boxes.length ? "block" : "block unused" }, tip,
    svg("rect", { class: given.length ? `paint ${given[0].colour}` : "free", ...frame, rx: 2 }),
    ...given.slice(1, 2).map((port) => svg("path", { class: `paint ${port.colour}`, d: corner })),
    ...codes.map((code, n) => svg("text", { x: x + width / 2, y: top + n * LINE }, code)));
}

// A disc at the aft end of each stack that holds boxes off their block, with their number.
function drawStrays({ rows, frame }, boxes) {
  return rows.flatMap((row, column) => {
    const strays = boxes.filter((box) => box.row === row && box.marks.includes("stray"));
    const x = frame.x + frame.width - 1.5;
    const y = frame.y + frame.height * (1 - (column + 0.5) / rows.length);
    const tip = strays.map((box) => `${box.id}: ${portOf(box.destination).port}`).join("\n");
    const disc = [svg("circle", { cx: x, cy: y, r: 5.5 }), svg("text", { x, y: y + 3 }, strays.length)];
    return strays.length ? [svg("g", { class: "strays" }, svg("title", {}, tip), ...disc)] : [];
  });
}

function drawLeg(number) {
  const boxes = boxesLeaving(number);
  const blocks = plan.legs[number].map(([index, ...to]) => {
    const unit = plan.units[index];
    return { unit, to, own: inBay(bays[unit.bay], boxes).filter((box) => unit.rows.includes(box.row)) };
  });
  const figure = byId("outline").content.firstElementChild.cloneNode(true);
  const leg = `${number + 1}. ${portOf(number).port} → ${portOf(number + 1).port}`;
  const strays = calls[number].strays.length;
  const notes = [`${teu(boxes)} TEU`, ...(strays ? [say("{n} off block", { n: strays })] : [])];
  filled(figure.querySelector("svg"), { "aria-label": leg }, [
    ...blocks.map(({ unit, to, own }) => drawUnit(unit, to, own)),
    ...blocks.flatMap(({ unit, own }) => drawStrays(unit, own)),
    ...plan.feet.map(([x, y], bay) =>
      svg("text", { class: "cut middle", x, y }, blocks.filter(({ unit }) => unit.bay === bay).length)),
  ]);
  figure.prepend(html("figcaption", {}, html("a", { href: "#stowage", "data-call": number }, leg), " ",
    html("span", { class: "note" }, notes.join(say(", ")))));
  return figure;
}

function showSailing(index) {
  const numbers = plan.sailings[index];
  const ends = numbers.flatMap((number) => plan.legs[number].flatMap(([, ...to]) => to));
  const given = new Set(ends.sort((one, other) => one - other).map(portOf));
  byId("block-ports").replaceChildren(...[...given].map((port) => html("span", {}, ...badge(port))));
  byId("legs").replaceChildren(...numbers.map(drawLeg));
  byId("legs").style.setProperty("--ship", `${byId("legs").querySelector("svg").getAttribute("width")}px`);
}

byId("sailing")?.addEventListener("change", ({ target }) => showSailing(target.selectedIndex));
showSailing(0);
