"""Sum up each option's seasons, and put the options in order."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from voyagesim.model.results.design import Measure, Option, Season
from voyagesim.studies.design.candidates import Candidate
from voyagesim.studies.design.season import falls_behind
from voyagesim.studies.estimates import estimate


def summed_up(candidate: Candidate, seasons: Sequence[Season], least_punctuality: float) -> Option:
    names = dict.fromkeys(name for season in seasons for name in season.figures)
    estimates = {n: estimate([s.figures[n] for s in seasons if n in s.figures]) for n in names}
    means: dict[str, Any] = {name: each.mean for name, each in estimates.items()}
    intervals = {name: each.interval for name, each in estimates.items() if each.interval}
    for name in intervals.keys() & {"punctuality", "rolled_share"}:  # no share leaves 0 to 1
        intervals[name] = max(intervals[name][0], 0), min(intervals[name][1], 1)
    keeps = (
        bool(means)
        and means.get("punctuality", 1) >= least_punctuality
        and not falls_behind(candidate, means["round_trip_h"])
    )
    return replace(
        candidate.option,
        **means,
        keeps_timetable=keeps,
        intervals=intervals,
        seasons=tuple(seasons),
    )


def ranked(options: Sequence[Option], measure: Measure) -> tuple[Option, ...]:
    """Sort the options, best first. Those that keep the timetable lead; ties go to fewer ships."""

    def order(option: Option) -> tuple[float, ...]:
        value = getattr(option, measure)
        loss = math.inf if value is None else value if measure == "cost_per_teu" else -value
        fuel_t = option.fuel_t_per_year or 0
        return not option.keeps_timetable, loss, option.ships, fuel_t, option.number

    first, *rest = sorted(options, key=order)
    if not first.keeps_timetable:
        return first, *rest
    return first, *(_against(option, first, measure) for option in rest)


def _against(option: Option, leader: Option, measure: Measure) -> Option:
    """Add an option's difference from the leader. Seasons are paired, as they share draws."""
    differences = [
        own.figures[measure] - other.figures[measure]
        for own, other in zip(option.seasons, leader.seasons, strict=False)
        if measure in own.figures and measure in other.figures
    ]
    if not differences:
        return option
    difference = estimate(differences)
    low, high = difference.interval or (difference.mean, difference.mean)
    ties = option.keeps_timetable and low <= 0 <= high
    return replace(option, difference=difference, ties_with_leader=ties)
