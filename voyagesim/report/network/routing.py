"""A routed week in the terminal, within 80 columns."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from rich.console import Console
from rich.table import Table

from voyagesim.model.results.routing import LegLoad, Routing
from voyagesim.report.console import add_row, new_table, show, text
from voyagesim.report.dates import day_text
from voyagesim.report.network.week import (
    fullness,
    late_services,
    left_behind,
    pair_paths,
    way_text,
    week_in_words,
    worth_text,
)

Row = TypeVar("Row")

_MOST_ROWS = 40
_WORTHS = "One more\nslot", "One more\ntonne"


def show_routing(console: Console, routing: Routing) -> None:
    scenario = routing.scenario
    week = text(f"  the week from {day_text(scenario.start_date, year=True)}", "not bold")
    console.print(text(scenario.name or "Route", "bold") + week)
    show(console, text(" ".join(week_in_words(routing))))
    show(console, *(text(line, "bold red") for line in late_services(routing)))
    show(console, _services(routing), _paths(routing), _legs(routing), _unserved(routing))
    notes = ["* marks a limit that is reached."] * any(leg.full for leg in routing.legs)
    if _has_worths(routing):
        gained = "much margin" if routing.aim == "margin" else "many TEU"
        notes.append(f"One more slot or tonne on each sailing adds so {gained} a week.")
    if routing.aim == "margin":
        notes.append("The margin is freight less moves and transfers, before ships and fuel.")
    if scenario.costs and scenario.costs.note:
        notes.append(f"Money: {scenario.costs.note}.")
    if notes:
        show(console, text(" ".join(notes), "dim"))


def most_of(table: Table, rows: Sequence[Row], size: Callable[[Row], float]) -> list[Row]:
    """Keep the largest rows, in their order. The table's caption counts the rest."""
    ranked = sorted(range(len(rows)), key=lambda n: -size(rows[n]))
    if rest := len(ranked[_MOST_ROWS:]):
        table.caption = f"{rest:,} more are in --html and --json."
    return [rows[n] for n in sorted(ranked[:_MOST_ROWS])]


def _has_worths(routing: Routing) -> bool:
    return any(service.slot_worth or service.tonne_worth for service in routing.services)


def _services(routing: Routing) -> Table:
    is_named = len(routing.services) > 1
    headers = "Sailings\na week", "Round trip,\ndays", "TEU\nloaded"
    table = new_table("", *["<Service"] * is_named, *headers, *_WORTHS * _has_worths(routing))
    for each in routing.services:
        worths = [worth_text(n, each.worth_is_exact) for n in (each.slot_worth, each.tonne_worth)]
        cells = f"{each.sailings:.3g}", f"{each.round_trip_days:,.1f}", f"{each.teu:,.0f}"
        add_row(table, *[each.name] * is_named, *cells, *worths * _has_worths(routing))
    return table


def _paths(routing: Routing) -> Table:
    is_named = len(routing.services) > 1
    table = new_table("Paths, a week", "<From", "<To", "TEU", "Days", *["<By service"] * is_named)
    for path in most_of(table, pair_paths(routing), lambda path: path.teu):
        figures = f"{path.teu:,.0f}", f"{path.transit_days:,.1f}"
        add_row(table, path.origin, path.destination, *figures, *[way_text(path.rides)] * is_named)
    return table


def _legs(routing: Routing) -> Table:
    is_named, has_tonnes = len(routing.services) > 1, any(leg.room_t for leg in routing.legs)
    has_worths = any(leg.slot_worth or leg.tonne_worth for leg in routing.legs)
    headers = [*["<Service"] * is_named, "<From", "<To", "TEU", "of"]
    headers += ["Tonnes", "of"] * has_tonnes + [*_WORTHS[: 1 + has_tonnes]] * has_worths
    table = new_table("Legs, each sailing", *headers)
    for leg in most_of(table, routing.legs, lambda leg: leg.slot_worth + max(fullness(leg))):
        cells = [*[leg.service] * is_named, leg.origin, leg.destination]
        cells += f"{leg.teu:,.0f}", f"{leg.room_teu:,.0f}" + _mark(leg, "slots")
        if has_tonnes:
            room = "" if leg.room_t is None else f"{leg.room_t:,.0f}" + _mark(leg, "tonnes")
            cells += f"{leg.weight_t:,.0f}", room
        worths = [worth_text(n, leg.worth_is_exact) for n in (leg.slot_worth, leg.tonne_worth)]
        add_row(table, *cells, *worths[: 1 + has_tonnes] * has_worths)
        for limit in (limit for limit in leg.full if limit not in ("slots", "tonnes")):
            add_row(table, *[""] * (1 + is_named), text(f"{limit}*", "dim"))
    return table


def _mark(leg: LegLoad, limit: str) -> str:
    return "*" if limit in leg.full else " "


def _unserved(routing: Routing) -> Table:
    table = new_table("Left behind, a week", "<From", "<To", "TEU", "<Why")
    for origin, destination, reason, teu in most_of(table, left_behind(routing), lambda r: r[-1]):
        add_row(table, origin, destination, f"{teu:,.0f}" if teu >= 1 else f"{teu:.1g}", reason)
    return table
