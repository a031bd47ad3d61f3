// One box's journey, from the data that journeys.py writes. The reader picks the box.
"use strict";

const byId = (id) => document.getElementById(id);
const words = JSON.parse(byId("words").textContent);
const data = JSON.parse(byId("journey-data").textContent);
const say = (label, holes) => words[label].replace(/{(\w+)}/g, (_, name) => holes[name]);
const calls = data.calls.map(([port, service, ship, look, hour, time]) =>
  ({ port, service, ship, look, hour, time }));
const pairs = data.pairs.map(({ journeys }) =>
  journeys.flatMap(([offered, steps, fate, boxes]) =>
    boxes.map(([id, size, weight, ...slots]) => ({ id, size, weight, slots, offered, steps, fate }))));
const daysBetween = (one, other) => ((other.hour - one.hour) / 24).toFixed(1);

// Strings become text nodes, so a user's words are never read as markup.
function html(tag, look, ...children) {
  const element = document.createElement(tag);
  element.className = look;
  element.append(...children);
  return element;
}

// What happened at each call, and the spells between: ashore, or on a ship.
function storyOf(box) {
  let here = calls[box.offered];
  const slots = [...box.slots];
  const spells = [];
  const lines = [[here, say("Offered")]];
  for (const [from, to, why] of box.steps) {
    const [call, landing] = [calls[from], calls[to]];
    if (!landing) {
      lines.push([call, say("Left behind by ship {ship} ({why})", { ...call, why })]);
      continue;
    }
    const holes = { ...call, slot: slots.shift(), days: daysBetween(here, call) };
    const waited = call.hour > here.hour ? say(", after {days} days ashore", holes) : "";
    lines.push([call, say("Loaded on ship {ship} of {service}, in slot {slot}", holes) + waited]);
    const isLast = !slots.length && box.fate === "delivered";
    lines.push([landing, isLast ? say("Delivered") : say("Landed, to change ship")]);
    spells.push([here, call, "ashore", here.port], [call, landing, call.look, call.service]);
    here = landing;
  }
  return { lines, spells: spells.filter(([start, end]) => end.hour > start.hour), last: here };
}

function show(box) {
  const { lines, spells, last } = storyOf(box);
  const holes = { ...box, port: last.port, days: daysBetween(calls[box.offered], last) };
  const outcome = {
    delivered: say("It reached {port} in {days} days.", holes),
    lost: say("It waited too long at {port}, and was withdrawn.", holes),
    waiting: say("It was still waiting at {port} when the run ended.", holes),
  }[box.fate];
  const strip = spells.map(([start, end, look, name]) => {
    const spell = html("span", look, name, html("small", "", say("{n} days", { n: daysBetween(start, end) })));
    spell.style.flexGrow = end.hour - start.hour;
    spell.title = name;
    return spell;
  });
  byId("story").replaceChildren(
    html("p", "", html("b", "", box.id), " · ", say("{size} ft, {weight} t.", box), " ", outcome),
    html("div", "strip", ...strip),
    html("ol", "steps", ...lines.map(([call, what]) =>
      html("li", "", html("span", "note", call.time), html("b", "", call.port), html("span", "", what)))),
  );
}

function choose(pair, place) {
  if (pair !== listed) byId("box").replaceChildren(...pairs[pair].map((box) => new Option(box.id)));
  listed = byId("pair").selectedIndex = pair;
  byId("box").selectedIndex = place;
  show(pairs[pair][place]);
}

function chooseFirst(suits) {
  const pair = pairs.findIndex((boxes) => boxes.some(suits));
  if (pair >= 0) choose(pair, pairs[pair].findIndex(suits));
  return pair >= 0;
}

let listed = -1;
byId("pair").append(...data.pairs.map(({ name }) => new Option(name)));
byId("pair").addEventListener("change", (event) => choose(event.target.selectedIndex, 0));
byId("box").addEventListener("change", (event) => choose(listed, event.target.selectedIndex));
byId("number").addEventListener("input", (event) => {
  const typed = event.target.value.trim().toUpperCase();
  const tests = [(box) => box.id.toUpperCase() === typed, (box) => box.id.toUpperCase().includes(typed)];
  if (!tests.some(chooseFirst)) byId("story").replaceChildren(html("p", "", say("No box has that number.")));
});
chooseFirst((box) => box.slots.length > 1) || chooseFirst(() => true);
