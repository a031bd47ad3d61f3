"""A checked stow in the terminal, within 80 columns."""

from collections.abc import Iterator

from rich.console import Console
from rich.table import Table

from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.faults import some
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Condition
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.model.ship.booklet import Ballast
from voyagesim.model.ship.vessel import Vessel
from voyagesim.report.answers.stow import leg_of, stow_in_words
from voyagesim.report.bays import draw_stow
from voyagesim.report.condition import balance_figures, figures_of, fillings, unchecked_line
from voyagesim.report.console import add_row, new_table, show, show_answer, show_lines, text

_MOST_LINES = 40
IN_JSON = "; --json lists them all"


def show_check(console: Console, found: StowCheck) -> None:
    console.print(text(leg_of(found), "bold"))
    show_answer(console, stow_in_words(found))
    if found.violations:
        show_lines(console, text("Violations", "bold red"), found.violations, _MOST_LINES, IN_JSON)
    if found.hatch_covers:
        title = "Only hatch covers explain these; they are not counted"
        show_lines(console, text(title, "bold yellow"), found.hatch_covers, _MOST_LINES, IN_JSON)
    show_unchecked(console, found.vessel)

    table = new_table("", "<Condition", "", "<Limit")
    for row in condition_rows(found.vessel, found.condition, found.limits, found.ballast):
        add_row(table, *row)
    practice = new_table("", "<Good practice", "")
    for name, share in found.practice.items():
        add_row(practice, LABELS[name][0], format(share, LABELS[name][1]))
    restows = new_table("", "<Restows at", "At least", "<Boxes")
    for blocked in found.restows:
        add_row(restows, blocked.port, f"{len(blocked.ids):,}", some(blocked.ids, 3))
    show(console, table, _strength(found), restows, practice)
    show(console, draw_stow(found.vessel, found.stow, found.ports, found.locodes, "Bay plans"))


def _strength(found: StowCheck) -> Table:
    table = new_table("", "At x, m", "Shear, t", "<Limits", "Bending, t·m", "<Limits")
    if (tables := found.vessel.strength) and (afloat := found.condition.afloat):
        span = "{:,.0f} to {:,.0f}".format
        for station, load in zip(tables.limits, afloat.strength, strict=True):
            shear = f"{load.shear_t:z,.0f}", span(*station.shear_t)
            add_row(
                table,
                f"{load.x_m:.2f}",
                *shear,
                f"{load.bending_tm:z,.0f}",
                span(*station.bending_tm),
            )
    return table


def condition_rows(
    vessel: Vessel, condition: Condition, leg: Leg, ballast: Ballast
) -> Iterator[tuple[str, str, str]]:
    """Each figure that the ship has, with its limit, and then the tanks."""
    figures = *balance_figures(vessel, condition), *figures_of(vessel, condition, leg)
    for label, value, limit, place, _ in figures:
        if value:
            yield label, value, limit + f", {place}" * bool(place)
    for name, tonnes, capacity_t, is_slack in fillings(vessel, ballast):
        yield (
            f"Ballast in {name}, t",
            f"{tonnes:,.1f}",
            f"of {capacity_t:,g}" + ", slack" * is_slack,
        )


def show_unchecked(console: Console, vessel: Vessel) -> None:
    if line := unchecked_line(vessel):
        show(console, text(line, "yellow"))
