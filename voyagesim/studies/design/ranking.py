"""Sum up each option's seasons, and put the options in order."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from voyagesim.model.results.design import Measure, Option, Season
from voyagesim.model.results.stress import Estimate
from voyagesim.studies.common import is_random
from voyagesim.studies.design.candidates import DAYS_A_YEAR, Candidate
from voyagesim.studies.design.market import spells_in
from voyagesim.studies.design.season import falls_behind
from voyagesim.studies.estimates import share
from voyagesim.studies.years import estimate_over_years, means_by_year


def summed_up(candidate: Candidate, seasons: Sequence[Season], least_punctuality: float) -> Option:
    names = dict.fromkeys(name for season in seasons for name in season.figures)
    estimates = {name: _estimate(candidate, name, figures_of(seasons, name)) for name in names}
    means: dict[str, Any] = {name: each.mean for name, each in estimates.items()}
    intervals = {name: each.interval for name, each in estimates.items() if each.interval}
    keeps = (
        bool(means)
        and means.get("punctuality", 1) >= least_punctuality
        and not falls_behind(candidate, means["round_trip_h"])
    )
    option = replace(
        candidate.option,
        **means,
        keeps_timetable=keeps,
        intervals=intervals,
        seasons=tuple(seasons),
    )
    return replace(option, doubt=_doubt(candidate, option, least_punctuality))


def figures_of(seasons: Sequence[Season], name: str) -> list[tuple[int | None, float]]:
    return [(season.year, season.figures[name]) for season in seasons if name in season.figures]


def _estimate(
    candidate: Candidate, name: str, figures: Sequence[tuple[int | None, float]]
) -> Estimate:
    """Estimate a figure. For a share, a trial is a sailing, since its calls share their luck."""
    chance, values = candidate.route.uncertainty, [value for _, value in figures]
    if name == "punctuality" and is_random(candidate.route):
        return share(values, len(values) * spells_in(candidate.timed_days, candidate.headway_days))
    if name == "rolled_share" and chance.varies_cargo and not any(values):
        return share(values, len(values) * spells_in(candidate.days, candidate.headway_days))
    each = estimate_over_years(figures)
    if name in ("rolled_share", "punctuality") and each.interval:
        return replace(each, interval=(max(each.interval[0], 0), min(each.interval[1], 1)))
    return each


def _doubt(candidate: Candidate, option: Option, least_punctuality: float) -> str | None:
    """Say why the seasons cannot tell whether an option keeps the timetable."""
    if not (option.interval_days and option.round_trip_h):
        return None
    if falls_behind(candidate, option.round_trip_h):
        return None
    low, high = option.intervals.get("punctuality", (1, 1))
    if low < least_punctuality < high:
        return f"{low:.0%} to {high:.0%} may be on time, and {least_punctuality:.0%} must be"
    if not option.keeps_timetable:
        return None
    # Every ship starts on time, so a slow drift hardly shows in a season's punctuality.
    if falls_behind(candidate, option.intervals.get("round_trip_h", (0, 0))[1]):
        return "its ships may fall further behind with each round trip"
    slowest_h = max(candidate.round_trips_h(DAYS_A_YEAR))
    if candidate.timed_days < DAYS_A_YEAR and falls_behind(candidate, slowest_h):
        has = f"each ship has {24 * option.interval_days * option.ships:,.0f} h"
        return f"in other months a round trip takes {slowest_h:,.0f} h, and {has}"
    return None


def ranked(options: Sequence[Option], measure: Measure) -> tuple[Option, ...]:
    """Sort the options, best first. Those that keep the timetable lead; ties go to fewer ships."""

    def order(option: Option) -> tuple[float, ...]:
        value = getattr(option, measure)
        loss = math.inf if value is None else value if measure == "cost_per_teu" else -value
        fuel_t = option.fuel_t_per_year or 0
        return not option.keeps_timetable, loss, option.ships, fuel_t, option.number

    first, *rest = sorted((_with_worst_year(option, measure) for option in options), key=order)
    if not first.keeps_timetable:
        return first, *rest
    return first, *(_against(option, first, measure) for option in rest)


def _with_worst_year(option: Option, measure: Measure) -> Option:
    if not (means := means_by_year(figures_of(option.seasons, measure))):
        return option
    year = (max if measure == "cost_per_teu" else min)(means, key=means.__getitem__)
    return replace(option, worst_year=year, in_worst_year=round(means[year], 6))


def _against(option: Option, leader: Option, measure: Measure) -> Option:
    """Add an option's difference from the leader. Seasons are paired, as they share draws."""
    differences = [
        (own.year, own.figures[measure] - other.figures[measure])
        for own, other in zip(option.seasons, leader.seasons, strict=False)
        if measure in own.figures and measure in other.figures
    ]
    if not differences:
        return option
    difference = estimate_over_years(differences)
    low, high = difference.interval or (difference.mean, difference.mean)
    ties = option.keeps_timetable and low <= 0 <= high
    return replace(option, difference=difference, ties_with_leader=ties)
