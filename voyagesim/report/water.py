"""What a voyage met on the river, and when the ship is expected, in words for terminal and page."""

from collections.abc import Iterator, Sequence

from rich.console import Console

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.record import WAITS_FOR_WATER, Record
from voyagesim.model.scenario import Scenario
from voyagesim.report.console import add_row, new_table, show, text
from voyagesim.report.dates import Calendar
from voyagesim.simulation.navigation.expected import RANGE, expected_times

_MOST_ROWS = 12


def rule_lines(scenario: Scenario, say: Words = ENGLISH) -> Iterator[str]:
    """Mark each rule from a level to a limit as the scenario's own."""
    for place, gauge, at_zero_m, is_bridge in scenario.water().rules(*scenario.ends_km):
        holes = {"place": say.place(place), "gauge": say.place(gauge), "n": at_zero_m}
        if is_bridge:
            rule = say("{place}: clearance is {n:g} m less the reading at {gauge}.", **holes)
        else:
            rule = say("{place}: depth is {n:g} m plus the reading at {gauge}.", **holes)
        yield say("{rule} That is the scenario's own rule, and no published figure.", rule=rule)


def arrival_ranges(record: Record, say: Words = ENGLISH) -> dict[int, tuple[str, str]]:
    """Each call's expected arrival and its range. It is empty if no arrival is in doubt."""
    times, moment = expected_times(record), Calendar(record, say).moment
    return {
        number: (
            moment(each.arrive_h),
            say("{one} to {other}", one=moment(each.earliest_h), other=moment(each.latest_h))
            if each.earliest_h < each.latest_h
            else "",
        )
        for number, each in enumerate(
            times if any(t.earliest_h < t.latest_h for t in times) else ()
        )
    }


def range_note(say: Words = ENGLISH) -> str:
    return say("{n:.0%} of arrivals", n=RANGE[1] - RANGE[0])


def show_water(console: Console, record: Record, numbers: Sequence[int]) -> None:
    calendar, wanted = Calendar(record), set(numbers)
    waits = [e for e in record.events if e.activity in WAITS_FOR_WATER and e.call in wanted]
    table = new_table("", "<Waits from", "Call", "Hours", "<Why")
    table.columns[0].no_wrap = True
    for event in sorted(waits, key=lambda event: event.start_h)[:_MOST_ROWS]:
        hours = f"{event.end_h - event.start_h:,.1f}"
        add_row(table, calendar.moment(event.start_h), event.call + 1, hours, event.why or "")
    if rest := waits[_MOST_ROWS:]:
        table.caption = f"--events lists {len(rest):,} more."
    show(console, table)
    for line in rule_lines(record.scenario):
        console.print(text(line, "dim"))


def show_arrivals(console: Console, record: Record, numbers: Sequence[int]) -> None:
    """List the times that the papers carry, for one voyage or one call."""
    if len(numbers) > 1 and record.scenario.sailings > 1:
        return
    table = new_table("", "<Port", "ETA", f"<{range_note()}, whatever the seed")
    for number, (expected, span) in arrival_ranges(record).items():
        if span and number in numbers:
            add_row(table, record.calls[number].port, expected, span)
    show(console, table)


def show_last_arrival(console: Console, record: Record) -> None:
    """Give the ETA at the end of one voyage, if it is in doubt."""
    if record.scenario.sailings > 1:
        return
    expected, span = arrival_ranges(record).get(len(record.calls) - 1, ("", ""))
    if span:
        eta = f"With the usual delays, the ETA at {record.calls[-1].port} is {expected}"
        show(console, text(f"{eta}\n({range_note()}: {span})."))
