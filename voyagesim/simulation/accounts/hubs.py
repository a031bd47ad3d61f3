"""The boxes that changed ship, and what lay at each hub."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from voyagesim.model.cargo.box import Box
from voyagesim.model.results.record import CallRecord


class Transfer(NamedTuple):
    """One box's stay at one hub. All three numbers are calls of the record."""

    box: Box  # as it was on the ride that ended there
    landed: int
    left: int | None  # by the first ship that rolled it
    loaded: int | None  # None if it still waits


def loadings(calls: Sequence[CallRecord], first: int = 0) -> Iterator[Box]:
    """Each box, once for each ride. `first` is the number of the first of these calls."""
    return (s.box for n, call in enumerate(calls, first) for s in call.stow if s.box.origin == n)


def transfers(calls: Sequence[CallRecord]) -> list[Transfer]:
    riders = [box for box in loadings(calls) if box.onward or box.transfers]
    loaded = {(box.id, box.transfers): box.origin for box in riders}
    left: dict[tuple[str, int], int] = {}
    for number in sorted(range(len(calls)), key=lambda n: calls[n].berth_h) if riders else ():
        for box in (box for box, _ in calls[number].rolled if box.transfers):
            left.setdefault((box.id, box.transfers), number)
    stays = ((box, (box.id, box.transfers + 1)) for box in riders if box.onward)
    last = len(calls) - 1  # an edited record may name any call
    return [
        Transfer(box, min(box.destination, last), left.get(stay), loaded.get(stay))
        for box, stay in stays
    ]


def hub_stock(
    calls: Sequence[CallRecord], stays: Sequence[Transfer]
) -> dict[str, list[tuple[float, int]]]:
    """For each hub, the hours at which its stock changes, and the TEU that lie there from then.

    A box counts from the berthing of the ship that brings it to that of the ship that takes it.
    """
    changes: dict[str, Counter[float]] = defaultdict(Counter)
    for box, landed, _, loaded in stays:
        changes[calls[landed].port][calls[landed].berth_h] += box.teu
        if loaded is not None:
            changes[calls[landed].port][calls[loaded].berth_h] -= box.teu
    return {
        port: list(zip(sorted(own), accumulate(own[hour] for hour in sorted(own)), strict=True))
        for port, own in changes.items()
    }
