"""A voyage in the terminal, within 80 columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby, zip_longest

from rich.console import Console
from rich.table import Table
from rich.text import Text

from voyagesim.model.errors import InputError
from voyagesim.model.record import CallRecord, Record
from voyagesim.report.bays import bay_plan
from voyagesim.report.console import add_row, new_table, text
from voyagesim.report.kpis import LABELS, kpi_lines

_MOST_CALL_ROWS = 64
_MOST_LINES = 12


def show_voyage(console: Console, record: Record, bays: bool = False) -> None:
    numbers = range(len(record.calls))
    by_call = len(numbers) <= _MOST_CALL_ROWS
    console.print(*_heading(record), sep="\n")
    _show(console, _calls_table(record, numbers) if by_call else _sailings_table(record))
    _show(console, _kpi_table(record))
    _show_troubles(console, record, numbers)
    for number in numbers if bays else ():
        if record.calls[number].stow:
            _show(console, bay_plan(record, number))


def show_call(console: Console, record: Record, number: int) -> None:
    call = record.calls[number]
    console.print(*_heading(record), sep="\n")
    _show(console, _calls_table(record, [number]))
    times = f"Arrives at hour {call.arrive_h:,.1f}, berths at {call.berth_h:,.1f}"
    _show(console, text(f"{times} and leaves at {call.depart_h:,.1f}."))
    if outlook := call.outlook:
        console.print(
            f"Plan from here: {outlook.active_arcs} active arcs; {outlook.occupied} unit-legs "
            f"against a bound of {outlook.bound} ({outlook.status}; MIP: {outlook.mip}); "
            f"{outlook.rolled_teu} TEU to roll and {outlook.restows} restows to come."
        )
    if call.restowed:
        console.print(text(f"Restowed: {', '.join(call.restowed)}"))
    _show_troubles(console, record, [number])
    _show(console, bay_plan(record, number))


def find_call(record: Record, name: str) -> int:
    """By its number from 1, or the first at a port."""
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
        if was != now or name in ("rolled_teu", "restows", "violations"):
            add_row(table, label, f"{was:{form}}", f"{now:{form}}", f"{now - was:+{form}}")
    _show(console, table)
    console.print(text(f"Recorded with {_settings(recorded)}", "dim"))


def show_differences(console: Console, differences: Sequence[str]) -> None:
    if differences:
        _show_list(console, "The replay differs from the record", differences)
    else:
        _show(console, text("The replay matches the record.", "green"))


def _show(console: Console, part: object) -> None:
    console.print()
    console.print(part)


def _heading(record: Record) -> list[Text]:
    scenario = record.scenario
    fleet = f"{scenario.service.ships} × " if scenario.service else ""
    details = f"{fleet}{scenario.vessel.teu:,} TEU; {_settings(record)}; seed {record.seed}"
    return [text(scenario.name or "Voyage", "bold"), text(details, "dim")]


def _settings(record: Record) -> str:
    planner = record.scenario.planner
    return f"{record.policy}, mixing {planner.mixing}, {planner.solver}, effort {planner.effort}"


def _count(value: int, style: str = "yellow") -> Text:
    return text(f"{value:,}", style) if value else text("·", "dim")


def _calls_table(record: Record, numbers: Sequence[int]) -> Table:
    vessel = record.scenario.vessel
    balance = ("Draft\nm", "GM\nm") if vessel.hull else ("Heel\nt", "Trim\nt")
    work = "Boxes\noff", "\non", "Rolled\nTEU", "Re-\nstows", "Full"
    table = new_table("", "#", "<Port", *work, *balance, "Units\na bay", "Gap", "<Plan")
    table.padding, table.collapse_padding = (0, 0), False
    table.columns[-1].no_wrap = True
    for number in numbers:
        call = record.calls[number]
        add_row(
            table,
            number + 1,
            text(call.port, "red" if call.violations else ""),
            _count(call.discharged, ""),
            _count(call.loaded, ""),
            _count(sum(box.teu for box, _ in call.rolled)),
            _count(len(call.restowed)),
            f"{call.condition.teu / vessel.teu:.0%}",
            *_balance_cells(call),
            *_plan_cells(call),
        )
    return table


def _balance_cells(call: CallRecord) -> tuple[str, str]:
    condition = call.condition
    if afloat := condition.afloat:
        return f"{afloat.draft_m:.2f}", f"{afloat.gm_m:.2f}"
    return f"{condition.side_difference_t:.0f}", f"{condition.trim_t:.0f}"


def _plan_cells(call: CallRecord) -> tuple[object, ...]:
    outlook = call.outlook
    status = text("broken", "red") if call.violations else outlook.status if outlook else ""
    return (outlook.units_per_bay, f"{outlook.gap:.1%}", status) if outlook else ("", "", status)


def _sailings_table(record: Record) -> Table:
    work = "Boxes\nloaded", "TEU newly\nrolled", "TEU waiting\nthat day", "Restows", "Violations"
    table = new_table("", "Day", "Ship", "Cycle", "Calls", *work)
    numbered = groupby(enumerate(record.calls, 1), lambda pair: (pair[1].ship, pair[1].cycle))
    sailings = [tuple(zip(*pairs, strict=True)) for _, pairs in numbered]
    for numbers, calls in sorted(sailings, key=lambda sailing: sailing[1][0].berth_h):
        add_row(
            table,
            f"{calls[0].berth_h / 24:,.0f}",
            calls[0].ship + 1,
            calls[0].cycle + 1,
            f"{numbers[0]}-{numbers[-1]}",
            _count(sum(call.loaded for call in calls), ""),
            _count(sum(box.teu for c in calls for box, _ in c.rolled if not box.times_rolled)),
            _count(calls[0].backlog_teu),
            _count(sum(len(call.restowed) for call in calls)),
            _count(sum(len(call.violations) for call in calls), "red"),
        )
    return table


def _kpi_table(record: Record) -> Table:
    lines = list(kpi_lines(record))
    half = -(-len(lines) // 2)
    table = Table.grid(padding=(0, 1))
    for justify in ("left", "right", "left", "left") * 2:
        table.add_column(justify=justify)
    for left, right in zip_longest(lines[:half], lines[half:], fillvalue=("", "", "")):
        cells = [
            (label, text(value, "bold"), text(limit, "dim"))
            for label, value, limit in (left, right)
        ]
        add_row(table, *cells[0], "  ", *cells[1])
    return table


def _show_troubles(console: Console, record: Record, numbers: Sequence[int]) -> None:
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
        _show(console, table)
    violations = [
        f"call {number + 1} ({record.calls[number].port}): {violation}"
        for number in numbers
        for violation in record.calls[number].violations
    ]
    if violations:
        _show_list(console, "Violations", violations)


def _show_list(console: Console, title: str, lines: Sequence[str]) -> None:
    _show(console, text(title, "bold red"))
    for line in lines[:_MOST_LINES]:
        console.print(text(f"  {line}"))
    if len(lines) > _MOST_LINES:
        console.print(f"  and {len(lines) - _MOST_LINES:,} more")
