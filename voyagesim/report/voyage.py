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
from voyagesim.report.answers.phrases import policy_in_words
from voyagesim.report.answers.voyage import call_in_words, comparison_in_words, voyage_in_words
from voyagesim.report.bays import bay_plan
from voyagesim.report.calls import blocks_table, calls_table, plans_table, sailings_table
from voyagesim.report.console import add_row, new_table, show, show_answer, show_lines, text
from voyagesim.report.dates import Calendar
from voyagesim.report.kpis import KpiLine, kpi_groups
from voyagesim.report.network.run import run_in_words, unchecked_lines
from voyagesim.report.network.services import services_table
from voyagesim.report.stow_check import condition_rows
from voyagesim.report.water import show_arrivals, show_last_arrival, show_water
from voyagesim.simulation.accounts.journeys import by_pair

_MOST_CALL_ROWS = 64
_MOST_LINES = 12
_ON_THE_RIGHT = "The ship", "Good practice", "Cost by kind"
_MAIN_KPIS = (
    *("slot_utilisation", "restows", "lost_teu", "backlog_teu", "mean_transit_days"),
    *("punctuality", "violations", "fuel_t", "revenue", "cost", "profit"),
)

_Row = tuple[object, object, object]  # a label, its figure and its limit
_BLANK: _Row = "", "", ""


def show_voyage(
    console: Console,
    record: Record,
    bays: bool = False,
    plans: bool = False,
    recorded: Record | None = None,
) -> None:
    """Show a voyage. `recorded` is the voyage whose cargo it planned again, if any."""
    numbers, is_network = range(len(record.calls)), isinstance(record.scenario, Network)
    console.print(*_heading(record), sep="\n")
    if recorded:
        show_answer(console, comparison_in_words(recorded, record))
    show_answer(console, run_in_words(record) if is_network else voyage_in_words(record))
    if is_network:
        show(console, services_table(record))
    elif len(numbers) <= _MOST_CALL_ROWS:
        show(console, calls_table(record, numbers, console.width))
    else:
        show(console, sailings_table(record))
    if plans:
        show_arrivals(console, record, numbers)
    else:
        show_last_arrival(console, record)
    _show_troubles(console, record, numbers)
    if record.scenario.lines[0].service:
        show(console, _transit_table(record))
    show(console, _all_kpis(record) if plans or is_network else _main_kpis(record))
    if record.scenario.costs and record.scenario.costs.note:
        console.print(text(f"Money: {record.scenario.costs.note}", "dim"))
    _show_unchecked(console, record)
    if plans:
        _show_plans(console, record, numbers)
    for number in numbers if bays else ():
        if record.calls[number].stow:
            show(console, bay_plan(record, number))
    if not (plans or is_network):
        show(console, text("--plans shows every figure, and --html FILE writes a page.", "dim"))


def show_call(console: Console, record: Record, number: int, plans: bool = False) -> None:
    call, calendar = record.calls[number], Calendar(record)
    console.print(*_heading(record), sep="\n")
    berths, leaves = calendar.moment(call.berth_h), calendar.moment(call.depart_h)
    times = f"It berths on {berths} and leaves on {leaves}."
    show_answer(console, [call_in_words(record, number), times])
    show(console, calls_table(record, [number], console.width))
    table = new_table("", "<Condition", "", "<Limit")
    for row in condition_rows(record.vessel_at(number), call.condition, call.limits, call.ballast):
        add_row(table, *row)
    show(console, table)
    if call.restowed:
        console.print(text(f"Restowed: {', '.join(call.restowed)}"))
    show_arrivals(console, record, [number])
    _show_troubles(console, record, [number])
    _show_unchecked(console, record)
    show(console, bay_plan(record, number))
    if plans:
        _show_plans(console, record, [number])
    if plans and (outlook := call.outlook):
        console.print(f"{outlook.rolled_teu} TEU to roll and {outlook.restows} restows to come.")


def find_call(record: Record, name: str) -> int:
    """Find a call's index from its number, counted from 1, or as the first call at a port."""
    for labels in range(1, len(record.calls) + 1), (call.port for call in record.calls):
        for number, label in enumerate(labels):
            if str(label).casefold() == name.casefold():
                return number
    raise InputError(
        f"call {name!r} is not in the record; give a port, or 1 to {len(record.calls)}"
    )


def show_comparison(console: Console, recorded: Record, replanned: Record, plans: bool) -> None:
    table = new_table("Against the same cargo", "<", "Recorded", "New plan", "Change")
    before, after = asdict(recorded.kpis), asdict(replanned.kpis)
    for name, (label, form) in LABELS.items():
        was, now = before[name], after[name]
        always = name in ("rolled_teu", "restows", "violations")
        is_shown = plans or name in ("carried_teu", "hours", *_MAIN_KPIS)
        if None not in (was, now) and (always or (is_shown and was != now)):
            add_row(table, label, f"{was:{form}}", f"{now:{form}}", f"{now - was:+{form}}")
    show(console, table)
    how = _settings(recorded) if plans else policy_in_words(recorded.policy)
    console.print(text(f"Recorded with {how}", "dim"))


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
        ships = scenario.service.ships if scenario.service else 1
        subject = f"{ships:,} ship{'s' * (ships > 1)} of {scenario.vessel.teu:,} TEU"
    details = f"{subject}; {policy_in_words(record.policy)}; seed {record.seed}"
    start = text(f"  from {Calendar(record).day(0, year=True)}", "not bold")
    return [text(scenario.name or "Voyage", "bold") + start, text(details, "dim")]


def _settings(record: Record) -> str:
    planner = record.scenario.planner
    solver = f"solver {planner.solver}, effort {planner.effort}"
    return f"policy {record.policy}, mixing {planner.mixing}, {solver}"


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
        table.caption = f"and {rest:,} more; voyagesim export lists them all"
    return table


def _main_kpis(record: Record) -> Table:
    lines = {line.name: line for group in kpi_groups(record).values() for line in group}
    rows = [_kpi_row(lines[name]) for name in _MAIN_KPIS if name in lines]
    half = (len(rows) + 1) // 2
    return _two_columns(rows[:half], rows[half:])


def _all_kpis(record: Record) -> Table:
    """Lay out the KPIs in two columns: cargo, time and money; then the ship and costs."""
    sides: list[list[_Row]] = [[], []]
    for title, lines in kpi_groups(record).items():
        side = sides[title in _ON_THE_RIGHT]
        side += [_BLANK] * bool(side) + [(text(title, "underline"), "", ""), *map(_kpi_row, lines)]
    return _two_columns(*sides)


def _kpi_row(line: KpiLine) -> _Row:
    return line.label, text(line.value, "bold"), text(line.limit, "dim")


def _two_columns(lefts: Sequence[_Row], rights: Sequence[_Row]) -> Table:
    table = Table.grid(padding=(0, 1))
    for _ in range(2):  # a label may be folded, but no figure
        table.add_column()
        table.add_column(justify="right", no_wrap=True)
        table.add_column(no_wrap=True)
    for left, right in zip_longest(lefts, rights, fillvalue=_BLANK):
        add_row(table, *left[:2], "  ", *right)
    return table


def _show_plans(console: Console, record: Record, numbers: Sequence[int]) -> None:
    show(console, text(f"Planned with {_settings(record)}", "dim"))
    console.print(text(f"Unit occupancy: {record.kpis.unit_occupancy:.1%}", "dim"))
    show(console, plans_table(record, numbers) or "This policy gives no account of its plans.")
    show(console, blocks_table(record, numbers))


def _show_troubles(console: Console, record: Record, numbers: Sequence[int]) -> None:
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


def _show_unchecked(console: Console, record: Record) -> None:
    show(console, *(text(line, "yellow") for line in unchecked_lines(record.scenario)))
