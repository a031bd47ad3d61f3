"""Reasons, found by counting, why a problem has no plan."""

from collections.abc import Iterator
from itertools import chain

from voyagesim.model.results.master import Obstacle
from voyagesim.planning.master.problem import GRAMS_PER_T, Load, Needs, Problem


def counted_obstacle(problem: Problem, needs: Needs) -> Obstacle | None:
    """Find the simplest proof that there is no plan, on the earliest leg that has one."""
    found = (_on_leg(problem, leg, need) for leg, need in enumerate(needs.by_leg))
    return next(chain.from_iterable(found), None)


def _on_leg(problem: Problem, leg: int, need: int) -> Iterator[Obstacle]:
    if not (cargo := problem.cargo_on(leg)):
        return
    load = Load.of(cargo)
    ship = Load(*map(sum, zip(*(unit.space for unit in problem.units), strict=True)))
    if load.teu > ship.teu:
        yield Obstacle(leg, "slots", f"{load.teu} TEU are booked and the ship has {ship.teu}")
    if load.forties > ship.forties:
        detail = f"{load.forties} boxes of 40 ft are booked and the ship takes {ship.forties}"
        yield Obstacle(leg, "slots", detail)
    if load.grams > ship.grams:
        detail = f"{_t(load.grams)} are booked and the stacks bear {_t(ship.grams)}"
        yield Obstacle(leg, "stack weight", detail)
    for box in {batch.teu: batch for batch in sorted(cargo, key=lambda b: b.grams)}.values():
        if not any(unit.most(box) for unit in problem.units):
            detail = f"no unit bears a {20 * box.teu} ft box of {_t(box.grams)}"
            yield Obstacle(leg, "stack weight", detail)
    if need > len(problem.units):
        detail = f"the cargo needs {need} units and the ship has {len(problem.units)}"
        yield Obstacle(leg, "units", detail)
    yield from _unbalanced(problem, leg, load.grams, max(batch.grams for batch in cargo))


def _unbalanced(problem: Problem, leg: int, weight: int, heaviest: int) -> Iterator[Obstacle]:
    if 2 * heaviest - weight > problem.side_grams and all(unit.side for unit in problem.units):
        detail = f"nothing on board can offset a box of {_t(heaviest)}"
        yield Obstacle(leg, "side difference", detail)
    fore, middle, aft = (
        sum(unit.grams for unit in problem.units if unit.fore_aft == half) for half in (-1, 0, 1)
    )
    most = min(weight, aft) - max(0, weight - aft - middle)
    least = max(0, weight - fore - middle) - min(weight, fore)
    low, high = problem.trim_grams[leg]
    if most < low:
        yield Obstacle(leg, "trim", f"aft less fore is at most {_t(most)} and must reach {_t(low)}")
    if least > high:
        yield Obstacle(leg, "trim", f"aft less fore is at least {_t(least)}, above {_t(high)}")


def _t(grams: int) -> str:
    return f"{grams / GRAMS_PER_T:,.10g} t"
