from voyagesim.model.results.master import forecast_of
from voyagesim.model.scenario import Scenario
from voyagesim.planning.common.granularity import levels
from voyagesim.planning.master.problem import Batch, grams, problem_of


def small(cargo, calls=2, extra=None, **vessel):
    """`cargo` holds (origin, destination, size, weight_t, count)."""
    keys = "size", "weight_t", "count"
    return Scenario.model_validate(
        {
            "vessel": {"bays": 1, "rows": 2, "tiers": 1} | vessel,
            "calls": [{"port": f"P{call}", "km": 900 - 100 * call} for call in range(calls)],
            "cargo": [
                {"from": f"P{origin}", "to": f"P{end}", **dict(zip(keys, rest, strict=True))}
                for origin, end, *rest in cargo
            ],
        }
        | (extra or {})
    )


def problem_at(scenario, level=None):
    """At the finest level, unless one is given."""
    batches = [
        Batch(kind.origin, kind.destination, kind.size // 20, grams(kind.weight_t), count)
        for kind, count in forecast_of(scenario).items()
    ]
    level = level or levels(scenario.vessel)[-1]
    return problem_of(scenario.vessel, level, batches, len(scenario.calls) - 1)
