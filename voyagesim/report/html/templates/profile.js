// The ship from her port side: how full each tier is, each bay's tonnes, the waterline,
// and the helmsman's line of sight.

const PROFILE = { side: 46, top: 18, bottom: 18, mostPxAMetre: 9, leastPxATier: 13 };

function profileScale(roomWidth) {
  const bow = Math.max(hull.length / 2, hull.middle + bays[0].x + 1.2 * hull.pitch);
  const stern = Math.min(-hull.length / 2, hull.middle + bays.at(-1).x - 1.2 * hull.pitch);
  const along = Math.min((roomWidth - 2 * PROFILE.side) / (bow - stern), PROFILE.mostPxAMetre);
  const up = Math.max(along * 0.85, PROFILE.leastPxATier / hull.tier);
  const highest = hull.floor + Math.max(...bays.map((bay) => bay.raised)) + levels * hull.tier;
  const keel = PROFILE.top + up * Math.max(hull.depth, highest, hull.eye ? hull.eye[1] + 1 : 0);
  const x = (metres) => roomWidth / 2 + ((bow + stern) / 2 - metres) * along;
  return { x, y: (metres) => keel - metres * up, along, up, bow: x(bow), stern: x(stern), keel };
}

function drawHull({ y, bow, stern, keel, along }) {
  const [deck, rake] = [y(hull.depth), 0.5 * hull.pitch * along];
  const d = `M${bow} ${deck}H${stern}v${(keel - deck) / 2}L${stern - rake} ${keel}H${bow + rake}z`;
  return svg("path", { class: "hull", d });
}

// Each 20 ft of each tier is shaded by the share of its rows that hold a box.
function drawTiers(bay, boxes, { x, y, along, up }) {
  const [width, height] = [hull.pitch * along - 1, hull.tier * up - 1];
  return bay.halves.flatMap((number, half) => {
    const left = x(hull.middle + bay.x + (bay.halves.length / 2 - half) * hull.pitch) + 0.5;
    return Array.from({ length: levels }, (_, below) => {
      const rows = bay.stacks.filter(([, floors, own]) => floors[half] <= below && below < own.length).length;
      const held = boxes.filter((box) => box.level === 2 * below + 2 && [number, bay.bay].includes(box.bay));
      const cell = { x: left, y: y(hull.floor + bay.raised + below * hull.tier) - height, width, height };
      const shade = { class: "laden", opacity: 0.12 + (0.88 * held.length) / rows, ...cell };
      return [
        ...(rows ? [svg("rect", { class: "space", ...cell })] : []),
        ...(rows && held.length ? [svg("rect", shade)] : []),
      ];
    }).flat();
  });
}

function drawWater([fore, aft], { y, bow, stern, keel }) {
  const [left, right] = [bow - PROFILE.side, stern + PROFILE.side];
  const surface = `M${left} ${y(fore)}H${bow}L${stern} ${y(aft)}H${right}`;
  const figure = (look, x, draft) =>
    svg("text", { class: `draft ${look}`, x, y: y(draft) - 4 }, say("{n} m", { n: draft.toFixed(2) }));
  return [
    svg("path", { class: "water", d: `${surface}V${keel + 3}H${left}z` }),
    svg("path", { class: "waterline", d: surface }),
    figure("", left, fore),
    figure("end", right, aft),
  ];
}

// The line runs from the eye to the nearest water that is seen, and is cut at the drawing's edge.
function drawSight([fore, aft], blind, { x, y, along, up, bow }) {
  const [eyeX, eyeZ] = hull.eye;
  const house = { x: x(eyeX), y: y(eyeZ + 0.8), width: 3 * along, height: Math.max(eyeZ + 0.8 - hull.depth, 0) * up };
  const [seenX, seenZ] = [hull.length / 2 + blind, fore + ((fore - aft) * blind) / hull.length];
  const end = Math.max(x(seenX), bow - PROFILE.side);
  const endZ = eyeZ + ((seenZ - eyeZ) * (end - x(eyeX))) / (x(seenX) - x(eyeX));
  return [
    svg("rect", { class: "hull", ...house }),
    ...(blind ? [svg("path", { class: "sight", d: `M${x(eyeX)} ${y(eyeZ)}L${end} ${y(endZ)}` })] : []),
    svg("circle", { class: "solid", cx: x(eyeX), cy: y(eyeZ), r: 3 }),
  ];
}

function drawProfile(aboard, { drafts, blind }, roomWidth) {
  const scale = profileScale(roomWidth);
  const every = Math.ceil(24 / (bays.at(-1).halves.length * hull.pitch * scale.along));
  const labels = bays.filter((_, n) => n % every === 0).flatMap((bay) => {
    const x = scale.x(hull.middle + bay.x);
    return [
      svg("text", { class: "tonnes strong middle", x, y: PROFILE.top - 6 }, tonnes(inBay(bay, aboard))),
      svg("text", { class: "tick middle", x, y: scale.keel + 15 }, two(bay.bay)),
    ];
  });
  const legend = (y, text) => svg("text", { class: "tick", x: scale.bow - PROFILE.side, y }, text);
  const viewBox = `0 0 ${roomWidth} ${scale.keel + PROFILE.bottom}`;
  return html("figure", { class: "profile" },
    svg("svg", { viewBox, role: "img", "aria-label": say("Side view") },
      drawHull(scale),
      ...bays.flatMap((bay) => drawTiers(bay, inBay(bay, aboard), scale)),
      ...(drafts ? drawWater(drafts, scale) : []),
      ...(hull.eye ? drawSight(drafts, blind, scale) : []),
      ...labels,
      legend(PROFILE.top - 6, say("Tonnes")),
      legend(scale.keel + 15, say("Bay"))));
}
