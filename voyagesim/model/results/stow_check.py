"""A stow as it stands, judged with no planning."""

from dataclasses import dataclass, field
from datetime import date

from voyagesim.model.cargo.stow import Stow
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Condition
from voyagesim.model.ship.vessel import Vessel
from voyagesim.model.viewable import Viewable


@dataclass(frozen=True, slots=True)
class Blocked:
    """Boxes that must be lifted at a later call, to reach those beneath them."""

    call: int
    port: str
    ids: tuple[str, ...]


@dataclass(frozen=True)
class StowCheck(Viewable):
    vessel: Vessel
    ports: tuple[str, ...]  # of the calls, to which the boxes refer by index
    leaving: int  # the call; -1 for the arrival at the first
    day: date
    stow: Stow  # its tiers count from the floor, also on deck
    condition: Condition
    limits: Leg  # of the leg that she is to sail
    violations: tuple[str, ...]
    rules: tuple[str, ...]  # the one that each violation breaks
    hatch_covers: tuple[str, ...]  # would be violations, but for a cover between hold and deck
    practice: dict[str, float]  # shares, under the names of the KPIs
    restows: tuple[Blocked, ...]
    ballast: dict[str, float] = field(default_factory=dict, hash=False)  # tonnes by tank
    not_checked: tuple[str, ...] = ()  # the rules for which the ship has no data
    locodes: dict[str, str] = field(default_factory=dict)  # as under [edi.ports]

    def __repr__(self) -> str:
        return f"<StowCheck: boxes {len(self.stow):,}, violations {len(self.violations):,}>"
