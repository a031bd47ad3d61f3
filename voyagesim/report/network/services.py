"""A network's services in the terminal, a row each: as booked, and as they sailed."""

from rich.console import Console
from rich.table import Table

from voyagesim.formats.data.kpis import LABELS
from voyagesim.model.network import Network
from voyagesim.model.results.record import Record
from voyagesim.report.console import add_row, new_table, show, text
from voyagesim.report.network.run import money_of, service_rows
from voyagesim.report.network.week import late_services

_COLUMNS = {  # by KPI: its header and its format
    "carried_teu": ("TEU\nloaded", ","),
    "rolled_teu": ("TEU\nrolled", ","),
    "slot_utilisation": ("Slots\nused", ".0%"),
    "punctuality": ("On\ntime", ".0%"),
    "restows": ("Re-\nstows", ","),
    "violations": ("Viola-\ntions", ","),
}


def services_table(record: Record) -> Table:
    columns = _COLUMNS | {name: LABELS[name] for name in money_of(record)[-1:]}
    table = new_table("", "<Service", "Ships\n× TEU", *(header for header, _ in columns.values()))
    table.columns[0].overflow = "fold"
    for service, ships, kpis in service_rows(record):
        values = ((getattr(kpis, name), form) for name, (_, form) in columns.items())
        name = text(service, "red" if kpis.violations else "")
        add_row(table, name, ships, *("" if n is None else format(n, form) for n, form in values))
    return table


def show_network(console: Console, network: Network) -> None:
    """Show a valid network's services, with their round trips under the best week's cargo."""
    from voyagesim.simulation.steady.week import route

    week = route(network)
    summary = f"{len(network.loop):,} ports and {week.offered_teu:,.0f} TEU booked a week"
    console.print(text(f"{network.name or 'The network'} is valid: {summary}."))
    days = "Days between\nsailings", "Round trip,\ndays", "Days\nto spare"
    table = new_table("", "<Service", "Calls", "Ships\n× TEU", *days)
    for line, own in zip(network.services, week.services, strict=True):
        spare_days = line.ships * line.interval_days - own.round_trip_days
        figures = f"{line.interval_days:g}", f"{own.round_trip_days:,.1f}", f"{spare_days:z,.1f}"
        add_row(table, line.name, len(line.calls), f"{line.ships} × {line.vessel.teu:,}", *figures)
    show(console, table, *(text(line, "yellow") for line in late_services(week)))
    show(console, text("voyagesim route shows the cargo on each leg.", "dim"))
