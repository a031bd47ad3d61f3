"""Sail a scenario through whole years of its gauges' readings."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Literal

from voyagesim.formats.faults import quoted, some, warn
from voyagesim.formats.scenario.joining import changed
from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.errors import InputError
from voyagesim.model.network import Network
from voyagesim.model.results.stress import Estimate
from voyagesim.model.river.dates import in_year
from voyagesim.model.river.water import YEAR_DAYS
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.navigation.schedule import Schedule
from voyagesim.studies.estimates import estimate

Years = Literal["all"] | Sequence[int]


def chosen_years(scenario: Scenario, asked: Years, remark: bool = True) -> list[int]:
    """Check the years that are asked for. Each begins on the day and month of the start date."""
    if not asked:
        return []
    water, booked = scenario.water(), any(lock.booked for lock in scenario.river.locks)
    if not water.rules(*scenario.ends_km):
        raise InputError("years: no reach or bridge on the route has a gauge; give one its gauge")
    if booked or any(call.left_at for call in scenario.calls):
        raise InputError("years: left_at and booked lock times are of one year; leave them out")
    start = f"{scenario.start_date.day} {scenario.start_date:%B}"
    if not (whole := water.whole_years(*scenario.ends_km)):
        raise InputError(
            f"years: the readings hold no whole year from {start}; "
            "give a longer series, or a start_date on another day"
        )
    years = whole if asked == "all" else list(dict.fromkeys(asked))
    if lacking := [quoted(year) for year in years if year not in whole or isinstance(year, float)]:
        raise InputError(
            f"years: the readings hold no whole year from {start} of {some(lacking)}; "
            f'give {whole[0]} to {whole[-1]}, or "all"'
        )
    for year in years if remark else ():
        later = started_in(scenario, year)
        for doubt in later.water().doubts(*scenario.ends_km, 24 * (YEAR_DAYS - 1)):
            warn(doubt)
    return years


def started_in(scenario: Scenario, year: int) -> Scenario:
    """The scenario on its day of another year. It shares the readings, and does not copy them."""
    return changed(scenario, f"year {year}", start_date=in_year(scenario.start_date, year))


def for_a_year(scenario: Scenario) -> tuple[Scenario, dict[str, object]]:
    """Make a service sail for a year. Also give the key that does so. One voyage stays one."""
    if isinstance(scenario, Network):
        weeks = YEAR_DAYS // WEEK_DAYS
        trade = scenario.network.model_copy(update={"weeks": weeks})
        return changed(scenario, "years", network=trade), {"network.weeks": weeks}
    if not (service := scenario.service):
        return scenario, {}
    cycle_days = service.ships * (service.interval_days or 0)
    cycles = max(round(YEAR_DAYS / (cycle_days or Schedule(scenario).round_trip_h() / 24 or 1)), 1)
    service = service.model_copy(update={"cycles": cycles})
    return changed(scenario, "years", service=service), {"service.cycles": cycles}


def means_by_year(figures: Iterable[tuple[int | None, float]]) -> dict[int, float]:
    """The mean of each year's figures. It is empty for a study that has no years."""
    of_year = defaultdict(list)
    for year, value in figures:
        if year is not None:
            of_year[year].append(value)
    return {year: fmean(values) for year, values in of_year.items()}


def estimate_over_years(figures: Sequence[tuple[int | None, float]]) -> Estimate:
    """Estimate a figure. Runs of one year share its water, so the interval counts years."""
    each, means = estimate([value for _, value in figures]), means_by_year(figures)
    return replace(each, interval=estimate([*means.values()]).interval) if len(means) > 1 else each
