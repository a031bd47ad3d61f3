"""A departure's figures against their limits, in the same words for the terminal and for paper."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from voyagesim.checks.ballast import held_t
from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.checks.overweight import MOST_OVERWEIGHT_T
from voyagesim.checks.rules import not_checked
from voyagesim.checks.sight import ALL_HIDDEN_M
from voyagesim.checks.strength import worst_shares
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.decision import Leg
from voyagesim.model.results.record import Afloat, Condition
from voyagesim.model.ship.booklet import Ballast
from voyagesim.model.ship.hull import Hull
from voyagesim.model.ship.vessel import Vessel

_SLACK = 1e-4  # a record's figures are rounded to this


class Figure(NamedTuple):
    label: str
    value: str
    limit: str = ""  # or words that say that there is none
    place: str = ""  # that sets the limit
    holds: bool | None = None  # None if it is not judged


class Filling(NamedTuple):
    name: str
    tonnes: float
    capacity_t: float
    is_slack: bool


def unchecked(vessel: Vessel, say: Words = ENGLISH) -> list[str]:
    """Name the limits for which she has no data."""
    names = {
        "stack_weight": say("stack weight"),
        "stack_height": say("stack height"),
        "plugs": say("reefer plugs"),
        "draft": say("draft"),
        "air_draft": say("air draft"),
        "load_line": say("load line"),
        "deadweight": say("deadweight"),
        "trim": say("trim"),
        "list": say("list"),
        "gm": "GM",
        "kg": say("permitted KG"),
        "shear": say("shear"),
        "bending": say("bending"),
        "blind_zone": say("blind zone"),
        "wind_heel": say("heel from wind"),
        "turning_heel": say("heel in a turn"),
    }
    return [names[rule] for rule in not_checked(vessel)]


def unchecked_line(vessel: Vessel, say: Words = ENGLISH) -> str:
    names = say(", ").join(unchecked(vessel, say))
    return names and say("NOT CHECKED, because the ship's data is missing: {names}.", names=names)


def fillings(vessel: Vessel, ballast: Ballast) -> list[Filling]:
    held = held_t(vessel, ballast)
    return [
        Filling(tank.name, held[tank.name], tank.capacity_t, tank.is_slack(held[tank.name]))
        for tank in vessel.tanks
    ]


def balance_figures(vessel: Vessel, condition: Condition, say: Words = ENGLISH) -> Iterator[Figure]:
    """Balance in tonnes, for a ship that has such limits or no hull to float."""
    most_t, window_t = vessel.side_difference_t, vessel.trim_window_t
    if not vessel.hull or most_t is not None:
        limit = "" if most_t is None else f"≤ {most_t:,g}"
        yield Figure(say("Worst heel, t"), f"{condition.side_difference_t:,.1f}", limit)
    if not vessel.hull or window_t:
        ends = [f"{end_t:g}" for end_t in window_t or ()]
        limit = say("{one} to {other}", one=ends[0], other=ends[1]) if ends else ""
        yield Figure(say("Aft less fore, t"), f"{condition.trim_t:,.1f}", limit)


def figures_of(
    vessel: Vessel, condition: Condition, leg: Leg, say: Words = ENGLISH
) -> Iterator[Figure]:
    """How she floats and what she bears. A ship with no hull has no such figures."""
    if (hull := vessel.hull) and (afloat := condition.afloat):
        yield Figure(say("Displacement, t"), f"{afloat.displacement_t:,.0f}")
        yield _at_most(say, say("Cargo, t"), condition.weight_t, hull.deadweight_t, ",.0f")
        yield from _floating(hull, afloat, leg, say)
        yield from _stability(hull, afloat, say)
        blind = _at_most(say, say("Blind zone, m"), afloat.blind_m, hull.max_blind_m, ",.0f")
        yield blind._replace(value="∞") if afloat.blind_m == ALL_HIDDEN_M else blind
        shares = worst_shares(vessel.strength, afloat) if vessel.strength else (None, None)
        for label, share in zip(
            (say("Shear, of its limit"), say("Bending, of its limit")), shares, strict=True
        ):
            yield _at_most(say, label, share, 1, ".0%")


def _floating(hull: Hull, afloat: Afloat, leg: Leg, say: Words) -> Iterator[Figure]:
    deepest_m, place = binding_draft(hull, leg)
    # With no load line the checker still keeps her deck dry, but that is no limit to sign for.
    limit_m = (
        deepest_m if hull.max_draft_m or deepest_m < max(hull.depth_m, afloat.draft_m) else None
    )
    for label, draft_m in (
        (say("Draft fore, m"), afloat.draft_fore_m),
        (say("Draft aft, m"), afloat.draft_aft_m),
    ):
        yield _at_most(say, label, draft_m, limit_m, place=place)
    yield _either_way(say, say("Trim by the stern, m"), afloat.trim_m, hull.max_trim_m)
    yield _either_way(say, say("List to starboard, degrees"), afloat.list_deg, hull.max_list_deg)
    air = _at_most(
        say, say("Air draft, m"), afloat.air_draft_m, leg.max_air_draft_m, place=leg.lowest_bridge
    )
    yield air._replace(limit=say("no bridge is known")) if air.holds is None else air


def _stability(hull: Hull, afloat: Afloat, say: Words) -> Iterator[Figure]:
    is_stiff = afloat.gm_m >= hull.min_gm_m - _SLACK
    yield Figure(say("GM, m"), f"{afloat.gm_m:.2f}", f"≥ {hull.min_gm_m:.2f}", holds=is_stiff)
    yield _at_most(say, say("KG with free surface, m"), afloat.fluid_kg_m, afloat.max_kg_m)
    if afloat.free_surface_m:
        yield Figure(say("Free surface, m"), f"{afloat.free_surface_m:.2f}")
    yield _at_most(say, say("Heel from wind, degrees"), afloat.wind_heel_deg, afloat.max_heel_deg)
    yield _at_most(
        say, say("Heel in a turn, degrees"), afloat.turning_heel_deg, afloat.max_heel_deg
    )
    if (margin_t := afloat.overweight_t) is not None:
        sign = "≥ " * (margin_t >= MOST_OVERWEIGHT_T)
        yield Figure(say("Top-box overweight before unsafe, t"), f"{sign}{margin_t:.1f}")


def _at_most(
    say: Words,
    label: str,
    value: float | None,
    limit: float | None,
    form: str = ".2f",
    place: str = "",
) -> Figure:
    shown = "" if value is None else format(value, f"z{form}")
    if value is None or limit is None or limit == math.inf:
        return Figure(label, shown, say("NOT CHECKED"))
    return Figure(label, shown, f"≤ {limit:{form}}", say.place(place), value <= limit + _SLACK)


def _either_way(say: Words, label: str, value: float, limit: float | None) -> Figure:
    figure = _at_most(say, label, abs(value), limit)
    return figure._replace(value=f"{value:z.2f}", limit=figure.limit.replace("≤", "±"))
