"""Networks of more and more services: time and memory, and cargo beside what `route` plans."""

import time
import tracemalloc
from collections.abc import Sequence

import numpy as np

from voyagesim.bench.soak.ledger import lost_boxes
from voyagesim.bench.voyages import Results, Row
from voyagesim.desk.vetted import simulate
from voyagesim.formats.scenario.read import scenario_from
from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.fleet import Progress
from voyagesim.simulation.steady.week import route

_SHIP = {"bays": 4, "rows": 4, "tiers": 3, "speed_kmh": 16}  # 96 TEU
_REACHES = -3, -2, -1, 1, 2, 3  # in ports along the ring, from a box's origin to its destination


def ring_of_loops(services: int, weeks: int, seed: int, stack_limit_t: float = 0) -> Scenario:
    """Make a synthetic network: a ring of loops of three ports, each sharing one with the next.

    All loops have the same legs and the same pattern of cargo, so that a call is as hard to plan
    in a large ring as in a small one. More is booked than fits, and nothing is left to chance.
    """
    rng, ports = np.random.default_rng(seed), [f"P{n}" for n in range(2 * services)] * 3
    legs_km, pattern = rng.integers(200, 700, 3).tolist(), []
    for reach in _REACHES:
        teu = int(rng.integers(1, 3))
        weight_t, booked_teu, freight = rng.integers((6, 16, 400), (14, 44, 1200)).tolist()
        box = {"size": 20 * teu, "weight_t": weight_t * teu, "freight": freight * teu}
        pattern.append((int(rng.integers(2)), reach, box | {"count": booked_teu // teu}))
    firsts = range(0, 2 * services, 2)
    tables = {
        "name": f"Ring of {services} (synthetic)",
        "network": {"weeks": weeks, "patience_days": 7},
        "planner": {"effort": "low"},
        "costs": {"per_move": 20},
        "ports": [{"name": ports[n], "per_transfer": 30, "transfer_h": 6} for n in firsts],
        "services": [
            {
                "name": f"S{first // 2 + 1}",
                "vessel": _SHIP | {"stack_limit_t": stack_limit_t or None},
            }
            | {"calls": [{"port": ports[n], "leg_km": km} for n, km in enumerate(legs_km, first)]}
            for first in firsts
        ],
        "cargo": [
            {"from": ports[first + place], "to": ports[first + place + reach]} | line
            for first in firsts
            for place, reach, line in pattern
        ],
    }
    return scenario_from(tables, "services")


def bench_networks(
    sizes: Sequence[int], weeks: int, stack_limit_t: float, seed: int, progress: Progress
) -> Results:
    """Sail each network twice: once for its CPU time, and once for the peak of Python's memory."""
    if min(sizes) < 2:
        raise InputError("services: a ring has at least 2")
    simulate(ring_of_loops(2, 1, seed))  # so that no row pays for loading the planner
    rows: list[Row] = []
    for done, services in enumerate(sizes):
        progress(done, len(sizes), f"{services} services")
        network, began = ring_of_loops(services, weeks, seed, stack_limit_t), time.process_time()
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
