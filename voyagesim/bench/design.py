"""The suite that designs a service."""

import time
from collections.abc import Sequence

from voyagesim.api.studies import design
from voyagesim.bench.measure import measured
from voyagesim.bench.voyages import Results, Row
from voyagesim.planning.policies import warm_up
from voyagesim.simulation.fleet import Progress


def bench_design(
    runs: Sequence[int], days: float, workers: int, seed: int, progress: Progress
) -> Results:
    """Time a design of twenty options for wuhan-shuttle. More runs should take no more memory."""
    warm_up()
    rows = []
    for done, count in enumerate(runs):
        progress(done, len(runs), f"{count} seasons")
        began = time.perf_counter()
        figures, peak_mb = measured(_design, count, days, workers, seed)
        rows.append(figures | {"seconds": time.perf_counter() - began, "peak_mb": peak_mb})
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
