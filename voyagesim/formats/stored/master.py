"""A master plan as JSON."""

from dataclasses import asdict
from typing import Any

from voyagesim.model.results.master import Assignment, LevelPlan, MasterPlan

FORMAT = 1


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
    fields: dict[str, Any] = {
        "units_per_bay": level.units_per_bay,
        "status": level.status,
        "bound": level.bound,
        "units": level.units,
        "widths": level.widths,
        "variables": level.variables,
        "constraints": level.constraints,
        "seconds": round(level.seconds, 6),
    }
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
    return {
        "bay": line.bay,
        "unit": line.unit,
        "from": line.kind.origin,
        "to": line.kind.destination,
        "size": line.kind.size,
        "weight_t": line.kind.weight_t,
        "count": line.count,
    }
