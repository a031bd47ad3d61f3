"""The paths that new bookings get: those of the best steady week in the season at hand."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Sequence

from voyagesim.model.cargo.box import Booking, Box
from voyagesim.model.cargo.history import WEEK_DAYS, unpriced_kind
from voyagesim.model.network import Network, Way
from voyagesim.model.results.record import Routed
from voyagesim.model.route import Ride
from voyagesim.simulation.itinerary import Stop

Ration = tuple[Way, int, float | None]  # a path, and the size and freight of its boxes


class PathBook:
    """Reads a record's `paths`. It needs no solver, so a replay books as the run did."""

    def __init__(self, network: Network, paths: Sequence[Routed]) -> None:
        self._network, weekly = network, network.mean_sailing().cargo
        self._weeks = sorted({0, *(path.week for path in paths)})
        self._boxes: dict[Hashable, dict[Way, float]] = defaultdict(lambda: defaultdict(float))
        self._rations: dict[tuple[int, Ration], float] = defaultdict(float)
        rationed = set()
        for path in paths:
            line = weekly[path.line]
            freight = network.freight_of(line)
            self._boxes[path.week, self._kind(line, freight)][path.rides] += path.boxes
            self._rations[key := (path.week, (path.rides, line.size, freight))] += path.boxes
            rationed |= {key} if path.is_rationed else set()
        self._rations = {key: self._rations[key] for key in rationed}

    def shares(self, week: int, line: Booking) -> list[tuple[Way, float]]:
        """The paths of a line with its freight filled in, and the share of its boxes on each."""
        ways = self._boxes.get((self._season(week), self._kind(line, line.freight)), {})
        if planned := sum(ways.values()):
            return [(way, boxes / planned) for way, boxes in ways.items() if boxes]
        way = next(iter(ways), None) or self._network.plainest_way(line)
        return [(way, 1.0)] if way else []

    def ration(self, service: int, stop: Stop, box: Box) -> tuple[Ration, int] | None:
        """How many boxes like this may start from a call, if later ships lack room for more."""
        if not box.onward or stop.sailing is None:
            return None
        weeks = self._network.services[service].interval_days / WEEK_DAYS
        first = Ride(service, stop.place, stop.place + box.destination - box.origin)
        kind = (first, *box.onward), box.size, box.freight
        weekly = self._rations.get((self._season(int(stop.sailing * weeks + 1e-9)), kind))
        if weekly is None:
            return None
        before, after = (int(weekly * weeks * n + 0.5) for n in (stop.sailing, stop.sailing + 1))
        return kind, after - before

    def _season(self, week: int) -> int:
        return self._weeks[bisect_right(self._weeks, week) - 1]

    @staticmethod
    def _kind(line: Booking, freight: float | None) -> Hashable:
        return unpriced_kind(line), freight
