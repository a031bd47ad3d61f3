// The data that stowage.py writes, and what the drawings of a departure share.
"use strict";

const NOWHERE = { port: "?", code: "?", colour: "c7" };

const byId = (id) => document.getElementById(id);
const words = JSON.parse(byId("words").textContent);
const { ports, bays, tiers, hull, signs, kinds, calls, stays } =
  JSON.parse(byId("stowage-data").textContent);
const say = (label, holes) => words[label].replace(/{(\w+)}/g, (_, name) => holes[name]);
const portOf = (call) => ports[calls[call]?.port] ?? NOWHERE;
const two = (number) => String(number).padStart(2, "0");
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 }).format;
const sum = (boxes, figure) => boxes.reduce((total, box) => total + figure(box), 0);
const tonnes = (boxes) => whole(sum(boxes, (box) => box.weight));
const teu = (boxes) => whole(sum(boxes, (box) => box.size / 20));
const inBay = (bay, boxes) => boxes.filter((box) => box.bay === bay.bay || bay.halves.includes(box.bay));
const levels = Math.max(...bays.flatMap((bay) => bay.stacks.map(([, , own]) => own.length)));
// A box's level counts 2, 4, 6 from the floor. Its tier is the ship's number for that, such as 82.
const tiersAt = new Map(bays.flatMap((bay) => [bay.bay, ...bay.halves].flatMap((number) =>
  bay.stacks.map(([row, , own]) => [`${number} ${row}`, own]))));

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
const badge = (port) => [html("span", { class: `badge ${port.colour}` }, port.code), ` ${port.port} `];

function boxesLeaving(call) {
  const restowed = new Set(calls[call].restowed);
  const marked = Object.entries({ stray: new Set(calls[call].strays), changed: new Set(calls[call].changed) });
  return stays
    .filter(([first, last]) => first <= call && call <= last)
    .map(([, , bay, row, level, id, weight, origin, destination, kind]) => {
      const tier = tiersAt.get(`${bay} ${row}`)?.[level / 2 - 1] ?? level;
      const [size, details, own] = kinds[kind];
      const marks = [...own, ...marked.filter(([, ids]) => ids.has(id)).map(([name]) => name)];
      const move = restowed.has(id) ? "restowed" : origin === call ? "loaded" : "";
      return { bay, row, level, tier, id, weight, origin, destination, size, details, marks, move };
    });
}
