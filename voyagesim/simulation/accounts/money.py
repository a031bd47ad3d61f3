"""Put a price on what a fleet has done."""

from dataclasses import dataclass
from typing import Any

from voyagesim.model.money import Costs
from voyagesim.model.scenario import Scenario


@dataclass(frozen=True, slots=True)
class Work:
    """All that earns or costs, over one voyage or over a year."""

    revenue: float
    carried_teu: float
    ship_days: float
    fuel_t: float
    moves: float
    calls: float
    locks: float
    rolled_boxes: float


def accounts(scenario: Scenario, work: Work) -> dict[str, Any]:
    """The KPIs of money, by name. One that does not apply is left out."""
    if not (scenario.costs or scenario.has_freight):
        return {}
    prices = scenario.costs or Costs()
    costs = {
        "ship_cost": work.ship_days * prices.hire_per_day(scenario.vessel.teu),
        "fuel_cost": work.fuel_t * prices.fuel_per_t,
        "move_cost": work.moves * prices.per_move,
        "call_cost": work.calls * prices.per_call,
        "lock_cost": work.locks * prices.per_lock,
        "rolled_cost": work.rolled_boxes * prices.per_rolled_box,
    }
    cost = sum(round(part, 2) for part in costs.values())  # so that the printed parts add up
    figures = {"revenue": work.revenue, "cost": cost, "profit": work.revenue - cost}
    if scenario.costs:
        figures |= costs | ({"cost_per_teu": cost / work.carried_teu} if work.carried_teu else {})
    return {name: round(float(value), 2) for name, value in figures.items()}
