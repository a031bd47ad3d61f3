"""Route a steady week."""

from datetime import date

from voyagesim.api.sources import Overrides, ScenarioLike, scenario_of
from voyagesim.api.values import takes_numpy, whole
from voyagesim.model.errors import InputError
from voyagesim.model.results.routing import Routing


@takes_numpy
def route(
    scenario: ScenarioLike, *, month: int | None = None, overrides: Overrides = None
) -> Routing:
    """Find the best steady week of a network or a single service, with no simulation.

    The water is that of the week from the start date, or of the first week of the next `month`.
    """
    from voyagesim.simulation.steady import week

    loaded = scenario_of(scenario, overrides)
    if month is not None:
        if not 1 <= (month := whole("month", month)) <= 12:
            raise InputError(f"month: {month} is not a month; give 1 to 12")
        start = loaded.start_date
        first = date(start.year + (month < start.month), month, 1)
        loaded = scenario_of(loaded, {"start_date": first})
    return week.route(loaded, with_worths=True)
