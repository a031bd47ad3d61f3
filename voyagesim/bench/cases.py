"""The problems of the `master` and `hard` suites."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario
from voyagesim.studies.instances import NAMES, generate

# Two for each ship, and every value of ports, ratio and mix at least twice
SAMPLE = ("S1P4R2W3", "S1P6R1W1", "S2P4R1W2", "S2P6R2W2", "S3P4R2W1", "S3P6R1W3")

_TAPERED = [{"bays": [1], "rows": 4, "tiers": 3}, {"bays": [8], "bay_length": 20}]
_HARD: dict[str, tuple[str, int | None, dict[str, Any]]] = {  # instance, granularity, changes
    "load-90": ("S2P6R2W2", None, {"load": 0.9}),
    "load-90-large": ("S3P6R1W3", None, {"load": 0.9}),
    "heavy": ("S2P6R2W4", None, {}),
    "heavy-large": ("S3P6R1W4", None, {}),
    "rows-5": ("S2P6R2W2", None, {"vessel": {"rows": 5}}),
    "rows-7": ("S2P6R2W2", None, {"vessel": {"rows": 7}}),
    "unequal-5": ("S2P6R2W2", 3, {"vessel": {"rows": 5}}),
    "unequal-7": ("S2P6R2W2", 4, {"vessel": {"rows": 7}}),
    "units-3": ("S2P4R1W2", 3, {}),
    "units-2": ("S3P4R2W1", 2, {}),
    "units-1": ("S3P4R1W2", 1, {"load": 0.6}),
    "tapered": ("S3P6R2W2", None, {"vessel": {"profile": _TAPERED}}),
    "own-weights": ("S4P12R2W2", None, {"weight_spread": 0.2}),
    "teu-1140": ("S4P12R2W2", None, {}),
    "boxes-x1": ("S3P6R2W2", None, {}),
    "boxes-x3": ("S3P6R2W2", None, {"vessel": {"bays": 24}}),
    "boxes-x10": ("S3P6R2W2", None, {"vessel": {"bays": 80}}),
}


class Case(NamedTuple):
    name: str
    scenario: Scenario
    granularity: int | None = None


def published_cases(names: Sequence[str], seed: int) -> list[Case]:
    """Generate the named instances. No names means a sample of six, and "all" the paper's 36."""
    names = NAMES if "all" in names else names or SAMPLE
    return [Case(name.upper(), generate(name, seed=seed)) for name in dict.fromkeys(names)]


def hard_cases(names: Sequence[str], seed: int) -> list[Case]:
    cases = []
    for name in dict.fromkeys(names if names and "all" not in names else _HARD):
        if name not in _HARD:
            raise InputError(f"instances: {name!r} is unknown; choose from {', '.join(_HARD)}")
        instance, granularity, changes = _HARD[name]
        cases.append(Case(name, generate(instance, seed=seed, **changes), granularity))
    return cases
