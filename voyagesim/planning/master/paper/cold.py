"""Solve the published formulation for a voyage's cargo, with no start and no bound of ours."""

from collections.abc import Mapping, Sequence

from voyagesim.model.cargo.box import Lot
from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.common.granularity import Level
from voyagesim.planning.master.paper import sat
from voyagesim.planning.master.paper.formulation import Formulation
from voyagesim.planning.master.problem import Batch, Counts, grams, problem_of


def solve_lots(
    vessel: Vessel,
    level: Level,
    lots: Sequence[Lot],
    legs: int,
    *,
    fixed: Mapping[int, int],
    work: float,
) -> Counts | None:
    """Assign lots to units, as boxes by unit and lot. `fixed` gives the unit of some lots."""
    batches = [
        Batch(box.origin, box.destination, box.teu, max(1, grams(box.weight_t)), count)
        for box, count in ((lot.box, lot.count) for lot in lots)
    ]
    formulation = Formulation(problem_of(vessel, level, batches, legs))
    program = formulation.program({(unit, lot): lots[lot].count for lot, unit in fixed.items()})
    values = sat.solve(program, work).values
    return None if values is None else formulation.counts(values)
