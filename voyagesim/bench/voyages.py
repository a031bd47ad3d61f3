"""The suites that sail voyages: single ones, stress tests, full ships and designs."""

import hashlib
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations, groupby, product
from statistics import fmean
from typing import Any

from voyagesim.api.studies import design, stress
from voyagesim.bench.full_ships import FullShip
from voyagesim.bench.measure import machine, measured
from voyagesim.desk.vetted import simulate
from voyagesim.formats.scenario.read import scenario_from, with_overrides
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import Kpis
from voyagesim.model.results.stress import Run
from voyagesim.model.scenario import Scenario
from voyagesim.planning.policies import warm_up
from voyagesim.simulation.fleet import Progress
from voyagesim.studies.batch.jobs import Failure
from voyagesim.studies.batch.run import Workers, run_batch
from voyagesim.studies.instances import generate

Row = dict[str, Any]

_VOYAGE_FIGURES = "offered_teu", "rolled_teu", "restows", "violations"


@dataclass(frozen=True)
class Results:
    suite: str
    seed: int
    rows: list[Row]

    @property
    def has_faults(self) -> bool:
        """Whether this checkout broke a limit. The other checkout's violations do not count."""
        return any(row["violations"] for row in self.rows if "other" not in row.values())

    def to_json(self) -> dict[str, Any]:
        return {"format": 1, "machine": machine(), **vars(self)}


def weekly_service(years: int) -> Scenario:
    """Make a synthetic service: four ships, a loop of ten calls, and cargo between all ports."""
    ports = ["Chongqing", "Yichang", "Wuhan", "Jiujiang", "Nanjing", "Shanghai"]
    cargo = [
        {"from": one, "to": other, "size": size, "weight_t": weight_t, "count": count}
        for pair in combinations(ports, 2)
        for one, other in (pair, pair[::-1])
        for size, weight_t, count in ((20, 10, 6), (20, 18, 8), (40, 21, 7))
    ]
    tables = {
        "vessel": {"preset": "gorges-320"},
        "calls": [{"port": port} for port in ports + ports[-2:0:-1]],
        "service": {"ships": 4, "cycles": 13 * years, "interval_days": 7},
        "uncertainty": {"demand_cv": 0.25},
        "cargo": cargo,
    }
    return scenario_from(tables, "weekly service")


def _voyages(seed: int) -> dict[str, Callable[[], Scenario]]:
    swinging = partial(generate, seed=seed, noise=0.25, mixing="restow")
    return {
        "teu-360": partial(swinging, "S2P6R2W2"),
        "teu-1140": partial(generate, "S4P12R2W2", seed=seed),
        "teu-1140-swings": partial(swinging, "S4P12R2W2"),
        "boxes-x1": partial(swinging, "S3P6R2W2"),
        "boxes-x3": partial(swinging, "S3P6R2W2", vessel={"bays": 24}),
        "boxes-x10": partial(swinging, "S3P6R2W2", vessel={"bays": 80}),
        "year": partial(weekly_service, 1),
        "ten-years": partial(weekly_service, 10),
    }


def bench_voyages(names: Sequence[str], seed: int, progress: Progress) -> Results:
    """Time each voyage in a new process, with default settings. `ten-years` must be asked for."""
    voyages = _voyages(seed)
    names = list(voyages) if "all" in names else names or list(voyages)[:-1]
    for name in (name for name in names if name not in voyages):
        raise InputError(f"instances: {name!r} is unknown; choose from {', '.join(voyages)}")
    warm_up()
    rows = []
    for done, name in enumerate(names):
        progress(done, len(names), name)
        kpis, seconds, peak_mb = measured(_kpis, voyages[name](), seed)
        figures = {key: getattr(kpis, key) for key in _VOYAGE_FIGURES}
        rows.append({"voyage": name, **figures, "seconds": seconds, "peak_mb": peak_mb})
    return Results("voyages", seed, rows)


def bench_stress(
    runs: Sequence[int], workers: Sequence[int], seed: int, progress: Progress
) -> Results:
    """Time stress tests. `speedup` and `same_kpis` compare with the first number of workers."""
    scenario = stress_scenario(seed)
    warm_up()
    rows: list[Row] = []
    first: dict[int, tuple[float, str]] = {}
    for done, (count, processes) in enumerate(product(runs, workers)):
        progress(done, len(runs) * len(workers), f"{count} voyages")
        (figures, digest), seconds, peak_mb = measured(_stress, scenario, count, processes, seed)
        first_seconds, first_digest = first.setdefault(count, (seconds, digest))
        rows.append(
            {"voyages": count, "workers": processes, "seconds": seconds}
            | {"speedup": first_seconds / seconds, "same_kpis": digest == first_digest}
            | {**figures, "peak_mb": peak_mb}
        )
    return Results("stress", seed, rows)


def stress_scenario(seed: int) -> Scenario:
    scenario = generate("S2P6R2W2", seed=seed, mixing="restow")
    return with_overrides(scenario, {"uncertainty.demand_cv": 0.25})


def stress_figures(runs: Sequence[Run]) -> Row:
    """Return mean rolled TEU and restows, and all violations. A failed voyage counts as one."""
    kpis = [run.kpis for run in runs if run.kpis]
    return {
        "rolled_teu": sum(each.rolled_teu for each in kpis) / max(len(kpis), 1),
        "restows": sum(each.restows for each in kpis) / max(len(kpis), 1),
        "violations": sum(each.violations for each in kpis) + len(runs) - len(kpis),
    }


def bench_full_ships(
    ships: Sequence[FullShip], effort: str | None, workers: int, seed: int, progress: Progress
) -> Results:
    """Sail the instances. Give a row for each number of ports and one for all, without start-up."""
    _warm_up_once()
    voyages = {
        str(number): (ship.scenario.with_planner(effort=effort), seed)
        for number, ship in enumerate(ships)
    }
    outcomes = run_batch(_timed, voyages, Workers(workers, None, progress))
    sailed = []
    for ship, outcome in zip(ships, outcomes.values(), strict=True):
        if isinstance(outcome, Failure):
            raise RuntimeError(f"{ship.scenario.name}: {outcome.error}")
        sailed.append((len(ship.scenario.calls), ship, *outcome))
    sailed.sort(key=lambda voyage: voyage[0])
    groups = [(str(ports), list(group)) for ports, group in groupby(sailed, lambda v: v[0])]
    return Results("full-ships", seed, [_full_row(*group) for group in (*groups, ("all", sailed))])


def _full_row(ports: str, sailed: list[tuple[int, FullShip, Kpis, float]]) -> Row:
    excess = [kpis.restows - (ship.published or 0) for _, ship, kpis, _ in sailed if ship.proven]
    return {
        "ports": ports,
        "voyages": len(sailed),
        "restows": fmean(kpis.restows for _, _, kpis, _ in sailed),
        "proven": len(excess),
        "met": excess.count(0),
        "below": sum(restows < 0 for restows in excess),
        "rolled_teu": sum(kpis.rolled_teu for _, _, kpis, _ in sailed),
        "violations": sum(kpis.violations for _, _, kpis, _ in sailed),
        "seconds": fmean(seconds for *_, seconds in sailed),
    }


def _kpis(scenario: Scenario, seed: int) -> Kpis:
    return simulate(scenario, seed=seed).kpis


_warm_up_once = cache(warm_up)


def _timed(scenario: Scenario, seed: int) -> tuple[Kpis, float]:
    _warm_up_once()
    began = time.perf_counter()
    return _kpis(scenario, seed), time.perf_counter() - began


def _stress(scenario: Scenario, runs: int, workers: int, seed: int) -> tuple[Row, str]:
    sailed = stress(scenario, runs=runs, seed=seed, workers=workers).runs
    return stress_figures(sailed), hashlib.sha256(repr(sailed).encode()).hexdigest()


def bench_design(
    runs: Sequence[int], days: float, workers: int, seed: int, progress: Progress
) -> Results:
    """Time a design of twenty options for wuhan-shuttle. More runs should take no more memory."""
    warm_up()
    rows = []
    for done, count in enumerate(runs):
        progress(done, len(runs), f"{count} seasons")
        figures, seconds, peak_mb = measured(_design, count, days, workers, seed)
        rows.append(figures | {"seconds": seconds, "peak_mb": peak_mb})
    return Results("design", seed, rows)


def _design(runs: int, days: float, workers: int, seed: int) -> Row:
    """Run the design and count its seasons. A failed season counts as a violation."""
    options = design(
        "wuhan-shuttle",
        ships=[3, 4],
        speeds_kmh=[14, 15, 16, 17, 18],
        booking_levels=[1, 1.1],
        days=days,
        runs=runs,
        seed=seed,
        workers=workers,
    ).options
    seasons = [season for option in options for season in option.seasons]
    return {
        "options": len(options),
        "sailed": sum(bool(option.seasons) for option in options),
        "seasons": len(seasons),
        "workers": workers,
        "violations": round(sum(season.figures.get("violations", 1) for season in seasons)),
    }
