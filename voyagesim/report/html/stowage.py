"""What bays.js needs to draw any departure, kept small enough for a year of calls."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.cargo.box import STANDARD_HEIGHT_M, Box
from voyagesim.model.cargo.stow import Stowed
from voyagesim.model.results.record import CallRecord, Record
from voyagesim.model.ship.vessel import BAY_PITCH_M, Stack, Vessel, tiers_of
from voyagesim.report.dates import Calendar
from voyagesim.report.html.blocks import strays
from voyagesim.report.html.boxes import described, signs, signs_on
from voyagesim.report.html.page import Badge
from voyagesim.report.route import sails_on


def stowage_data(
    record: Record, badges: dict[str, Badge], say: Words = ENGLISH
) -> dict[str, object]:
    vessel, ports = record.scenario.vessel, list(badges)
    amendments = record.kept.amendments if record.kept else ()
    kinds: dict[Box, int] = {}  # boxes that are described alike share a line
    stays = [
        (first, last, bay, row, tier, box.id, box.weight_t, box.origin, box.destination, kind)
        for (box, bay, row, tier), first, last in _stays(record)
        for kind in [kinds.setdefault(_kind(box), len(kinds))]
    ]
    return {
        "ports": [badge._asdict() for badge in badges.values()],
        "bays": [_bay(list(stacks)) for _, stacks in groupby(vessel.stacks, lambda s: s.bay)],
        "tiers": tiers_of(vessel.stacks),
        "hull": _hull(vessel),
        "signs": {name: sign._asdict() for name, sign in signs(say).items()},
        "kinds": [(box.size, described(box, say), signs_on(box)) for box in kinds],
        "calls": [
            {
                "port": ports.index(call.port),
                "ship": call.ship + 1 if record.calls[-1].ship else None,
                "facts": list(_facts(record, number, say)),
                "drafts": afloat and (afloat.draft_fore_m, afloat.draft_aft_m),
                "blind": afloat and afloat.blind_m,
                "restowed": call.restowed,
                "changed": [line.id for line in amendments if line.call == number],
                "strays": strays(record, number),
                "rolled": _rolled(call, say),
                "violations": [say.sentence(violation) for violation in call.violations],
            }
            for number, call in enumerate(record.calls)
            for afloat in [call.condition.afloat]
        ],
        "stays": stays,
    }


def _kind(box: Box) -> Box:
    return replace(box, id="", weight_t=0, origin=0, destination=0, freight=None)


def _bay(stacks: Sequence[Stack]) -> dict[str, object]:
    """Describe a bay. Each stack is its row, the floor under each half, and its tiers."""
    first = stacks[0]
    return {
        "bay": first.bay,
        "halves": first.halves,
        "x": first.x_m,
        "raised": first.raised_m,
        "stacks": [(s.row, [*map(s.floor_under, s.halves)], _tiers(s)) for s in stacks],
    }


def _tiers(stack: Stack) -> list[int]:
    """The number of each of its levels, from the ship's floor up."""
    return [stack.numbering.tier_at(2 * level + 2) for level in range(stack.floor + stack.tiers)]


def _hull(vessel: Vessel) -> dict[str, object]:
    """Return the hull's outline in metres. A ship with no hull gets one that fits her bays."""
    shape: dict[str, object] = {"pitch": BAY_PITCH_M, "tier": STANDARD_HEIGHT_M}
    if hull := vessel.hull:
        sizes = hull.length_m, hull.depth_m, hull.floor_z_m, hull.cargo_x_m
        shape["eye"] = hull.eye_z_m and (hull.eye_x_m, hull.eye_z_m)
    else:
        tiers_inside = max(max(stack.floor, stack.tiers / 3) for stack in vessel.stacks)
        length_m = 2 * vessel.stacks[0].x_m + 5 * BAY_PITCH_M
        sizes = length_m, 1 + tiers_inside * STANDARD_HEIGHT_M, 1, 0
    return shape | dict(zip(("length", "depth", "floor", "middle"), sizes, strict=True))


def _stays(record: Record) -> Iterator[tuple[Stowed, int, int]]:
    """Yield each box once for each slot it has, with its first and last departure there."""
    since: dict[Stowed, int] = {}
    for number, stow in enumerate([*(call.stow for call in record.calls), ()]):
        aboard = {stowed: since.pop(stowed, number) for stowed in stow}
        yield from ((stowed, first, number - 1) for stowed, first in since.items())
        since = aboard


def _rolled(call: CallRecord, say: Words) -> str:
    teu: Counter[str] = Counter()
    for box, reason in call.rolled:
        teu[say.sentence(reason) or say("no reason given")] += box.teu
    return say(", ").join(say("{n:,} TEU ({why})", n=n, why=why) for why, n in teu.most_common())


def _facts(record: Record, number: int, say: Words) -> Iterator[tuple[str, str]]:
    call, vessel = record.calls[number], record.scenario.vessel
    condition = call.condition
    yield say("Leaves"), Calendar(record, say).moment(call.depart_h)
    yield say("Boxes off / on"), f"{call.discharged:,} / {call.loaded:,}"
    yield say("Restows"), f"{len(call.restowed):,}"
    yield say("On board"), say("{n:,} of {all:,} TEU", n=condition.teu, all=vessel.teu)
    yield say("Cargo"), say("{n:,.0f} t", n=condition.weight_t)
    if vessel.hull and (afloat := condition.afloat):
        limit_m, place = binding_draft(vessel.hull, call.limits)
        draft = say("{n:.2f} m", n=afloat.draft_m)
        sign = ">" if afloat.draft_m > limit_m else "≤"
        if sails_on(record, number):
            yield say("Draft ({place})", place=say.place(place)), f"{draft} {sign} {limit_m:.2f}"
        yield say("List"), f"{afloat.list_deg:z.1f}°"
        yield "GM", say("{n:.2f} m", n=afloat.gm_m)
    else:
        yield say("Worst heel"), say("{n:,.1f} t", n=condition.side_difference_t)
        yield say("Trim"), say("{n:,.1f} t", n=condition.trim_t)
