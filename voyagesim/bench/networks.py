"""Networks of more and more services: time and memory, and cargo beside what `route` plans."""

import time
import tracemalloc
from collections.abc import Sequence

import numpy as np

from voyagesim.bench.soak.ledger import lost_boxes
from voyagesim.bench.voyages import Results, Row
from voyagesim.desk.vetted import simulate
from voyagesim.formats.scenario.read import scenario_from
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.fleet import Progress
from voyagesim.simulation.steady.week import route

_SHIP = {"bays": 4, "rows": 4, "tiers": 3, "stack_limit_t": 70, "speed_kmh": 16}  # 96 TEU
_PAIRS_A_SERVICE = 6


def chain_of_loops(services: int, weeks: int, seed: int) -> Scenario:
    """Make a synthetic network, in which each loop of three ports shares one with the next.

    A box rides one, two or three ships. More is booked than fits, and nothing is left to chance.
    """
    rng, last = np.random.default_rng([seed, services]), 2 * services
    loops = [
        {
            "name": f"S{number + 1}",
            "vessel": _SHIP,
            "calls": [
                {"port": f"P{2 * number + n}", "leg_km": int(rng.integers(200, 700))}
                for n in range(3)
            ],
        }
        for number in range(services)
    ]
    cargo = []
    for start in np.repeat(np.arange(services), _PAIRS_A_SERVICE).tolist():
        origin = 2 * start + int(rng.integers(3))
        near = [n for n in range(max(origin - 4, 0), min(origin + 4, last) + 1) if n != origin]
        size = int(rng.choice([20, 40]))
        cargo.append(
            {"from": f"P{origin}", "to": f"P{rng.choice(near)}", "size": size}
            | {"weight_t": int(rng.integers(6, 14)) * size // 20}
            | {"count": int(rng.integers(10, 34)) * 20 // size}
            | {"freight": int(rng.integers(400, 1200)) * size // 20}
        )
    tables = {
        "name": f"Chain of {services} (synthetic)",
        "network": {"weeks": weeks, "patience_days": 7},
        "planner": {"effort": "low"},
        "costs": {"per_move": 20},
        "ports": [
            {"name": f"P{n}", "per_transfer": 30, "transfer_h": 6} for n in range(0, last, 2)
        ],
    }
    return scenario_from(tables | {"services": loops, "cargo": cargo}, "chain of loops")


def bench_networks(sizes: Sequence[int], weeks: int, seed: int, progress: Progress) -> Results:
    """Sail each network twice: once for its CPU time, and once for the peak of Python's memory."""
    simulate(chain_of_loops(2, 1, seed))  # so that no row pays for loading the planner
    rows: list[Row] = []
    for done, services in enumerate(sizes):
        progress(done, len(sizes), f"{services} services")
        network, began = chain_of_loops(services, weeks, seed), time.process_time()
        record = simulate(network, seed=seed)
        seconds, calls, kpis = time.process_time() - began, len(record.calls), record.kpis
        rows.append(
            {"services": services, "calls": calls, "cpu_s": seconds}
            | {"ms_a_call": 1000 * seconds / calls, "kb_a_call": _peak_kb(network, seed) / calls}
            | {"offered_teu": kpis.offered_teu, "delivered_teu": kpis.delivered_teu}
            | {
                "of_route_pct": 100
                * (kpis.delivered_teu or 0)
                / (weeks * route(network).carried_teu)
            }
            | {"violations": kpis.violations + len(list(lost_boxes(record)))}
        )
    return Results("networks", seed, rows)


def _peak_kb(network: Scenario, seed: int) -> float:
    tracemalloc.start()
    try:
        simulate(network, seed=seed)
        return tracemalloc.get_traced_memory()[1] / 1000
    finally:
        tracemalloc.stop()
