"""The totals of a cargo file, by kind of box and by O-D pair."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from voyagesim.formats.cargo.lines import CargoLine, CargoList
from voyagesim.formats.data.builtin import port_key


def summary(cargo: CargoList) -> dict[str, Any]:
    """Return the totals that `voyagesim cargo --json` prints. A port keeps its first spelling."""
    names: dict[str, str] = {}
    pairs = defaultdict(list)
    for line in cargo.lines:
        ports = (names.setdefault(port_key(name), name) for name in (line.origin, line.destination))
        pairs[tuple(ports)].append(line)
    priced = [line.count * line.freight for line in cargo.lines if line.freight is not None]
    return _totals(cargo.lines) | {
        "boxes_40ft": sum(line.count for line in cargo.lines if line.kind.size == 40),
        "high_cubes": sum(line.count for line in cargo.lines if line.kind.high_cube),
        "live_reefers": sum(line.count for line in cargo.lines if line.kind.reefer),
        "empties": sum(line.count for line in cargo.lines if line.kind.empty),
        "dangerous": sum(line.count for line in cargo.lines if line.dangerous),
        "out_of_gauge": sum(
            line.count for line in cargo.lines if line.kind.over_height_m or line.kind.over_width_m
        ),
        "freight": round(sum(priced), 2) if priced else None,
        "pairs": [
            {"from": origin or None, "to": destination} | _totals(lines)
            for (origin, destination), lines in pairs.items()
        ],
        "read_as": cargo.form,
        "columns": dict(cargo.columns),
        "weight_unit": cargo.unit,
        "skipped": list(cargo.skipped),
        "unused": list(cargo.unused),
        "warnings": list(cargo.warnings),
    }


def _totals(lines: Sequence[CargoLine]) -> dict[str, Any]:
    return {
        "boxes": sum(line.count for line in lines),
        "teu": sum(line.count * line.kind.size // 20 for line in lines),
        "weight_t": round(sum(line.count * line.kind.weight_t for line in lines), 3),
    }
