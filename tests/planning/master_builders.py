from voyagesim.model.scenario import Scenario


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
