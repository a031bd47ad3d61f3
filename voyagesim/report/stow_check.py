"""A checked stow in the terminal, within 80 columns."""

import math
from collections.abc import Iterator

from rich.console import Console

from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.faults import some
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.report.bays import draw_stow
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
    console.print("", table, "", practice, "")
    console.print(restows if found.restows else "No box blocks another at a later port.")

    if found.hatch_covers:
        title = "Only hatch covers explain these; they are not counted"
        show_lines(console, text(title, "bold yellow"), found.hatch_covers, _MOST_LINES, IN_JSON)
    if found.violations:
        show_lines(console, text("Violations", "bold red"), found.violations, _MOST_LINES, IN_JSON)
    else:
        show(console, text("No violations.", "green"))


def cargo_of(found: StowCheck) -> str:
    teu, weight_t = found.condition.teu, found.condition.weight_t
    share = teu / found.vessel.teu
    return f"{counted(len(found.stow))}, {teu:,} TEU ({share:.0%} of her slots), {weight_t:,.1f} t"


def counted(boxes: int) -> str:
    return "1 box" if boxes == 1 else f"{boxes:,} boxes"


def _condition(found: StowCheck) -> Iterator[tuple[str, str, str]]:
    vessel, condition = found.vessel, found.condition
    hull, afloat, window_t = vessel.hull, condition.afloat, vessel.trim_window_t
    if not hull or vessel.side_difference_t is not None:
        limit = _at_most(vessel.side_difference_t)
        yield "Worst heel, t", f"{condition.side_difference_t:,.1f}", limit
    if not hull or window_t:
        limit = f"{window_t[0]:g} to {window_t[1]:g}" if window_t else ""
        yield "Aft less fore, t", f"{condition.trim_t:,.1f}", limit
    if hull and afloat:
        draft_m, place = binding_draft(hull, found.limits)
        bridge = _at_most(found.limits.max_air_draft_m, found.limits.lowest_bridge)
        yield "Cargo, t", f"{condition.weight_t:,.0f}", _at_most(hull.deadweight_t)
        yield "Draft, m", f"{afloat.draft_m:.2f}", _at_most(draft_m, place)
        yield "Air draft, m", f"{afloat.air_draft_m:.2f}", bridge
        trim, heel = (_at_most(most, "either way") for most in (hull.max_trim_m, hull.max_list_deg))
        yield "Trim by the stern, m", f"{afloat.trim_m:.2f}", trim
        yield "List to starboard, degrees", f"{afloat.list_deg:.2f}", heel
        yield "GM, m", f"{afloat.gm_m:.2f}", f"≥ {hull.min_gm_m:g}"


def _at_most(limit: float | None, place: str = "") -> str:
    if limit is None or limit == math.inf:
        return ""
    return f"≤ {limit:,g}" + f", {place}" * bool(place)
