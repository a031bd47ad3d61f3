"""A voyage's calls in the terminal: for a planner, by sailing, and as the solver saw them."""

from collections.abc import Sequence
from itertools import chain, groupby

from rich.table import Table
from rich.text import Text

from voyagesim.checks.ballast import held_t
from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.model.results.record import Record
from voyagesim.report.console import add_row, new_table, text
from voyagesim.report.dates import Calendar
from voyagesim.report.route import sails_on

Row = dict[str, object]  # by header, as new_table takes them

_SPARED = "<Departure", "Slots\nused"  # in turn, where names are too long for all to fit
_CUTS = "<Units in each bay, from the bow"


def calls_table(record: Record, numbers: Sequence[int], width: int) -> Table:
    calendar = Calendar(record)
    rows = [_name(record, number) | _call(record, number, calendar) for number in numbers]
    blank: Row = dict.fromkeys(chain(*rows), "")  # in a network, only some ships may have a hull
    rows = [blank | row for row in rows]
    headers = [header for header in rows[0] if any(row[header] != "" for row in rows)]
    for spared in _SPARED:
        if _width(headers, rows) > width and spared in headers:
            headers.remove(spared)
    return _table("", headers, rows)


def plans_table(record: Record, numbers: Sequence[int]) -> Table | None:
    """Tabulate the planner's figures at each call, or return None if the policy gave none."""
    rows = [
        _name(record, number)
        | {
            "Cargo\ngap": _share(outlook.cargo_gap),
            "<MIP": outlook.mip,
            "Active\narcs": outlook.active_arcs,
            "Units\na bay": outlook.units_per_bay,
            "Units\nused": outlook.occupied,
            "\nbound": outlook.bound,
            "\ngap": _share(outlook.gap),
            "<Status": outlook.status,
        }
        for number in numbers
        if (outlook := record.calls[number].outlook)
    ]
    return _table("The plan from each call", list(rows[0]), rows) if rows else None


def blocks_table(record: Record, numbers: Sequence[int]) -> Table:
    """Tabulate how each bay is cut on leaving each call. It has no rows if there are no blocks."""
    rows = [
        _name(record, number)
        | {"Off block": _share(outlook.off_block), _CUTS: " ".join(map(str, outlook.units_by_bay))}
        for number in numbers
        if (outlook := record.calls[number].outlook) and outlook.blocks
    ]
    return _table("Blocks on leaving each call", list(rows[0]) if rows else [], rows)


def sailings_table(record: Record) -> Table:
    work = "Boxes\nloaded", "TEU newly\nrolled", "TEU waiting\nthat day", "Restows", "Violations"
    table, calendar = new_table("", "Starts", "Ship", "Cycle", "Calls", *work), Calendar(record)
    table.padding, table.collapse_padding = (0, 0), False
    numbered = groupby(enumerate(record.calls, 1), lambda pair: (pair[1].ship, pair[1].cycle))
    sailings = [tuple(zip(*pairs, strict=True)) for _, pairs in numbered]
    for numbers, calls in sorted(sailings, key=lambda sailing: sailing[1][0].berth_h):
        add_row(
            table,
            calendar.day(calls[0].berth_h),
            calls[0].ship + 1,
            calls[0].cycle + 1,
            f"{numbers[0]}-{numbers[-1]}" if numbers[1:] else numbers[0],
            _count(sum(call.loaded for call in calls), ""),
            _count(sum(box.teu for c in calls for box, _ in c.rolled if not box.times_rolled)),
            _count(calls[0].backlog_teu),
            _count(sum(len(call.restowed) for call in calls)),
            _count(sum(len(call.violations) for call in calls), "red"),
        )
    return table


def _name(record: Record, number: int) -> Row:
    call = record.calls[number]
    port = text(f"{call.port} !", "red") if call.violations else text(call.port)
    ship = {"Ship": call.ship + 1} if record.calls[-1].ship else {}
    return {"#": number + 1, **ship, "<Port": port}


def _call(record: Record, number: int, calendar: Calendar) -> Row:
    call = record.calls[number]
    return {
        "Arrival": calendar.moment(call.arrive_h),
        "<Departure": calendar.clock_since(call.arrive_h, call.depart_h),
        "Boxes\noff": _count(call.discharged, ""),
        "\non": _count(call.loaded, ""),
        "Rolled\nTEU": _count(sum(box.teu for box, _ in call.rolled)),
        "Re-\nstows": _count(len(call.restowed)),
        "Slots\nused": f"{call.condition.teu / record.vessel_at(number).teu:.0%}",
        **_balance(record, number),
    }


def _balance(record: Record, number: int) -> Row:
    call = record.calls[number]
    hull, condition = record.vessel_at(number).hull, call.condition
    if hull and condition.afloat:
        limit_m, _ = binding_draft(hull, call.limits)
        limit = text(f"{limit_m:.2f}", "dim") if sails_on(record, number) else ""
        vessel = record.vessel_at(number)
        ballast = f"{sum(held_t(vessel, call.ballast).values()):,.0f}" if vessel.tanks else ""
        return {
            "Draft\nm": f"{condition.afloat.draft_m:.2f}",
            "Limit\nm": limit,
            "Ballast\nt": ballast,
        }
    return {"Heel\nt": f"{condition.side_difference_t:.0f}", "Trim\nt": f"{condition.trim_t:z.0f}"}


def _share(share: float | None) -> str:
    return "" if share is None else f"{share:.1%}"


def _count(value: int, style: str = "yellow") -> Text:
    return text(f"{value:,}", style) if value else text("·", "dim")


def _width(headers: Sequence[str], rows: Sequence[Row]) -> int:
    columns = ([*header.lstrip("<").split(), *(row[header] for row in rows)] for header in headers)
    return sum(1 + max(text(cell).cell_len for cell in column) for column in columns) - 1


def _table(title: str, headers: Sequence[str], rows: Sequence[Row]) -> Table:
    """Build a tight table in which only names and lists may wrap, so that no figure is cut."""
    table = new_table(title, *headers)
    table.padding, table.collapse_padding = (0, 0), False
    for header, column in zip(headers, table.columns, strict=True):
        column.no_wrap, column.overflow = header not in ("<Port", _CUTS), "fold"
    for row in rows:
        add_row(table, *(row[header] for header in headers))
    return table
