"""What became of each box that was offered, and how long that took."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Literal, NamedTuple

from voyagesim.model.cargo.stow import WITHDRAWN
from voyagesim.model.network import Network
from voyagesim.model.results.record import CallRecord
from voyagesim.model.route import Ride
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.accounts.hubs import loadings

Fate = Literal["carried", "lost", "waiting", "at a hub"]  # carried means to the end of its path


class Journey(NamedTuple):
    """Boxes that were first offered at one call, for one port, and fared alike."""

    offered_at: int
    to: str
    boxes: float
    teu: float
    fate: Fate
    waiting_days: float  # of each, as is the next
    transit_days: float  # 0 unless it was carried
    changes: int  # of ship, so far
    bound_for: int  # where the ship that they were first offered to would land them
    ids: Sequence[str]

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
    loaded_at, last_rides = {}, dict[str, tuple[int, int, bool]]()
    for box in loadings(calls):
        if not box.transfers:
            loaded_at[box.id] = box.origin
        if box.onward or box.transfers:
            ride = box.transfers, box.destination, bool(box.onward)
            last_rides[box.id] = max(ride, last_rides.get(box.id, ride))
    for number, call in enumerate(calls):
        gone = {box.id for box, reason in call.rolled if reason == WITHDRAWN}
        alike = defaultdict(list)
        for box in call.draw.offered:
            fared = loaded_at.get(box.id), last_rides.get(box.id), box.id in gone
            alike[box.destination, box.onward, box.size, *fared].append(box.id)
        for (bound_for, onward, size, loaded, last, is_gone), ids in alike.items():
            boxes = len(ids)
            waited_h = max(0, (end_h if loaded is None else calls[loaded].berth_h) - call.berth_h)
            fate: Fate = "lost" if is_gone or waited_h > patience_h else "waiting"
            transit_h, changes = 0.0, 0
            if loaded is not None:
                changes, landed, is_short = last or (0, loaded + bound_for - number, False)
                fate = "at a hub" if is_short else "carried"
                transit_h = (calls[min(landed, len(calls) - 1)].berth_h - call.berth_h) * (
                    not is_short
                )
            days = min(waited_h, patience_h) / 24, transit_h / 24
            to = final_port(scenario, calls, bound_for, onward)
            yield Journey(
                number, to, boxes, boxes * size // 20, fate, *days, changes, bound_for, ids
            )


def final_port(
    scenario: Scenario, calls: Sequence[CallRecord], landing: int, onward: Sequence[Ride]
) -> str:
    """Where a box's journey ends, if it lands at a call and then has these rides to make."""
    if onward and isinstance(scenario, Network):
        return scenario.ports_of(onward[-1])[1]
    return calls[min(landing, len(calls) - 1)].port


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
    for each in sorted(journeys(scenario, calls), key=attrgetter("offered_at", "bound_for")):
        pairs[calls[each.offered_at].port, each.to].append(each)
    return {pair: tally(own) for pair, own in pairs.items()}
