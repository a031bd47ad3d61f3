"""What bays.js needs to draw any departure, kept small enough for a year of calls."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from voyagesim.model.cargo import Box
from voyagesim.model.record import CallRecord, Record
from voyagesim.model.stow import Stowed
from voyagesim.report.html.page import Badge


def stowage_data(record: Record, badges: dict[str, Badge]) -> dict[str, object]:
    bays = groupby(record.scenario.vessel.stacks, lambda stack: (stack.bay, stack.halves))
    ports = list(badges)
    return {
        "ports": [badge._asdict() for badge in badges.values()],
        "bays": [
            {"bay": bay, "halves": halves, "stacks": [(s.row, s.floor, s.tiers) for s in stacks]}
            for (bay, halves), stacks in bays
        ],
        "calls": [
            {
                "port": ports.index(call.port),
                "facts": list(_facts(record, call)),
                "restowed": call.restowed,
                "rolled": _rolled(call),
                "violations": call.violations,
            }
            for call in record.calls
        ],
        "stays": [
            (first, last, bay, row, tier, *_box_row(box))
            for (box, bay, row, tier), first, last in _stays(record)
        ],
    }


def _stays(record: Record) -> Iterator[tuple[Stowed, int, int]]:
    """A box is listed once for each slot it has, with its first and last departure there."""
    since: dict[Stowed, int] = {}
    for number, stow in enumerate([*(call.stow for call in record.calls), ()]):
        aboard = {stowed: since.pop(stowed, number) for stowed in stow}
        yield from ((stowed, first, number - 1) for stowed, first in since.items())
        since = aboard


def _box_row(box: Box) -> tuple[object, ...]:
    notes = {
        "high cube": box.high_cube,
        "reefer": box.reefer,
        "empty": box.empty,
        f"priority {box.priority}": box.priority,
        "rolled before": box.times_rolled,
    }
    note = ", ".join(word for word, applies in notes.items() if applies)
    return box.id, box.size, box.weight_t, box.origin, box.destination, note


def _rolled(call: CallRecord) -> str:
    teu: Counter[str] = Counter()
    for box, reason in call.rolled:
        teu[reason] += box.teu
    return ", ".join(f"{n:,} TEU ({why or 'no reason given'})" for why, n in teu.most_common())


def _facts(record: Record, call: CallRecord) -> Iterator[tuple[str, str]]:
    condition = call.condition
    yield "Leaves", f"day {call.depart_h / 24:,.1f}"
    yield "Boxes off / on", f"{call.discharged:,} / {call.loaded:,}"
    yield "Restows", f"{len(call.restowed):,}"
    yield "On board", f"{condition.teu:,} of {record.scenario.vessel.teu:,} TEU"
    yield "Cargo", f"{condition.weight_t:,.0f} t"
    if afloat := condition.afloat:
        yield "Draft fore / aft", f"{afloat.draft_fore_m:.2f} / {afloat.draft_aft_m:.2f} m"
        yield "List", f"{afloat.list_deg:z.1f}°"
        yield "GM", f"{afloat.gm_m:.2f} m"
    else:
        yield "Worst heel", f"{condition.side_difference_t:,.1f} t"
        yield "Trim", f"{condition.trim_t:,.1f} t"
