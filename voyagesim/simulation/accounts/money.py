"""Put a price on what a fleet has done."""

from typing import Any

from voyagesim.model.money import Costs, Work
from voyagesim.model.scenario import Scenario


def accounts(scenario: Scenario, work: Work) -> dict[str, Any]:
    """The KPIs of money, by name. One that does not apply is left out."""
    if not (scenario.costs or scenario.has_freight):
        return {}
    costs = (scenario.costs or Costs()).bill(work, scenario.vessel.teu)
    cost = sum(round(part, 2) for part in costs.values())  # so that the printed parts add up
    figures = {"revenue": work.revenue, "cost": cost, "profit": work.revenue - cost}
    if scenario.costs:
        figures |= costs | ({"cost_per_teu": cost / work.carried_teu} if work.carried_teu else {})
    return {name: round(float(value), 2) for name, value in figures.items()}
