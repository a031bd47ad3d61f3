"""Match this voyage's calls to the earlier one's, when ports are added or dropped."""

from collections import defaultdict
from dataclasses import replace
from difflib import SequenceMatcher

from voyagesim.model.cargo.box import Box
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.itinerary import itinerary


class Counterparts:
    """The matched calls. `freeze` is the last that has sailed: a port, or a number from 1."""

    def __init__(self, earlier: Record, scenario: Scenario, freeze: str | int | None) -> None:
        self.earlier, self.stops = earlier, itinerary(scenario)
        self.sent_to = {skipped.port: skipped.sent_to for skipped in scenario.skipped}
        self._ports = _spellings(earlier.scenario, scenario)
        self.new_of = self._aligned()
        self.old_of = {new: old for old, new in self.new_of.items()}
        if not self.new_of:
            raise InputError("keep: the record has no call of this voyage; name the right record")
        left = [self.old_of.get(stop.number) for stop in self.stops if stop.left_h is not None]
        lasts = [*([] if freeze is None else [freeze]), *(n + 1 for n in left if n is not None)]
        sailed = sorted({number for last in lasts for number in _sailed(earlier, last)})
        self.frozen = tuple(map(self._frozen_call, sailed))
        self._last_frozen = {self.stops[number].ship: number for number in self.frozen}

    def port(self, old: int) -> str:
        """The port of an earlier call, as this scenario spells it."""
        port = self.earlier.calls[old].port
        return self._ports.get(port, port)

    def box(self, box: Box) -> Box:
        """An earlier box, with its trip in this voyage's calls."""
        origin = self.new_of.get(box.origin, -1)
        destination = self.destination(box.destination, origin)
        if (origin, destination) == (box.origin, box.destination):
            return box
        return replace(box, origin=origin, destination=destination)

    def destination(self, old: int, origin: int) -> int:
        """The call that lands what was bound for an earlier one. `origin` is of this voyage."""
        return self.new_of.get(old) or self._instead(old, origin)

    def _instead(self, old: int, origin: int) -> int:
        """The call that replaces a dropped one: where its cargo is sent, the next, or the last."""
        ship = self.earlier.calls[old].ship
        after = max(origin, self._last_frozen.get(ship, -1))
        ahead = [stop for stop in self.stops[after + 1 :] if stop.ship == ship]
        named = (s.number for s in ahead if s.call.port == self.sent_to.get(self.port(old)))
        later = (s.number for s in ahead if self.old_of.get(s.number, -1) >= old)
        return next(named, next(later, ahead[-1].number if ahead else after))

    def _aligned(self) -> dict[int, int]:
        sailings: dict[tuple[int, int], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for number, call in enumerate(self.earlier.calls):
            sailings[call.ship, call.cycle][0].append(number)
        for stop in self.stops:
            sailings[stop.ship, stop.cycle][1].append(stop.number)
        new_of: dict[int, int] = {}
        for old, new in sailings.values():
            ports = [self.port(n) for n in old], [self.stops[n].call.port for n in new]
            for i, j, size in SequenceMatcher(None, *ports, autojunk=False).get_matching_blocks():
                new_of.update(zip(old[i : i + size], new[j : j + size], strict=True))
        return new_of

    def _frozen_call(self, old: int) -> int:
        """A frozen call's new number. Raises if the route up to it or just after it changed."""
        call, new = self.earlier.calls[old], self.new_of.get(old)
        is_first = not old or self.earlier.calls[old - 1].ship != call.ship
        if new is None:
            cause = "this voyage does not make it"
        elif new and self.stops[new - 1].ship == call.ship and self.new_of.get(old - 1) != new - 1:
            cause = f"this voyage calls at {self.stops[new - 1].call.port} before it"
        elif call.stow and self.stops[new].next_km is None:
            cause = "this voyage ends there"
        else:
            return new
        remedy = "leave the route as it was" if is_first else "freeze an earlier call"
        raise InputError(f"freeze: call {old + 1} ({call.port}) has sailed, but {cause}; {remedy}")


def _spellings(earlier: Scenario, scenario: Scenario) -> dict[str, str]:
    """Map each renamed port to its new name, such as the Chinese one, by its kilometre."""
    old, new = ({call.port: call.km for call in each.loop} for each in (earlier, scenario))
    unseen = {km: port for port, km in new.items() if port not in old}
    gone = old.keys() - new.keys() - {skipped.port for skipped in scenario.skipped}
    return {port: unseen[old[port]] for port in gone if old[port] in unseen}


def _sailed(record: Record, last: str | int) -> list[int]:
    """The numbers of the `last` call, and of all that any ship made before it."""
    calls = record.calls
    numbers = {call.port.casefold(): n for n, call in reversed(list(enumerate(calls)))}
    numbers |= {str(n + 1): n for n in range(len(calls))}
    if (number := numbers.get(str(last).strip().casefold())) is None:
        ports = ", ".join(dict.fromkeys(call.port for call in calls))
        raise InputError(
            f"freeze: call {last!r} is not in the record; give 1 to {len(calls)}, or one of {ports}"
        )
    return [
        n for n, call in enumerate(calls) if (call.berth_h, n) <= (calls[number].berth_h, number)
    ]
