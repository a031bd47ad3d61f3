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
from voyagesim.report.bays import draw_stow
from voyagesim.report.condition import figures_of, fillings, unchecked_line
from voyagesim.report.console import add_row, new_table, show, show_lines, text

_MOST_LINES = 40
IN_JSON = "; --json lists them all"


def show_check(console: Console, found: StowCheck) -> None:
    onward = found.ports[found.leaving + 1]
    leg = f"Arriving at {onward}"
    if found.leaving >= 0:
        leg = f"Leaving {found.ports[found.leaving]} for {onward} on {found.day}"
    console.print(text(leg, "bold"), text(cargo_of(found)), "", sep="\n")
    console.print(draw_stow(found.vessel, found.stow, found.ports, found.locodes, "Bay plans"))

    table = new_table("", "<Condition", "", "<Limit")
    for row in _condition(found):
        add_row(table, *row)
    practice = new_table("", "<Good practice", "")
    for name, share in found.practice.items():
        add_row(practice, LABELS[name][0], format(share, LABELS[name][1]))
    restows = new_table("", "<Restows at", "Least", "<Boxes")
    for blocked in found.restows:
        add_row(restows, blocked.port, f"{len(blocked.ids):,}", some(blocked.ids, 3))
    show(console, table, _strength(found), practice)
    console.print()
    console.print(restows if found.restows else "No box blocks another at a later port.")

    if found.hatch_covers:
        title = "Only hatch covers explain these; they are not counted"
        show_lines(console, text(title, "bold yellow"), found.hatch_covers, _MOST_LINES, IN_JSON)
    if found.violations:
        show_lines(console, text("Violations", "bold red"), found.violations, _MOST_LINES, IN_JSON)
    else:
        show(console, text("No violations.", "green"))
    show_unchecked(console, found.vessel)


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


def cargo_of(found: StowCheck) -> str:
    teu, weight_t = found.condition.teu, found.condition.weight_t
    share = teu / found.vessel.teu
    return f"{counted(len(found.stow))}, {teu:,} TEU ({share:.0%} of her slots), {weight_t:,.1f} t"


def counted(boxes: int) -> str:
    return "1 box" if boxes == 1 else f"{boxes:,} boxes"


def _condition(found: StowCheck) -> Iterator[tuple[str, str, str]]:
    vessel, condition = found.vessel, found.condition
    hull, window_t = vessel.hull, vessel.trim_window_t
    if not hull or vessel.side_difference_t is not None:
        limit = "" if vessel.side_difference_t is None else f"≤ {vessel.side_difference_t:,g}"
        yield "Worst heel, t", f"{condition.side_difference_t:,.1f}", limit
    if not hull or window_t:
        limit = f"{window_t[0]:g} to {window_t[1]:g}" if window_t else ""
        yield "Aft less fore, t", f"{condition.trim_t:,.1f}", limit
    yield from condition_rows(vessel, condition, found.limits, found.ballast)


def condition_rows(
    vessel: Vessel, condition: Condition, leg: Leg, ballast: Ballast
) -> Iterator[tuple[str, str, str]]:
    """Each figure that she has, with its limit, and then her tanks."""
    for label, value, limit, place, _ in figures_of(vessel, condition, leg):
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
