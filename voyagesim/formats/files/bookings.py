"""Turn forecast and actual lists into a scenario's cargo lines."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from voyagesim.formats.cargo.lines import CargoLine, CargoList, Kind
from voyagesim.formats.faults import some
from voyagesim.formats.files.joining import changed, spellings, warn
from voyagesim.model.scenario import Scenario

Key = tuple[str, str, Kind]  # origin, destination and kind


@dataclass(slots=True)
class _Alike:
    """Boxes that differ only in their numbers."""

    places: list[str] = field(default_factory=list)
    ids: list[str] = field(default_factory=list)
    count: int = 0
    actual: int | None = None

    def add(self, place: str, ids: list[str], count: int, actual: int | None) -> None:
        if actual is not None or self.actual is not None:
            so_far = self.count if self.actual is None else self.actual
            self.actual = so_far + (count if actual is None else actual)
        self.count += count
        self.places.append(place)
        self.ids += ids


def with_bookings(
    scenario: Scenario, forecast: CargoList | None, actual: CargoList | None, first_port: str
) -> Scenario:
    """A forecast list replaces `[[cargo]]`. An actual list is all that its ports load."""
    lines: dict[Key, _Alike] = {}
    if forecast:
        if scenario.cargo:
            warn(f"{forecast.path}: takes the place of the scenario's own [[cargo]] lines")
        for key, line in _routed(forecast, scenario, first_port):
            place = f"{line.place} of the forecast" if actual else line.place
            lines.setdefault(key, _Alike()).add(place, _ids(line), line.count, line.actual)
    else:
        for number, booking in enumerate(scenario.cargo, 1):
            kind = Kind(*(getattr(booking, name) for name in Kind._fields))
            alike = lines.setdefault((booking.origin, booking.destination, kind), _Alike())
            alike.add(f"[[cargo]] {number}", list(booking.ids), booking.count, booking.actual)
    if actual:
        _add_actual(lines, list(_routed(actual, scenario, first_port)))
    cargo = [
        {"from": origin, "to": destination, "count": alike.count, "actual": alike.actual}
        | {"ids": alike.ids, **kind._asdict()}
        for (origin, destination, kind), alike in lines.items()
    ]
    where = " and ".join(dict.fromkeys(file.path for file in (forecast, actual) if file))
    return changed(scenario, where, [some(a.places, 3) for a in lines.values()], cargo=cargo)


def _add_actual(lines: dict[Key, _Alike], actual: list[tuple[Key, CargoLine]]) -> None:
    ports = {origin for (origin, _, _), _ in actual}
    numbers = {line.id for _, line in actual}
    for (origin, _, _), alike in lines.items():
        if origin in ports:
            alike.actual, alike.ids = 0, []
        else:
            alike.ids = [number for number in alike.ids if number not in numbers]
    for key, line in actual:
        came = line.count if line.actual is None else line.actual
        lines.setdefault(key, _Alike()).add(line.place, _ids(line), 0, came)


def _routed(
    cargo: CargoList, scenario: Scenario, first_port: str
) -> Iterator[tuple[Key, CargoLine]]:
    if not all(line.origin for line in cargo.lines):
        warn(f"{cargo.path}: gives no load port, so {first_port} is taken; load_port sets another")
    named = (
        (name, line.place)
        for line in cargo.lines
        for name in (line.origin or first_port, line.destination)
    )
    ports = spellings(named, scenario.loop, cargo.path)
    for line in cargo.lines:
        yield (ports[line.origin or first_port], ports[line.destination], line.kind), line


def _ids(line: CargoLine) -> list[str]:
    return [line.id] if line.id else []
