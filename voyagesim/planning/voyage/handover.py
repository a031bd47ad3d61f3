"""Carry one call's plan over to the next call's cargo."""

from collections import defaultdict, deque
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from voyagesim.planning.voyage.manifest import Manifest
from voyagesim.planning.voyage.search.state import ASHORE

Berths = NDArray[np.int32]

_SAME_BOX = ("origin", "end", "teu", "reefer", "mm", "grams")
_SAME_SPACE = _SAME_BOX[:4]  # a box of another weight may still take the place


@dataclass(frozen=True)
class Plan:
    call: int
    manifest: Manifest
    berth: Berths

    @property
    def last_loading_call(self) -> int:
        return self.call + int(self.manifest.boxes["origin"].max(initial=1)) - 1


@dataclass(frozen=True)
class Handover:
    berth: Berths  # where the earlier plan would have each of the present boxes
    as_forecast: bool  # the cargo that the earlier plan knew of is unchanged
    is_complete: bool  # and no other has come into view


def hand_over(plan: Plan, call: int, manifest: Manifest) -> Handover:
    passed = call - plan.call
    earlier = plan.manifest.boxes.copy()
    earlier["origin"] -= passed
    earlier["end"] -= passed
    spare = np.flatnonzero(earlier["origin"] > 0)
    wanting = np.flatnonzero(manifest.boxes["origin"] > 0)
    source = np.full(len(manifest.boxes), -1)
    as_forecast = True
    for fields in _SAME_BOX, _SAME_SPACE:
        queues: dict[tuple[int, ...], deque[int]] = defaultdict(deque)
        for index, key in zip(spare.tolist(), earlier[spare][list(fields)].tolist(), strict=True):
            queues[key].append(index)
        keys = manifest.boxes[wanting][list(fields)].tolist()
        source[wanting] = [queues[key].popleft() if queues.get(key) else -1 for key in keys]
        spare, wanting = np.setdiff1d(spare, source), wanting[source[wanting] < 0]
        # Calls that have only now come into view do not count as a change.
        in_view = manifest.boxes["origin"][wanting] <= earlier["origin"].max(initial=1)
        as_forecast &= not len(spare) and not in_view.any()
    index_of = {plan.manifest.sources[i].id: i for i in np.flatnonzero(earlier["known"]).tolist()}
    for index in np.flatnonzero(manifest.boxes["origin"] == 0).tolist():
        source[index] = index_of.get(manifest.sources[index].id, -1)
    berth = np.full((len(source), manifest.legs + 1), ASHORE, np.int32)
    carried = plan.berth[source[source >= 0], passed : passed + manifest.legs + 1]
    berth[source >= 0, : carried.shape[1]] = carried
    return Handover(berth, as_forecast, as_forecast and not len(wanting))
