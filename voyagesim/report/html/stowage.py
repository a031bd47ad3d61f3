"""What bays.js needs to draw any departure, kept small enough for a year of calls."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.cargo.box import STANDARD_HEIGHT_M, Box
from voyagesim.model.cargo.stow import Stowed
from voyagesim.model.results.record import CallRecord, Condition, Record
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.model.ship.vessel import BAY_PITCH_M, Stack, Vessel, tiers_of
from voyagesim.report.dates import Calendar
from voyagesim.report.html.blocks import strays
from voyagesim.report.html.boxes import described, signs, signs_on
from voyagesim.report.html.page import Badge
from voyagesim.report.route import sails_on

STOW_SCRIPTS = "drawing.js", "bays.js", "profile.js", "stow.js"


def stowage_data(
    record: Record, badges: dict[str, Badge], say: Words = ENGLISH
) -> dict[str, object]:
    amendments, ports = record.kept.amendments if record.kept else (), list(badges)
    calls = [
        _afloat(call.condition)
        | {
            "port": ports.index(call.port),
            "ship": call.ship + 1 if record.calls[-1].ship else None,
            "facts": list(_facts(record, number, say)),
            "restowed": call.restowed,
            "changed": [line.id for line in amendments if line.call == number],
            "strays": strays(record, number),
            "rolled": _rolled(call, say),
            "violations": [say.sentence(violation) for violation in call.violations],
        }
        for number, call in enumerate(record.calls)
    ]
    return _ship_data(record.scenario.vessel, _stays(record), badges, say) | {"calls": calls}


def checked_data(
    found: StowCheck, number: int, badges: dict[str, Badge], say: Words
) -> dict[str, object]:
    """The same for one stow, which is drawn as that of call `number`."""
    calls: list[dict[str, object]] = [{"port": list(badges).index(port)} for port in found.ports]
    calls[number] |= _afloat(found.condition) | {"facts": [], "violations": []}
    stays = ((stowed, number, number) for stowed in found.stow)
    return _ship_data(found.vessel, stays, badges, say) | {"calls": calls}


def _ship_data(
    vessel: Vessel, stays: Iterable[tuple[Stowed, int, int]], badges: dict[str, Badge], say: Words
) -> dict[str, object]:
    kinds: dict[Box, int] = {}  # boxes that are described alike share a line
    lines = [
        (first, last, bay, row, tier, box.id, box.weight_t, box.origin, box.destination, kind)
        for (box, bay, row, tier), first, last in stays
        for kind in [kinds.setdefault(_kind(box), len(kinds))]
    ]
    return {
        "ports": [badge._asdict() for badge in badges.values()],
        "bays": [_bay(list(stacks)) for _, stacks in groupby(vessel.stacks, lambda s: s.bay)],
        "tiers": tiers_of(vessel.stacks),
        "hull": _hull(vessel),
        "signs": {name: sign._asdict() for name, sign in signs(say).items()},
        "kinds": [(box.size, described(box, say), signs_on(box)) for box in kinds],
        "stays": lines,
    }


def _afloat(condition: Condition) -> dict[str, object]:
    afloat = condition.afloat
    return {
        "drafts": afloat and (afloat.draft_fore_m, afloat.draft_aft_m),
        "blind": afloat and afloat.blind_m,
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
    yield say("Departure"), Calendar(record, say).moment(call.depart_h)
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
