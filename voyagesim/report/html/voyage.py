"""The page of one voyage."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from voyagesim.model.cargo import Box
from voyagesim.model.record import Record
from voyagesim.report.html.limits import limit_charts
from voyagesim.report.html.page import Tile, badges_of, render
from voyagesim.report.html.stowage import stowage_data
from voyagesim.report.html.timeline import time_distance
from voyagesim.report.kpis import LABELS, kpi_groups

Pair = tuple[str, str]


class Left(NamedTuple):
    """Boxes rolled on one O-D pair for one reason."""

    origin: str
    destination: str
    reason: str
    boxes: list[Box]


def voyage_page(record: Record, differences: Sequence[str] | None = None) -> str:
    """`differences` are those of a replay, if one was made."""
    badges = badges_of([call.port for call in record.scenario.loop])
    tiles = _tiles(record)
    shown = {tile.label for tile in tiles}
    left = _left_ashore(record)
    rolled_teu: Counter[Pair] = Counter()
    for origin, destination, _, boxes in left:
        rolled_teu[origin, destination] += sum(box.teu for box in boxes)
    return render(
        "voyage.html",
        "bays.js",
        record=record,
        differences=differences,
        tiles=tiles,
        kpis=[k[1:] for lines in kpi_groups(record).values() for k in lines if k[1] not in shown],
        violations=[
            f"Call {number} ({call.port}): {violation}"
            for number, call in enumerate(record.calls, 1)
            for violation in call.violations
        ],
        badges=badges,
        stowage=stowage_data(record, badges),
        time_distance=list(time_distance(record)),
        limit_charts=list(limit_charts(record)),
        carried_teu=_carried_teu(record),
        rolled_teu=rolled_teu,
        left=left,
    )


def _tiles(record: Record) -> list[Tile]:
    kpis = record.kpis
    notes = {
        "carried_teu": f"of {kpis.offered_teu:,} offered",
        "rolled_teu": f"{kpis.rolled_teu / max(kpis.offered_teu, 1):.1%} of the offer",
        "restows": f"in {kpis.moves:,} crane moves",
        "violations": "listed below" if kpis.violations else "every limit held",
        "slot_utilisation": f"of {record.scenario.vessel.teu:,} TEU",
        "hours": f"{kpis.hours / 24:,.1f} days, {len(record.calls):,} calls",
    }
    return [
        Tile(
            LABELS[name][0],
            format(getattr(kpis, name), LABELS[name][1]),
            note,
            alarm=name == "violations" and kpis.violations > 0,
        )
        for name, note in notes.items()
    ]


def _bound_for(record: Record, box: Box) -> str:
    """A faulty policy or an edited record may name a call that is never made."""
    return record.calls[box.destination].port if 0 <= box.destination < len(record.calls) else "?"


def _carried_teu(record: Record) -> Counter[Pair]:
    teu: Counter[Pair] = Counter()
    for number, call in enumerate(record.calls):
        for box in (stowed.box for stowed in call.stow if stowed.box.origin == number):
            teu[call.port, _bound_for(record, box)] += box.teu
    return teu


def _left_ashore(record: Record) -> list[Left]:
    """Most TEU first. A box counts once, where it was first rolled, as it does in the KPIs."""
    groups: dict[tuple[str, str, str], list[Box]] = defaultdict(list)
    for call in record.calls:
        for box, reason in call.rolled:
            if not box.times_rolled:
                groups[call.port, _bound_for(record, box), reason].append(box)
    left = [Left(*key, boxes) for key, boxes in groups.items()]
    return sorted(left, key=lambda group: -sum(box.teu for box in group.boxes))
