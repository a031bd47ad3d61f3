"""A voyage in the terminal, within 80 columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from itertools import zip_longest

from rich.console import Console
from rich.table import Table
from rich.text import Text

from voyagesim.formats.data.kpis import LABELS
from voyagesim.model.errors import InputError
from voyagesim.model.network import Network
from voyagesim.model.results.record import Record
from voyagesim.report.bays import bay_plan
from voyagesim.report.calls import blocks_table, calls_table, plans_table, sailings_table
from voyagesim.report.console import add_row, new_table, show, show_lines, text
from voyagesim.report.dates import Calendar
from voyagesim.report.kpis import kpi_groups
from voyagesim.report.network.run import run_in_words, unchecked_lines
from voyagesim.report.network.services import services_table
from voyagesim.report.stow_check import condition_rows
from voyagesim.report.water import show_arrivals, show_water
from voyagesim.simulation.accounts.journeys import by_pair

_MOST_CALL_ROWS = 64
_MOST_LINES = 12
_ON_THE_RIGHT = "The ship", "Good practice", "Cost by kind"
_BLANK = "", "", ""


def show_voyage(console: Console, record: Record, bays: bool = False, plans: bool = False) -> None:
    numbers = range(len(record.calls))
    console.print(*_heading(record), sep="\n")
    if isinstance(record.scenario, Network):
        show(console, text(" ".join(run_in_words(record))), services_table(record))
    elif len(numbers) <= _MOST_CALL_ROWS:
        show(console, calls_table(record, numbers, console.width))
    else:
        show(console, sailings_table(record))
    _show_troubles(console, record, numbers)
    if record.scenario.lines[0].service:
        show(console, _transit_table(record))
    show(console, _kpi_table(record))
    if record.scenario.costs and record.scenario.costs.note:
        console.print(text(f"Money: {record.scenario.costs.note}", "dim"))
    if plans:
        show(console, plans_table(record, numbers) or "This policy gives no account of its plans.")
        console.print(f"Unit occupancy: {record.kpis.unit_occupancy:.1%}")
        show(console, blocks_table(record, numbers))
    for number in numbers if bays else ():
        if record.calls[number].stow:
            show(console, bay_plan(record, number))


def show_call(console: Console, record: Record, number: int) -> None:
    call, calendar = record.calls[number], Calendar(record)
    console.print(*_heading(record), sep="\n")
    show(console, calls_table(record, [number], console.width))
    berths, leaves = calendar.moment(call.berth_h), calendar.moment(call.depart_h)
    show(console, f"Berths on {berths} and leaves on {leaves}.")
    table = new_table("", "<Condition", "", "<Limit")
    for row in condition_rows(record.vessel_at(number), call.condition, call.limits, call.ballast):
        add_row(table, *row)
    show(console, table)
    if call.restowed:
        console.print(text(f"Restowed: {', '.join(call.restowed)}"))
    _show_troubles(console, record, [number])
    show(console, bay_plan(record, number))
    if outlook := call.outlook:
        show(console, plans_table(record, [number]))
        console.print(f"{outlook.rolled_teu} TEU to roll and {outlook.restows} restows to come.")
        show(console, blocks_table(record, [number]))


def find_call(record: Record, name: str) -> int:
    """Find a call's index from its number, counted from 1, or as the first call at a port."""
    for labels in range(1, len(record.calls) + 1), (call.port for call in record.calls):
        for number, label in enumerate(labels):
            if str(label).casefold() == name.casefold():
                return number
    raise InputError(
        f"call {name!r} is not in the record; give a port, or 1 to {len(record.calls)}"
    )


def show_comparison(console: Console, recorded: Record, replanned: Record) -> None:
    table = new_table("Against the same cargo", "<", "Recorded", "Re-planned", "Change")
    before, after = asdict(recorded.kpis), asdict(replanned.kpis)
    for name, (label, form) in LABELS.items():
        was, now = before[name], after[name]
        always = name in ("rolled_teu", "restows", "violations")
        if None not in (was, now) and (was != now or always):
            add_row(table, label, f"{was:{form}}", f"{now:{form}}", f"{now - was:+{form}}")
    show(console, table)
    console.print(text(f"Recorded with {_settings(recorded)}", "dim"))


def show_differences(console: Console, differences: Sequence[str]) -> None:
    if differences:
        show_lines(console, text("The replay differs from the record", "bold red"), differences)
    else:
        show(console, text("The replay matches the record.", "green"))


def _heading(record: Record) -> list[Text]:
    scenario = record.scenario
    if isinstance(scenario, Network):
        subject = f"weeks of bookings: {scenario.network.weeks:,}"
    else:
        fleet = f"{scenario.service.ships} × " if scenario.service else ""
        subject = f"{fleet}{scenario.vessel.teu:,} TEU"
    details = f"{subject}; {_settings(record)}; seed {record.seed}"
    start = text(f"  from {Calendar(record).day(0, year=True)}", "not bold")
    return [text(scenario.name or "Voyage", "bold") + start, text(details, "dim")]


def _settings(record: Record) -> str:
    planner = record.scenario.planner
    return f"{record.policy}, mixing {planner.mixing}, {planner.solver}, effort {planner.effort}"


def _transit_table(record: Record) -> Table:
    """List the O-D pairs that were offered most, with the days from offer to delivery."""
    pairs = by_pair(record.scenario, record.calls)
    largest = sorted(pairs, key=lambda pair: -pairs[pair].offered_teu)[:_MOST_LINES]
    headers = "TEU\noffered", "Carried", "Withdrawn", "Days in\ntransit", "Longest"
    table = new_table("", "<From", "<To", *headers)
    for pair, own in ((pair, own) for pair, own in pairs.items() if pair in largest):
        teu = (f"{n:,}" for n in (own.offered_teu, own.carried_teu, own.lost_teu))
        days = own.mean_transit_days, own.longest_transit_days
        add_row(table, *pair, *teu, *("" if n is None else f"{n:,.1f}" for n in days))
    if rest := len(pairs) - len(largest):
        table.caption = f"The table transit of an export has {rest:,} more."
    return table


def _kpi_table(record: Record) -> Table:
    """Lay out the KPIs in two columns: cargo, time and money; then the ship and costs."""
    sides: list[list[tuple[object, ...]]] = [[], []]
    for title, lines in kpi_groups(record).items():
        side = sides[title in _ON_THE_RIGHT]
        side += [_BLANK] * bool(side) + [(text(title, "underline"), "", "")]
        side += [(line.label, text(line.value, "bold"), text(line.limit, "dim")) for line in lines]
    table = Table.grid(padding=(0, 1))
    for _ in sides:  # a label may be folded, but no figure
        table.add_column()
        table.add_column(justify="right", no_wrap=True)
        table.add_column(no_wrap=True)
    for left, right in zip_longest(*sides, fillvalue=_BLANK):
        add_row(table, *left[:2], "  ", *right)
    return table


def _show_troubles(console: Console, record: Record, numbers: Sequence[int]) -> None:
    show_arrivals(console, record, numbers)
    show_water(console, record, numbers)
    rolled: Counter[tuple[str, str]] = Counter()
    for call in (record.calls[number] for number in numbers):
        for box, reason in call.rolled:
            rolled[call.port, reason] += box.teu * (len(numbers) == 1 or not box.times_rolled)
    if rolled := +rolled:
        table = new_table("", "<Rolled at", "TEU", "<Why")
        for (port, reason), teu in rolled.most_common(_MOST_LINES):
            add_row(table, port, f"{teu:,}", reason)
        if rest := rolled.most_common()[_MOST_LINES:]:
            add_row(table, "elsewhere", f"{sum(teu for _, teu in rest):,}", "")
        show(console, table)
    violations = [
        f"call {number + 1} ({record.calls[number].port}): {violation}"
        for number in numbers
        for violation in record.calls[number].violations
    ]
    if violations:
        show_lines(console, text("Violations", "bold red"), violations)
    show(console, *(text(line, "yellow") for line in unchecked_lines(record.scenario)))
