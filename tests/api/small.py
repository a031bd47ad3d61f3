"""Eight slots, and ten TEU that want them."""

from tests.builders import line


def tables(**changes):
    return {
        "name": "small",
        "vessel": {"bays": 1, "rows": 2, "tiers": 2},
        "planner": {"solver": "search", "effort": "low"},
        "calls": [{"port": port, "km": 300 - 100 * n} for n, port in enumerate("ABC")],
        "cargo": [line("AC", 10), line("BC", 0, size=40, weight_t=20.5)],
    } | changes
