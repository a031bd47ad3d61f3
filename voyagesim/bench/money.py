"""The suite of money: what each policy earns on a rotation, beside a bound from hindsight."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from statistics import fmean
from typing import Any

import numpy as np

from voyagesim.bench.rivers import chosen
from voyagesim.bench.voyages import Results, Row
from voyagesim.desk.vetted import load_scenario, simulate
from voyagesim.model.money import Costs, Work
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.planning.common.program import Program
from voyagesim.planning.voyage.cargo.packing import packing
from voyagesim.simulation.fleet import Progress
from voyagesim.simulation.itinerary import itinerary

ROTATIONS = "flagship", "loop"
PRICES = "rolls", "waiting", "all"  # each adds costs to the one before; the last adds fuel
_MONTHS = 1, 7, 4, 10  # in which the seeds start, in turn
_PORTS = "Wuhan", "Jiujiang", "Anqing", "Nanjing", "Shanghai"
_KINDS = (20, (8, 16)), (20, (18, 26)), (40, (12, 28))  # a size, and its range of tonnes
_LOOP_TEU = 260


def bench_money(
    rotations: Sequence[str],
    prices: Sequence[str],
    levels: Sequence[float],
    seeds: range,
    aim: str | None,
    progress: Progress,
) -> Results:
    """Sail each case for three cycles. With fuel free find the bound, or else sail the rivals."""
    cases = list(
        product(chosen("rotation", rotations, ROTATIONS), chosen("prices", prices, PRICES), levels)
    )
    rows = []
    for done, (name, priced, level) in enumerate(cases):
        progress(done, len(cases), name)
        scenarios = {
            seed: rotation(name, priced, level, seed).with_planner(aim=aim) for seed in seeds
        }
        rows.append({"case": f"{name}, {priced}, {level:g}"} | _row(scenarios, priced == "all"))
    return Results("money", seeds.start, rows)


def rotation(name: str, priced: str, level: float, seed: int) -> Scenario:
    """Make a case. The seed sets its season, and also the loop's cargo and freights."""
    source = "chongqing-weekly" if name == "flagship" else _loop(np.random.default_rng(seed))
    start = f"2027-{_MONTHS[seed % len(_MONTHS)]:02}-01"
    scenario = load_scenario(
        source, {"booking_level": level, "start_date": start, "service.cycles": 3}
    )
    assert scenario.costs and scenario.service
    free = {"rolls": ("fuel_per_t", "per_waiting_day"), "waiting": ("fuel_per_t",), "all": ()}
    patience = {"patience_days": None} if priced == "rolls" else {}
    return scenario.model_copy(
        update={
            "costs": scenario.costs.model_copy(update=dict.fromkeys(free[priced], 0.0)),
            "service": scenario.service.model_copy(update=patience),
        }
    )


def _loop(rng: np.random.Generator) -> dict[str, Any]:
    """Make a synthetic loop of eight calls and twenty O-D pairs. Its fullest legs are just full."""
    lines: list[dict[str, Any]] = []
    for (one, origin), (other, destination) in permutations(enumerate(_PORTS), 2):
        rate = (500 + 250 * abs(one - other)) * rng.uniform(0.6, 1.4)
        for size, tonnes in _KINDS:
            freight = round(rate * (1 if size == 20 else 1.6) * rng.uniform(0.85, 1.15))
            kind = {"size": size, "weight_t": int(rng.integers(*tonnes)), "freight": freight}
            lines.append({"from": origin, "to": destination, "count": rng.uniform(1, 3)} | kind)
    teu: dict[tuple[bool, int], float] = defaultdict(float)
    for line in lines:
        one, other = _PORTS.index(line["from"]), _PORTS.index(line["to"])
        for leg in range(min(one, other), max(one, other)):
            teu[one < other, leg] += line["count"] * line["size"] / 20
    scale = _LOOP_TEU / max(teu.values())
    return {
        "format": 1,
        "name": "Many pairs (synthetic)",
        "vessel": {"preset": "river-260"},
        "calls": [{"port": port, "cranes": 3} for port in (*_PORTS, *_PORTS[-2:0:-1])],
        "cargo": [line | {"count": round(line["count"] * scale)} for line in lines],
        "service": {"ships": 2, "interval_days": 7, "patience_days": 20},
        "costs": load_scenario("chongqing-weekly").model_dump()["costs"],
        "uncertainty": {"demand_cv": 0.2},
    }


def _row(scenarios: dict[int, Scenario], with_rivals: bool) -> Row:
    own = list(_sailed(scenarios, "rolling"))
    earned = sum(map(margin, own))
    row: Row = dict.fromkeys(
        ("short_%", "short_of_stacks_%", "over_greedy_%", "over_static_%"), "-"
    )
    if with_rivals:
        for rival in "greedy", "static":
            pairs = zip(own, _sailed(scenarios, rival), strict=True)
            more = sum((one.kpis.profit or 0) - (other.kpis.profit or 0) for one, other in pairs)
            row[f"over_{rival}_%"] = 100 * more / earned
    else:
        for name, with_stacks in ("short_%", False), ("short_of_stacks_%", True):
            row[name] = 100 * (1 - earned / sum(most_margin(r, with_stacks) for r in own))
    return row | {
        "lost_%": 100 * fmean((r.kpis.lost_teu or 0) / r.kpis.offered_teu for r in own),
        "violations": sum(record.kpis.violations for record in own),
    }


def _sailed(scenarios: dict[int, Scenario], policy: str) -> Iterator[Record]:
    for seed, scenario in scenarios.items():
        yield simulate(scenario.with_planner(policy=policy), seed=seed)


def margin(record: Record) -> float:
    """Return the freight, less the cost of moves, rolls and waiting."""
    kpis = record.kpis
    costs = kpis.move_cost, kpis.rolled_cost, kpis.waiting_cost
    return (kpis.revenue or 0) - sum(cost or 0 for cost in costs)


def most_margin(record: Record, with_stacks: bool = False) -> float:
    """Bound `margin` with hindsight: any box may take any ship in time that has slots and draft.

    The ships keep the record's times, and the limits that they met. `with_stacks` adds the weight
    that stacks of whole boxes can bear.
    """
    scenario, calls, program = record.scenario, record.calls, Program()
    costs, hull, stops = scenario.costs or Costs(), scenario.vessel.hull, itinerary(scenario)
    on_leg: dict[int, list[tuple[int, int, float]]] = defaultdict(list)
    if_none_sails = 0.0
    for stop, call in zip(stops, calls, strict=True):
        ships = (s.number for s in stops if s.place == stop.place and s.sailing is not None)
        waits = {number: (calls[number].berth_h - call.berth_h) / 24 for number in ships}
        waits = {n: days for n, days in waits.items() if 0 <= days <= scenario.patience_days}
        longest = min((record.kpis.hours - call.berth_h) / 24, scenario.patience_days)
        left = costs.profit(Work(rolled_boxes=1, waiting_days=longest))
        kinds = Counter(
            (b.destination - b.origin, b.teu, b.weight_t, b.freight) for b in call.draw.offered
        )
        for (legs, teu, weight_t, freight), boxes in kinds.items():
            if_none_sails += boxes * left
            works = (
                Work(freight or 0, moves=2, rolled_boxes=number != stop.number, waiting_days=days)
                for number, days in waits.items()
            )
            taken = program.add_columns(
                [boxes] * len(waits), [costs.profit(w) - left for w in works]
            )
            program.add_row(taken, np.ones(len(taken)), most=boxes)
            for column, number in zip(taken.tolist(), waits, strict=True):
                for leg in range(number, number + legs):
                    on_leg[leg].append((column, teu, weight_t))
    for leg, riders in on_leg.items():
        columns, teus, weights_t = map(np.array, zip(*riders, strict=True))
        program.add_row(columns, teus, most=scenario.vessel.teu)
        if with_stacks:
            per_teu_t, room_t = packing(scenario.vessel, teus, weights_t)
            program.add_row(columns, weights_t + per_teu_t * teus, most=room_t)
        if hull:
            program.add_row(
                columns, weights_t, most=max(0, hull.most_cargo_t(calls[leg].limits.max_draft_m))
            )
    return if_none_sails + program.solve_relaxed().bound
