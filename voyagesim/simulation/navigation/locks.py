"""The lock times that sailings have booked."""

from voyagesim.model.river.dates import hour_of
from voyagesim.model.scenario import Scenario

Booked = dict[tuple[int | None, int, str], float]  # by sailing, place in the loop, and lock


def booked_hours(scenario: Scenario) -> Booked:
    """Give each booking to the first passage of its sailing that goes its way."""
    ways = [one.way_to(other) for one, other in scenario.legs]
    hours: Booked = {}
    for lock in scenario.river.locks:
        for booking in lock.booked:
            for place, (from_km, to_km) in enumerate(ways):
                bound = "up" if to_km > from_km else "down"
                if lock.meets(from_km, to_km) and booking.bound in (None, bound):
                    at_h = hour_of(scenario.start_date, booking.at)
                    hours[booking.sailing - 1, place, lock.name] = at_h
                    break
    return hours


def booked_wait_h(booked_h: float | None, now_h: float) -> float | None:
    """Her wait for a booked time. None if she has none or has missed it, and so must queue."""
    return booked_h - now_h if booked_h is not None and now_h <= booked_h else None
