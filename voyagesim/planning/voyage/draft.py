"""One call's plan at one granularity, while it is being worked on."""

import numpy as np

from voyagesim.model.decision import Decision, Outlook, Situation
from voyagesim.planning.common.granularity import Level
from voyagesim.planning.common.jit import Rng
from voyagesim.planning.voyage.bound import occupancy_bound
from voyagesim.planning.voyage.handover import Plan
from voyagesim.planning.voyage.manifest import Manifest
from voyagesim.planning.voyage.reasons import rolled_with_reasons
from voyagesim.planning.voyage.search.search import Search
from voyagesim.planning.voyage.search.state import (
    ASHORE,
    BREACH_LATER,
    BREACH_NOW,
    MIXED,
    OCCUPIED,
    RESTOWS,
    Records,
    new_state,
)
from voyagesim.planning.voyage.ship import Ship
from voyagesim.planning.voyage.slots import arrival_cells, stow_of


class Draft(Search):
    def __init__(
        self,
        ship: Ship,
        situation: Situation,
        manifest: Manifest,
        level: Level,
        rng: Rng,
        judged_legs: int,
    ) -> None:
        self.ship, self.situation, self.manifest, self.level = ship, situation, manifest, level
        self.proven_bound = 0  # from the MIP, when it has seen the whole ship
        self.mip = "off"
        legs = ship.legs(situation.legs[: manifest.legs])
        state = new_state(ship.rules(level, judged_legs), ship.stacks(level), legs, manifest.boxes)
        super().__init__(state, arrival_cells(ship, manifest, situation.arrival), rng)

    @property
    def carried(self) -> Records:
        return self.state.boxes.compress((self.state.berth != ASHORE).any(axis=1))

    @property
    def is_clean(self) -> bool:
        """Within limits, with nothing rolled, restowed or mixed."""
        return not any(self.terms[: MIXED + 1])

    @property
    def share(self) -> float:
        return self.terms[OCCUPIED] / len(self.level.units)

    def bound(self) -> int:
        """No plan that carries these boxes with as few restows occupies fewer units."""
        state = self.state
        standing = None if self.terms[RESTOWS] else state.piles[:, 0]
        counted = occupancy_bound(
            self.carried, state.stacks, self.level, self.manifest.legs, standing
        )
        return max(counted, self.proven_bound)

    def plan(self) -> Plan:
        return Plan(self.situation.call, self.manifest, self.state.berth)

    def outlook(self) -> Outlook:
        terms, bound = self.terms, self.bound()
        occupied = terms[OCCUPIED]
        optimal = self.is_clean and occupied == bound
        broken = terms[BREACH_NOW] + terms[BREACH_LATER] > 0
        return Outlook(
            units_per_bay=self.level.units_per_bay,
            occupied=occupied,
            bound=bound,
            gap=(occupied - bound) / max(occupied, 1),
            status="violated" if broken else "optimal" if optimal else "feasible",
            mip=self.mip,
            rolled_teu=self.manifest.offered_teu - int(self.carried["teu"].sum(dtype=np.int64)),
            restows=terms[RESTOWS],
            active_arcs=self.manifest.active_arcs,
        )

    def decision(self, outlook: Outlook | None = None) -> Decision:
        stow = stow_of(self.ship, self.manifest, self.state.piles[:, 1])
        aboard = {stowed.box.id for stowed in stow}
        ashore = [box for box in self.situation.quay if box.id not in aboard]
        return Decision(stow, rolled_with_reasons(self.state, self.situation, ashore), outlook)
