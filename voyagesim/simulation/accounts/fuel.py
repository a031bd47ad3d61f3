"""The fuel that a ship burns."""

from voyagesim.model.results.record import CallRecord, Event
from voyagesim.model.ship.vessel import Vessel


def propulsion_t(vessel: Vessel, event: Event, call: CallRecord) -> float:
    """The fuel that drives her during an event on the leg that follows `call`."""
    engine, hull, afloat = vessel.engine, vessel.hull, call.condition.afloat
    if not engine or event.activity != "sailing":
        return 0.0
    power_kw = engine.power_kw_at(event.eased_kmh or vessel.speed_kmh, vessel.speed_kmh)
    if hull and afloat:
        power_kw *= hull.power_share(afloat.displacement_t)
    return engine.fuel_t(power_kw, event.end_h - event.start_h)


def when_empty_t(vessel: Vessel, event: Event, call: CallRecord) -> float:
    """The part of `propulsion_t` that she would burn with nothing on board."""
    hull, afloat, share = vessel.hull, call.condition.afloat, 1.0
    if hull and afloat:
        share = hull.power_share(hull.empty_t) / hull.power_share(afloat.displacement_t)
    return share * propulsion_t(vessel, event, call)


def fuel_t_per_t(vessel: Vessel, speed_kmh: float, hours: float, cargo_t: float) -> float:
    """The fuel that one more tonne burns in so many hours, with this much cargo on board."""
    engine, hull = vessel.engine, vessel.hull
    if not (engine and hull):
        return 0.0
    less, more = (hull.power_share(hull.empty_t + cargo_t + tonnes) for tonnes in (0, 1))
    return engine.fuel_t((more - less) * engine.power_kw_at(speed_kmh, vessel.speed_kmh), hours)


def hotel_t(vessel: Vessel, hours: float) -> float:
    return vessel.engine.fuel_t(vessel.engine.hotel_kw, hours) if vessel.engine else 0.0
