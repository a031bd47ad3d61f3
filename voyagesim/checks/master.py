"""Judge a master plan by the published rules, at the boxes' true weights."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise
from math import fsum, inf
from typing import NamedTuple

from voyagesim.model.results.master import (
    Assignment,
    Kind,
    LegLoad,
    LevelPlan,
    forecast_of,
    ports_of,
)
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.vessel import Stack, Vessel, half_of

TOLERANCE_T = 1e-6

Place = tuple[int, int]  # bay and unit


class Verdict(NamedTuple):
    legs: tuple[LegLoad, ...]
    violations: tuple[str, ...]


def check_master(scenario: Scenario, level: LevelPlan, *, relaxed: bool = False) -> Verdict:
    """Measure each leg of a level and list its faults. If `relaxed`, ports may share units."""
    vessel, lines = scenario.vessel, level.assignment or ()
    bays = [list(stacks) for _, stacks in groupby(vessel.stacks, lambda stack: stack.bay_index)]
    if [sum(widths) for widths in level.widths] != [len(stacks) for stacks in bays]:
        return Verdict((), ("the units do not cover the ship's stacks",))
    units = {
        (bay, unit): bays[bay][first:end]
        for bay, widths in enumerate(level.widths)
        for unit, (first, end) in enumerate(pairwise(accumulate(widths, initial=0)))
    }
    if any((line.bay, line.unit) not in units or line.count < 1 for line in lines):
        return Verdict((), ("a line has no such unit, or no boxes",))

    violations = list(_demand_faults(forecast_of(scenario), lines))
    legs = []
    for leg in range(len(ports_of(scenario)) - 1):
        held: dict[Place, list[Assignment]] = defaultdict(list)
        for line in lines:
            if line.kind.origin <= leg < line.kind.destination:
                held[line.bay, line.unit].append(line)
        legs.append(_measure(level, held))
        faults = [
            f"bay {bay} unit {unit} {fault}"
            for (bay, unit), cargo in held.items()
            for fault in _unit_faults(units[bay, unit], cargo, relaxed)
        ]
        faults += _balance_faults(vessel, legs[-1])
        violations += (f"leg {leg}: {fault}" for fault in faults)

    occupied = sum(leg.occupied for leg in legs)
    if occupied != level.occupied:
        violations.append(f"{occupied} units are occupied, not {level.occupied}")
    if level.bound > occupied or (level.status == "optimal" and level.bound != occupied):
        violations.append(f"{level.status} with {occupied} units, but the bound is {level.bound}")
    return Verdict(tuple(legs), tuple(violations))


def _demand_faults(forecast: Counter[Kind], lines: tuple[Assignment, ...]) -> Iterator[str]:
    assigned: Counter[Kind] = Counter()
    for line in lines:
        assigned[line.kind] += line.count
    for kind in forecast | assigned:
        if assigned[kind] != forecast[kind]:
            yield (
                f"{assigned[kind]} of {forecast[kind]} boxes of {kind.size} ft and "
                f"{kind.weight_t:g} t are assigned from call {kind.origin} to {kind.destination}"
            )


def _unit_faults(stacks: list[Stack], cargo: list[Assignment], relaxed: bool) -> Iterator[str]:
    if not relaxed and len({line.kind.destination for line in cargo}) > 1:
        yield "mixes destinations"
    teu, room_teu = _teu(cargo), sum(stack.teu for stack in stacks)
    if teu > room_teu:
        yield f"holds {teu} TEU of {room_teu}"
    if any(line.kind.size > stacks[0].length for line in cargo):
        yield "holds a 40 ft box in a 20 ft bay"
    weight_t, limit_t = _weight_t(cargo), fsum(stack.limit_t for stack in stacks if stack.tiers)
    if weight_t > limit_t + TOLERANCE_T:
        yield f"holds {weight_t:g} t of {limit_t:g}"


def _measure(level: LevelPlan, held: dict[Place, list[Assignment]]) -> LegLoad:
    sides_t = [0.0] * len(level.widths)
    trim_t = 0.0
    for (bay, unit), cargo in held.items():
        weight_t = _weight_t(cargo)
        sides_t[bay] += half_of(unit, len(level.widths[bay])) * weight_t
        trim_t += half_of(bay, len(level.widths)) * weight_t
    aboard = [line for cargo in held.values() for line in cargo]
    return LegLoad(
        teu=_teu(aboard),
        weight_t=round(_weight_t(aboard), 6),
        occupied=len(held),
        side_differences_t=tuple(round(side_t, 6) + 0.0 for side_t in sides_t),
        trim_t=round(trim_t, 6) + 0.0,  # adding 0.0 clears a negative zero
    )


def _balance_faults(vessel: Vessel, leg: LegLoad) -> Iterator[str]:
    limit_t = inf if vessel.side_difference_t is None else vessel.side_difference_t
    for bay, side_t in enumerate(leg.side_differences_t):
        if abs(side_t) > limit_t + TOLERANCE_T:
            yield f"the sides of bay {bay} differ by {abs(side_t):g} t, above {limit_t:g}"
    low_t, high_t = vessel.trim_window_t or (-inf, inf)
    if leg.teu and not low_t - TOLERANCE_T <= leg.trim_t <= high_t + TOLERANCE_T:
        yield f"aft less fore is {leg.trim_t:g} t, outside {low_t:g} to {high_t:g}"


def _teu(cargo: list[Assignment]) -> int:
    return sum(line.count * line.kind.size // 20 for line in cargo)


def _weight_t(cargo: list[Assignment]) -> float:
    return fsum(line.count * line.kind.weight_t for line in cargo)
