"""Put a price on what a fleet has done."""

from collections.abc import Sequence
from typing import Any

from voyagesim.model.money import Costs, Work
from voyagesim.model.scenario import Scenario


def accounts(scenario: Scenario, work: Work) -> dict[str, Any]:
    """The KPIs of money, by name. One that does not apply is left out."""
    return joint_accounts(scenario, [(scenario, work)], work.carried_teu)


def joint_accounts(
    scenario: Scenario, works: Sequence[tuple[Scenario, Work]], carried_teu: float
) -> dict[str, Any]:
    """Those of the work of several of a scenario's lines."""
    if not (scenario.costs or scenario.has_freight):
        return {}
    bills = [(scenario.costs or Costs()).bill(work, line.vessel.teu) for line, work in works]
    costs = {name: sum(bill[name] for bill in bills) for name in bills[0]}
    revenue = sum(work.revenue for _, work in works)
    cost = sum(round(part, 2) for part in costs.values())  # so that the printed parts add up
    figures = {"revenue": revenue, "cost": cost, "profit": revenue - cost}
    if scenario.costs:
        figures |= costs | ({"cost_per_teu": cost / carried_teu} if carried_teu else {})
    elif "transfer_cost" in costs:
        figures["transfer_cost"] = costs["transfer_cost"]
    return {name: round(float(value), 2) for name, value in figures.items()}
