"""A master plan as JSON."""

from dataclasses import asdict
from typing import Any

from voyagesim.model.results.master import Assignment, LevelPlan, MasterPlan

FORMAT = 1
_OF_A_LEVEL = "units_per_bay", "status", "bound", "units", "widths", "variables", "constraints"


def master_to_json(plan: MasterPlan) -> dict[str, Any]:
    best = plan.best
    return {
        "format": FORMAT,
        "name": plan.scenario.name,
        "ports": list(plan.ports),
        "solver": plan.solver,
        "relaxed": plan.relaxed,
        "status": plan.status,
        "units_per_bay": best.units_per_bay if best else None,
        "occupancy": float(best.occupancy or 0) if best else None,
        "gap": plan.gap,
        "seconds": round(plan.seconds, 6),
        "notes": list(plan.notes),
        "violations": list(plan.violations),
        "legs": [asdict(leg) for leg in plan.legs],
        "levels": [_level(level) for level in plan.levels],
    }


def _level(level: LevelPlan) -> dict[str, Any]:
    fields = {name: getattr(level, name) for name in _OF_A_LEVEL}
    fields["seconds"] = round(level.seconds, 6)
    if level.obstacle:
        fields["obstacle"] = asdict(level.obstacle)
    if level.assignment is not None:
        fields |= {
            "occupied": level.occupied,
            "occupancy": float(level.occupancy or 0),
            "footprint": float(level.footprint or 0),
            "gap": level.gap,
            "assignment": [_line(line) for line in level.assignment],
        }
    return fields


def _line(line: Assignment) -> dict[str, Any]:
    origin, destination, size, weight_t = line.kind
    kind = {"from": origin, "to": destination, "size": size, "weight_t": weight_t}
    return {"bay": line.bay, "unit": line.unit, **kind, "count": line.count}
