"""Fill in a leg that has really been sailed, of which only the times at its ends are known."""

from collections.abc import Iterator
from typing import NamedTuple

from voyagesim.model.results.record import Activity
from voyagesim.simulation.itinerary import Stop
from voyagesim.simulation.navigation.pilot import Pilot


class Step(NamedTuple):
    activity: Activity
    place: str
    km: tuple[float, float]
    end_h: float


def retraced(
    pilot: Pilot, stop: Stop, after: Stop, span_h: tuple[float, float], draft_m: float, kmh: float
) -> Iterator[Step]:
    """Sail it with mean lock waits. If time is short, cut the waits, and then all else alike."""
    now_h, by_h = span_h
    steps = list(_steps(pilot, stop, after, now_h, draft_m, kmh))
    ends_h = [step.end_h for step in steps]
    hours = [end_h - start_h for start_h, end_h in zip([now_h, *ends_h], ends_h, strict=False)]
    waits_h = sum(h for step, h in zip(steps, hours, strict=True) if step.activity == "lock wait")
    needed_h, given_h = sum(hours) - waits_h, max(by_h - now_h, 0)
    of_waits = min(max(given_h - needed_h, 0) / (waits_h or 1), 1)
    of_the_rest = min(given_h / (needed_h or 1), 1)
    for step, lasts_h in zip(steps, hours, strict=True):
        now_h += lasts_h * (of_waits if step.activity == "lock wait" else of_the_rest)
        yield step._replace(end_h=now_h)


def _steps(
    pilot: Pilot, stop: Stop, after: Stop, now_h: float, draft_m: float, kmh: float
) -> Iterator[Step]:
    water, km, to_km = pilot.water, stop.call.km, stop.to_km
    locks = water.locks_between(km, to_km)
    for mark_km in water.marks_km(km, to_km):
        if km != mark_km:
            now_h = pilot.arrival_h(km, mark_km, now_h, draft_m, kmh)
            yield Step("sailing", f"to {after.call.port}", (km, mark_km), now_h)
        km = mark_km
        for lock in (each for each in locks if each.km == km):
            now_h += water.mean_wait_h(lock, stop.ship, now_h)
            yield Step("lock wait", lock.name, (km, km), now_h)
            now_h += lock.passage_h
            yield Step("lock", lock.name, (km, km), now_h)
