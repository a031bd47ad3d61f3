"""What became of each box that was offered, and how long that took."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from voyagesim.model.cargo.stow import WITHDRAWN
from voyagesim.model.results.record import CallRecord
from voyagesim.model.scenario import Scenario

Fate = Literal["carried", "lost", "waiting"]


class Journey(NamedTuple):
    """Boxes that were first offered at one call, for one port, and fared alike."""

    offered_at: int
    bound_for: int  # a call of the ship that they were first offered to
    boxes: float
    teu: float
    fate: Fate
    waiting_days: float  # of each, as is the next
    transit_days: float  # 0 unless it was carried

    def times(self, factor: float) -> "Journey":
        return self._replace(boxes=factor * self.boxes, teu=factor * self.teu)


class Tally(NamedTuple):
    """Journeys, summed."""

    offered_teu: float
    carried_teu: float
    lost_teu: float
    waiting_days: float  # over all boxes
    mean_transit_days: float | None  # of the boxes carried, as is the next
    longest_transit_days: float | None


def journeys(scenario: Scenario, calls: Sequence[CallRecord]) -> Iterator[Journey]:
    end_h, patience_h = round(max(call.depart_h for call in calls), 2), 24 * scenario.patience_days
    loaded_at = {s.box.id: n for n, c in enumerate(calls) for s in c.stow if s.box.origin == n}
    for number, call in enumerate(calls):
        gone = {box.id for box, reason in call.rolled if reason == WITHDRAWN}
        alike = Counter(
            [(b.destination, b.size, loaded_at.get(b.id), b.id in gone) for b in call.draw.offered]
        )
        for (bound_for, size, loaded, is_gone), boxes in alike.items():
            waited_h = max(0, (end_h if loaded is None else calls[loaded].berth_h) - call.berth_h)
            fate: Fate = "lost" if is_gone or waited_h > patience_h else "waiting"
            transit_h = 0.0
            if loaded is not None:
                landed = calls[min(loaded + bound_for - number, len(calls) - 1)]
                fate, transit_h = "carried", landed.berth_h - call.berth_h
            days = min(waited_h, patience_h) / 24, transit_h / 24
            yield Journey(number, bound_for, boxes, boxes * size // 20, fate, *days)


def tally(some: Iterable[Journey]) -> Tally:
    every = list(some)
    carried = [each for each in every if each.fate == "carried" and each.boxes]
    transit_days = sum(each.boxes * each.transit_days for each in carried)
    return Tally(
        sum(each.teu for each in every),
        sum(each.teu for each in carried),
        sum(each.teu for each in every if each.fate == "lost"),
        sum(each.boxes * each.waiting_days for each in every),
        round(transit_days / sum(each.boxes for each in carried), 2) if carried else None,
        round(max(each.transit_days for each in carried), 2) if carried else None,
    )


def by_pair(scenario: Scenario, calls: Sequence[CallRecord]) -> dict[tuple[str, str], Tally]:
    """Sum the journeys of each O-D pair, in the order of the route."""
    pairs = defaultdict(list)
    for each in sorted(journeys(scenario, calls), key=lambda each: each[:2]):
        pairs[calls[each.offered_at].port, calls[each.bound_for].port].append(each)
    return {pair: tally(own) for pair, own in pairs.items()}
