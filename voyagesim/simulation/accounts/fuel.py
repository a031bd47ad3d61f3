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


def hotel_t(vessel: Vessel, hours: float) -> float:
    return vessel.engine.fuel_t(vessel.engine.hotel_kw, hours) if vessel.engine else 0.0
