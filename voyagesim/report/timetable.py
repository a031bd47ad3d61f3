"""A rotation's round trip and fleet size, estimated before it is sailed."""

from statistics import fmean

from rich.text import Text

from voyagesim.model.scenario import Scenario
from voyagesim.report.console import text
from voyagesim.simulation.navigation.schedule import Schedule, ships_needed


def round_trip_lines(scenario: Scenario) -> list[Text]:
    """Describe a rotation's round trip, and the ships that its interval needs."""
    service = scenario.service
    if not service:
        return []
    trips_h = Schedule(scenario).round_trips_h(scenario.sailings)
    mean_h, unqueued_h = fmean(trips_h), fmean(_unqueued(scenario).round_trips_h(scenario.sailings))
    words = f"A round trip takes about {mean_h:,.0f} h ({mean_h / 24:,.1f} days)"
    if max(trips_h) - min(trips_h) > 1:
        words += f", from {min(trips_h):,.0f} to {max(trips_h):,.0f} h"
    if mean_h - unqueued_h > 1:
        words += f", with {mean_h - unqueued_h:,.0f} h of mean lock queues"
    lines = [text(f"{words}.")]
    if not (interval := service.interval_days):
        every = f"{mean_h / 24 / service.ships:,.1f}"
        return [*lines, text(f"With {_ships(service.ships)}, one sails every {every} days.")]
    least, needed = ships_needed(unqueued_h, interval), ships_needed(mean_h, interval)
    words = f"A sailing every {interval:g} days takes {_ships(least)}"
    if needed > least:
        words += f" with no queue at the locks, and {needed} with the mean one"
    spare_h = 24 * interval * service.ships - mean_h
    if needed > service.ships:
        has = f"The service has {service.ships}, so each falls {-spare_h:,.0f} h behind"
        return [*lines, text(f"{words}. {has} on every round trip.", "yellow")]
    has = f"The service has {service.ships}, with {abs(spare_h):,.0f} h to spare"
    return [*lines, text(f"{words}. {has} on each round trip.")]


def _unqueued(scenario: Scenario) -> Schedule:
    at_once = {"wait_h": 0.0, "priority_wait_h": None}
    locks = tuple(lock.model_copy(update=at_once) for lock in scenario.river.locks)
    river = scenario.river.model_copy(update={"locks": locks})
    return Schedule(scenario.model_copy(update={"river": river}))


def _ships(count: int) -> str:
    return f"{count:,} ship{'s' * (count != 1)}"
