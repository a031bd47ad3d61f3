"""Say why a box was rolled: the first limit that leaves no stack for it."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from voyagesim.model.cargo.box import STANDARD_HEIGHT_M, Box
from voyagesim.model.cargo.facts import kind_of
from voyagesim.model.cargo.hazards import is_barred, segregation_code
from voyagesim.model.cargo.stow import Rolled, Stowed
from voyagesim.model.decision import Decision, Outlook
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import ROW_PITCH_M
from voyagesim.planning.voyage.flotation import floor_z_m, sight_z_m
from voyagesim.planning.voyage.problem import barring_lock
from voyagesim.planning.voyage.solution import ASHORE, Plan
from voyagesim.planning.voyage.worth import loses_money

Stacks = NDArray[np.bool_]
# The stacks that a limit leaves open, and what to say if there are none.
Test = tuple[Stacks | np.bool_ | bool, str]

_TRIM_ALLOWANCE_M = 0.05  # a ship this near her draft is held there by her trim
_LEVEL_M = 0.05
_TIGHT = 3  # a limit binds a box if it has less than so many times its weight to spare
_BOOKLET_REASONS = {
    "kg": "permitted KG",
    "wind": "limit of heel from wind",
    "turning": "limit of heel in a turn",
    "shear_up": "limit of shear",
    "shear_down": "limit of shear",
    "hogging": "limit of bending",
    "sagging": "limit of bending",
}


def decision_of(plan: Plan, outlook: Outlook | None = None) -> Decision:
    aboard, room = {stowed.box.id for stowed in plan.stow}, _Room(plan)
    reasons: dict[object, str] = {}
    rolled = []
    for box in plan.problem.situation.quay:
        if box.id not in aboard:
            if (kind := kind_of(box)) not in reasons:
                reasons[kind] = room.reason(box)
            rolled.append(Rolled(box, reasons[kind]))
    return Decision(plan.stow, tuple(rolled), outlook, plan.ballast)


class _Room:
    """What a plan leaves free. Arrays go by stack, and then by leg from this departure on."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._problem, self._vessel = plan, plan.problem, plan.problem.vessel
        self._figures: dict[str, NDArray[np.float64]] = {}

    def reason(self, box: Box) -> str:
        open_stacks = np.ones(len(self._vessel.stacks), np.bool_)
        for suits, reason in self._tests(box):
            open_stacks &= suits
            if not open_stacks.any():
                return reason
        if box.pin:
            return "pin: the box cannot stand in its slot"
        if limit := self._tightest_limit(box):
            return limit
        if box.imdg and self._worst_code(box) > 1:
            return "segregation: no slot is far enough from other dangerous goods"
        if box.over_width_m or box.is_45ft:
            return "no room for its overhang"
        if any(other.over_width_m or other.is_45ft for other in self._companions(box)):
            return "the free slots are kept clear for an overhang"
        if self._vessel.hull:
            return "no place found within the limits of balance and stability"
        if self._vessel.trim_window_t or self._vessel.side_difference_t is not None:
            return "no place found within the limits of heel and trim"
        return "no place found"

    def _tightest_limit(self, box: Box) -> str | None:
        """Name the limit of her booklet that is nearest to binding, if one is near enough."""
        trip = self._plan.afloat[: box.destination - self._problem.situation.call]
        spare = [
            (leg.spare_t[name], text) for leg in trip for name, text in _BOOKLET_REASONS.items()
        ]
        spare_t, reason = min(spare, default=(np.inf, ""))
        if spare_t < _TIGHT * box.weight_t:
            return reason
        for leg in trip:
            if (
                leg.ballast_t
                and min(leg.spare_t["draft_fore"], leg.spare_t["draft_aft"]) < _TIGHT * box.weight_t
            ):
                return "the ballast that is needed takes the rest of the draft"
        return None

    def _tests(self, box: Box) -> Iterator[Test]:
        if box.pin:
            return
        if self._problem.seeks_money:
            yield not loses_money(box, self._problem.situation), "it would cost more than it earns"
        legs = box.destination - self._problem.situation.call
        yield self._of_stacks("length") >= box.size, "the ship has no 40 ft bay"
        yield self._of_stacks("limit_t") >= box.weight_t, "heavier than any stack may carry"
        yield from self._hazard_tests(box)
        yield from self._draft_tests(box, legs)
        free_teu = self._of_stacks("teu")[:, None] - self._held("teu")[:, :legs]
        yield free_teu[:, 0] >= box.teu, "no free slot"
        yield free_teu.min(axis=1) >= box.teu, "its slot is kept for cargo from a later port"
        if box.reefer:
            plugged = self._held("reefer")[:, :legs].max(axis=1)
            yield plugged < self._of_stacks("plugs"), "no free reefer plug"
        if self._problem.mixing == "never":
            others = self._held("teu", other_than=legs + 1)[:, :legs].any(axis=1)
            yield ~others, "every free slot is in another destination's stack"
        heaviest_t = self._held("weight_t")[:, :legs].max(axis=1) + box.weight_t
        yield heaviest_t <= self._of_stacks("limit_t"), "stack weight limit"
        yield from self._footing_tests(box, legs)
        if box.is_flammable:
            yield ~self._near("reefer", legs), "every free slot is too near a live reefer"
        if box.reefer:
            yield ~self._near("is_flammable", legs), "every free plug is too near flammable goods"

    def _hazard_tests(self, box: Box) -> Iterator[Test]:
        if not box.imdg:
            return
        lock, stacks = barring_lock(box, self._problem.situation), self._vessel.stacks
        yield not lock, f"its class is barred at {lock}"
        barred = np.array([is_barred(box.hazards, stack.barred_imdg) for stack in stacks])
        yield ~barred, "its class is barred from every bay"
        has_bulkhead = stacks[0].hold != stacks[-1].hold
        yield (
            has_bulkhead or self._worst_code(box) < 3,
            "segregation: it needs a bulkhead between it and other dangerous goods",
        )
        free = self._held("teu")[:, 0] + box.teu <= self._of_stacks("teu")
        yield not free.any() or (free & ~barred).any(), "its class is barred from the free bays"

    def _draft_tests(self, box: Box, legs: int) -> Iterator[Test]:
        if not (hull := self._vessel.hull):
            return
        trip = zip(self._problem.legs[:legs], self._held("weight_t").sum(axis=0), strict=False)
        for leg, cargo_t in sorted(trip, key=lambda pair: pair[0].max_draft_m):
            spare_t = self._problem.cargo_room_t(leg) - cargo_t - box.weight_t
            if self._problem.cargo_room_t(leg) == hull.deadweight_t:
                yield spare_t >= 0, "deadweight"
            else:
                draft_m = min(leg.max_draft_m, hull.load_line_m)
                place = leg.shallowest if leg.max_draft_m == draft_m else "load line"
                sinking_t = hull.particulars(hull.empty_t + cargo_t).tonnes_per_m
                floats = spare_t >= _TRIM_ALLOWANCE_M * sinking_t
                yield floats, f"draft limit {draft_m:.2f} m: {place}"

    def _footing_tests(self, box: Box, legs: int) -> Iterator[Test]:
        """Test what a box would stand on, in the stacks as they leave this call."""
        tops_m, bears, piles = self._tops
        yield (
            bears.any(axis=1) if box.size == 20 else bears.all(axis=1),
            "every free slot is above a box that bears nothing",
        )
        top_m = (tops_m.min(axis=1) if box.size == 20 else tops_m.max(axis=1)) + box.height_m
        top_m += box.over_height_m
        yield top_m <= self._of_stacks("height_m"), "stack height limit"
        if hull := self._vessel.hull:
            top_z_m = top_m + [floor_z_m(hull, stack) for stack in self._vessel.stacks]
            ballast_t = [leg.ballast_t for leg in self._plan.afloat[:legs]] or 0
            drafts_m = map(hull.draft_with_m, self._held("weight_t").sum(axis=0)[:legs] + ballast_t)
            for leg, draft_m in zip(self._problem.legs[:legs], drafts_m, strict=False):
                limit_m, bridge = leg.max_air_draft_m, leg.lowest_bridge
                yield top_z_m - draft_m <= limit_m, f"air draft limit {limit_m:.1f} m: {bridge}"
            if hull.max_blind_m:
                yield self._is_in_sight(box, hull, legs), f"blind zone limit {hull.max_blind_m:g} m"
        if self._problem.mixing == "ordered":
            clear = [all(s.box.destination >= box.destination for s in pile) for pile in piles]
            yield np.array(clear), "it would block earlier cargo"
        if box.size == 20:
            bare = [all(s.box.size == 20 for s in pile) for pile in piles]
            yield np.array(bare), "every free slot is above a 40 ft box"
        else:
            yield np.ptp(tops_m, axis=1) <= _LEVEL_M, "no level 40 ft slot"

    def _is_in_sight(self, box: Box, hull: Hull, legs: int) -> Stacks:
        """Find the stacks in which the box would stay under the line of sight."""
        stacks, trip = self._vessel.stacks, self._plan.afloat[:legs]
        room_m = [
            min(sight_z_m(hull, stack, half, leg.fore_draft_m, leg.trim_m) for leg in trip)
            - floor_z_m(hull, stack)
            for stack in stacks
            for half in (0, stack.length // 40)
        ]
        tops_m = self._tops[0]
        fits = tops_m + box.height_m + box.over_height_m <= np.reshape(room_m, (-1, 2))
        takes_aft = (tops_m[:, 1] < tops_m[:, 0]) & (box.size == 20)  # else it begins at the fore
        return np.where(takes_aft, fits[:, 1], fits[:, 0])

    @cached_property
    def _tops(self) -> tuple[NDArray[np.float64], Stacks, list[list[Stowed]]]:
        """Each half's height and whether it has a slot that bears a box, and each stack's boxes."""
        stacks = self._vessel.stacks
        piles: list[list[Stowed]] = [[] for _ in stacks]
        tops_m = np.array([stack.steps for stack in stacks]) * STANDARD_HEIGHT_M
        bears = np.ones(tops_m.shape, np.bool_)
        for stowed in self._plan.stow:
            index = self._problem.stack_index[stowed.bay, stowed.row]
            piles[index].append(stowed)
            halves = (
                [0, 1] if stowed.bay == stacks[index].bay else [int(stowed.bay > stacks[index].bay)]
            )
            tops_m[index, halves] += stowed.box.height_m
            bears[index, halves] &= not stowed.box.bears_nothing
        return tops_m, bears, piles

    def _of_stacks(self, name: str) -> NDArray[np.float64]:
        if name not in self._figures:
            self._figures[name] = np.array([getattr(stack, name) for stack in self._vessel.stacks])
        return self._figures[name]

    def _held(self, field: str, other_than: int = 0) -> NDArray[np.float64]:
        """Sum a field by stack and leg, over all boxes or those for other destinations than one."""
        if (key := f"held {field} {other_than}") not in self._figures:
            table, stack = self._problem.table, self._plan.layout.stack[:, 1:]
            amounts = (table[field] * (table["destination"] != other_than))[
                self._problem.consignment_of
            ]
            box, leg = np.nonzero(stack != ASHORE)
            self._figures[key] = np.zeros((len(self._vessel.stacks), stack.shape[1]))
            np.add.at(self._figures[key], (stack[box, leg], leg), amounts[box])
        return self._figures[key]

    def _near(self, fact: str, legs: int) -> Stacks:
        """Find the stacks that hold or adjoin a box with this fact, on any of so many legs."""
        marked = np.array([getattr(each.box, fact) for each in self._problem.consignments], bool)
        held = self._plan.layout.stack[marked[self._problem.consignment_of], 1 : legs + 1]
        sources = np.unique(held[held != ASHORE])
        bay, y_m = self._of_stacks("bay_index")[:, None], self._of_stacks("y_m")[:, None]
        adjoins = (abs(bay - bay[sources].T) < 2) & (abs(y_m - y_m[sources].T) < 2 * ROW_PITCH_M)
        return np.asarray(adjoins.any(axis=1))

    def _companions(self, box: Box) -> Iterator[Box]:
        """List the kinds of box that are to be on board with this one."""
        for each, count in zip(self._problem.consignments, self._plan.counts, strict=True):
            if count and each.destination > 1 and each.box.origin < box.destination:
                yield each.box

    def _worst_code(self, box: Box) -> int:
        others = (other.hazards for other in self._companions(box) if other.imdg)
        return max((segregation_code(box.hazards, hazards) for hazards in others), default=0)
