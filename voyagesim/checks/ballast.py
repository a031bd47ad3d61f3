"""What the tanks hold, and whether they may hold it."""

import math
from collections.abc import Iterator, Mapping
from numbers import Real

from voyagesim.checks.faults import TOLERANCE, Fault
from voyagesim.model.ship.booklet import Ballast
from voyagesim.model.ship.vessel import Vessel

_NO_NUMBER = -1.0  # JSON can hold it, and it breaks the same rule, so a replay agrees


def plain_ballast(answer: object) -> dict[str, float]:
    """Whatever a policy gave as its ballast, in a form that a record can hold."""
    if not isinstance(answer, Mapping):
        return {} if answer is None else {repr(answer)[:60]: _NO_NUMBER}
    tonnes = {str(name): _plain_t(value) for name, value in answer.items()}
    return {name: value for name, value in tonnes.items() if value}


def _plain_t(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        return _NO_NUMBER
    return float(value) if -math.inf < float(value) < math.inf else _NO_NUMBER


def held_t(vessel: Vessel, ballast: Ballast) -> dict[str, float]:
    """The tonnes in each of her tanks. None holds more than it can, whatever was asked."""
    return {t.name: min(max(ballast.get(t.name, 0.0), 0.0), t.capacity_t) for t in vessel.tanks}


def filling(vessel: Vessel, ballast: Ballast) -> Iterator[Fault]:
    capacities_t = {tank.name: tank.capacity_t for tank in vessel.tanks}
    for name, tonnes in ballast.items():
        if name not in capacities_t:
            yield Fault("ballast", f"ballast is given for {name!r}, which is no tank of hers")
        elif not 0 <= tonnes <= capacities_t[name] + TOLERANCE:
            text = f"ballast in {name!r} must be a number of tonnes from 0 to"
            yield Fault("ballast", f"{text} {capacities_t[name]:g}")


def without_righting(vessel: Vessel, held: Ballast, heeling_tm: float) -> dict[str, float] | None:
    """Her ballast, less the part on one side that works against a heeling moment.

    None if there is no such part.
    """
    moments_tm = {tank.name: held[tank.name] * tank.y_m for tank in vessel.tanks}
    net_tm = sum(moments_tm.values())
    if net_tm * heeling_tm > -TOLERANCE:
        return None
    high_side = {name: tm for name, tm in moments_tm.items() if tm * net_tm > 0}
    kept = 1 - net_tm / sum(high_side.values())
    return {name: tonnes * (kept if name in high_side else 1) for name, tonnes in held.items()}
