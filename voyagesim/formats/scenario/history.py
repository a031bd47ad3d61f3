"""Decide whether dated lists are a history of many sailings, or the cargo of one."""

from collections.abc import Sequence
from dataclasses import replace

from voyagesim.formats.cargo.lines import CargoLine, CargoList
from voyagesim.formats.faults import refusal, warn
from voyagesim.model.cargo.box import MAX_WEEKS
from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario


def in_weeks(
    scenario: Scenario, forecast: CargoList | None, actual: CargoList | None
) -> tuple[CargoList | None, CargoList | None]:
    """The lists with their weeks counted from 1, or with none if they are one sailing's cargo."""
    lists = [cargo for cargo in (forecast, actual) if cargo]
    repeats = bool(scenario.service or scenario.uncertainty.draw_weeks)
    for cargo in lists:
        if repeats and cargo.date_faults:
            if cargo.needs_weeks or scenario.uncertainty.draw_weeks:
                raise refusal(cargo.path, cargo.date_faults)
            # Nothing shows that it is a history, and scenarios that ignored the column must open.
            warn(f"{cargo.path}: its dates are not used, so all of it is booked on every sailing")
        if not repeats and (cargo.date_faults or len({line.week for line in cargo.lines}) > 1):
            warn(
                f"{cargo.path}: all of it is booked on this one voyage; add [service] to give "
                "each sailing its own week, or set files.week=1 to take only the first"
            )
    dated = [line for cargo in lists for line in cargo.lines if line.week is not None]
    first = min(line.week or 0 for line in dated) if repeats and _is_long(dated, scenario) else None
    forecast, actual = (cargo and _counted_from(cargo, first) for cargo in (forecast, actual))
    booked = forecast.lines if forecast else scenario.cargo
    if actual and any(line.week for line in booked) and not all(b.week for b in actual.lines):
        raise InputError(
            f"{actual.path}: gives no weeks, and the bookings have several; "
            "add a column that says the week of each row"
        )
    return forecast, actual


def _is_long(lines: Sequence[CargoLine], scenario: Scenario) -> bool:
    """Whether the lines lie in several weeks, or further apart than two sailings do."""
    days = [line.weekday for line in lines if line.weekday] or [0]
    interval_days = (scenario.service and scenario.service.interval_days) or WEEK_DAYS
    return len({line.week for line in lines}) > 1 or max(days) - min(days) + 1 > interval_days


def _counted_from(cargo: CargoList, first: int | None) -> CargoList:
    if all(line.week is None for line in cargo.lines):
        return cargo
    if first is None:
        return replace(cargo, lines=tuple(replace(b, week=None, weekday=None) for b in cargo.lines))
    lines, seen = [], set()
    for line in sorted(cargo.lines, key=lambda line: line.week or 0):
        if (week := (line.week or 0) - first + 1) > MAX_WEEKS:
            raise InputError(
                f"{cargo.path}: {line.place}: lies {week - 1:,} weeks after the first booking, "
                f"and a history holds {MAX_WEEKS}; correct its date, or that of the first"
            )
        lines.append(replace(line, week=week, id="" if line.id in seen else line.id))
        seen.add(line.id)  # a box that comes back keeps its number only the first time
    return replace(cargo, lines=tuple(lines))
