"""Every box that one plan deals with: on board, on the quay or forecast."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from voyagesim.model.cargo import Box, Lot
from voyagesim.model.decision import Situation
from voyagesim.planning.common.flows import Flows
from voyagesim.planning.voyage.search.state import BOX, GRAMS_PER_T, MAX_LEGS, TEU_WORTH, Records

_SHIPLOADS = 2  # of one call's cargo are worth planning; the rest is rolled unseen
_LONGEST_WAIT = 6  # sailings, after which a box gains no more standing


@dataclass(frozen=True)
class Manifest:
    boxes: Records  # in stacking order
    sources: list[Box]  # the box, or the forecast's pattern, behind each
    legs: int
    offered_teu: int  # with the boxes that were not worth planning
    active_arcs: int  # on the leg that leaves this call


def manifest_of(situation: Situation, with_forecast: bool) -> Manifest:
    call, room_teu = situation.call, _SHIPLOADS * situation.vessel.teu
    legs = min(len(situation.legs), MAX_LEGS - 1)
    offered = [Lot(box, 1) for box in situation.quay]
    if with_forecast:
        offered += (lot for lot in situation.forecast if lot.box.destination <= call + legs)
    on_board = [Lot(stowed.box, 1) for stowed in situation.arrival]
    flows = Flows([*on_board, *_worth_planning(offered, room_teu)])
    # The leg before this call brings in the boxes to be discharged, which others may block.
    lots = list(flows.lots(flows.active_arcs(call - 1, call + legs - 1)))
    arrived = {id(lot) for lot in on_board}
    rows = np.array([_row(lot.box, call, id(lot) in arrived) for lot in lots], BOX)
    index = np.repeat(np.arange(len(lots)), np.array([lot.count for lot in lots], int))
    rows = rows[index]
    order = np.lexsort((rows["reefer"], rows["mm"], -rows["grams"], -rows["end"], rows["teu"]))
    sources = [lots[lot].box for lot in index[order].tolist()]
    offered_teu = sum(lot.count * lot.box.teu for lot in [*on_board, *offered])
    return Manifest(rows[order], sources, legs, offered_teu, len(flows.active_arcs(call)))


def _standing(box: Box) -> int:
    """A step of priority counts as three sailings waited."""
    return 3 * box.priority + min(box.times_rolled, _LONGEST_WAIT)


def _worth_planning(lots: list[Lot], room_teu: int) -> Iterable[Lot]:
    if sum(lot.count * lot.box.teu for lot in lots) <= room_teu:
        return lots
    return _foremost(lots, room_teu)


def _foremost(lots: list[Lot], room_teu: int) -> Iterator[Lot]:
    """Each call's foremost cargo of each size, so that a long queue costs no more time."""
    taken: Counter[tuple[int, int]] = Counter()
    for lot in sorted(lots, key=lambda lot: (-_standing(lot.box), lot.box.destination)):
        key = lot.box.origin, lot.box.teu
        count = min(lot.count, (room_teu - taken[key]) // lot.box.teu)
        taken[key] += count * lot.box.teu
        if count:
            yield Lot(lot.box, count)


def _row(box: Box, call: int, arrived: bool) -> tuple[int, ...]:
    origin = 0 if arrived else max(box.origin - call, 0) + 1
    # One step of standing lets a 20 ft box go before a 40 ft box.
    worth = box.teu * round(TEU_WORTH * (1 + 1.2 * _standing(box)))
    grams, mm = round(box.weight_t * GRAMS_PER_T), round(box.height_m * 1000)
    return grams, worth, mm, origin, box.destination - call + 1, box.teu, box.reefer, origin < 2, 0
