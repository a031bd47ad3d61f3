"""Turn forecast and actual lists into a scenario's cargo lines."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from voyagesim.formats.cargo.lines import CargoLine, CargoList, Kind, Meaning
from voyagesim.formats.faults import refusal, some, warn
from voyagesim.formats.scenario.history import in_weeks
from voyagesim.formats.scenario.joining import changed, spellings
from voyagesim.model.cargo.box import PAPERS, Booking
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.slots import Slot

# What a box keeps from its booking, where the actual list has none of these columns.
_BOOKED: dict[tuple[Meaning, ...], tuple[str, ...]] = {
    ("dangerous", "imdg"): (
        "imdg",
        "imdg_subsidiary",
        "un_number",
        "flash_point_c",
        "dangerous_goods",
    ),
    ("out_of_gauge", "over_height", "over_width"): ("over_height_m", "over_width_m"),
    ("reefer", "temperature"): ("reefer", "temperature_c"),
    ("priority",): ("priority",),
}
_NO_PAPERS = {name: Kind._field_defaults[name] for name in PAPERS}

_Papers = dict[str, object]  # one entry of a line's `papers`


class _Key(NamedTuple):
    origin: str
    destination: str
    kind: Kind  # with no papers
    freight: float | None
    slot: Slot | None  # a pin
    week: int | None
    weekday: int | None


@dataclass(slots=True)
class _Alike:
    """Boxes that differ only in their numbers and papers."""

    places: list[str] = field(default_factory=list)
    ids: list[str] = field(default_factory=list)
    count: int = 0
    actual: int | None = None
    papers: list[_Papers] = field(default_factory=list)

    def add(
        self,
        place: str,
        ids: list[str],
        count: int,
        actual: int | None,
        papers: Iterable[_Papers] = (),
    ) -> None:
        if actual is not None or self.actual is not None:
            so_far = self.count if self.actual is None else self.actual
            self.actual = so_far + (count if actual is None else actual)
        self.count += count
        self.places.append(place)
        self.ids += ids
        self.papers += papers


def with_bookings(
    scenario: Scenario, forecast: CargoList | None, actual: CargoList | None, first_port: str
) -> Scenario:
    """Replace `[[cargo]]` by a forecast list, and what its ports load by an actual list."""
    forecast, actual = in_weeks(scenario, forecast, actual)
    lines: dict[_Key, _Alike] = defaultdict(_Alike)
    if forecast:
        if scenario.cargo:
            warn(f"{forecast.path}: takes the place of the scenario's own [[cargo]] lines")
        for key, line in _routed(forecast, scenario, first_port):
            place = f"{line.place} of the forecast" if actual else line.place
            lines[key].add(place, _ids(line), line.count, line.actual, _papers(line))
    else:
        for number, own in enumerate(scenario.cargo, 1):
            kind = Kind(*(getattr(own, name) for name in Kind._fields))
            key = _Key(
                own.origin,
                own.destination,
                _unpapered(kind),
                own.freight,
                own.slot,
                own.week,
                own.weekday,
            )
            lines[key].add(
                f"[[cargo]] {number}", list(own.ids), own.count, own.actual, _own_papers(own)
            )
    if actual:
        arrived = _routed(actual, scenario, first_port)
        _add_actual(lines, list(_as_booked(arrived, lines, actual.meanings)))
    cargo = [
        {"from": key.origin, "to": key.destination, "count": alike.count, "actual": alike.actual}
        | {"ids": alike.ids, "freight": key.freight, "slot": key.slot, **key.kind._asdict()}
        | {"week": key.week, "weekday": key.weekday}
        | {"papers": alike.papers if any(map(_says_something, alike.papers)) else ()}
        for key, alike in lines.items()
    ]
    where = " and ".join(dict.fromkeys(file.path for file in (forecast, actual) if file))
    return changed(scenario, where, [some(a.places, 3) for a in lines.values()], cargo=cargo)


def _as_booked(
    actual: Iterable[tuple[_Key, CargoLine]], booked: dict[_Key, _Alike], told: frozenset[Meaning]
) -> Iterator[tuple[_Key, CargoLine]]:
    """Give each actual box the freight, pin and class of its booking, where it has none."""
    by_number = {number: key for key, alike in booked.items() for number in alike.ids}
    kept = [name for said, names in _BOOKED.items() if told.isdisjoint(said) for name in names]
    rates: dict[object, list[float]] = defaultdict(lambda: [0, 0])  # earned, and boxes
    for key, alike in booked.items():
        for likeness in _likenesses(key) if key.freight is not None else ():
            rates[likeness][0] += (key.freight or 0) * (alike.count or 1)
            rates[likeness][1] += alike.count or 1
    papers = {each.get("id"): each for alike in booked.values() for each in alike.papers}
    for key, line in actual:
        if known := papers.get(line.id):
            lacking = {n: known[n] for n in PAPERS if n in known and not getattr(line.kind, n)}
            line = replace(line, kind=line.kind._replace(**lacking))  # type: ignore[arg-type]
        if own := by_number.get(line.id):
            kind = key.kind._replace(**{name: getattr(own.kind, name) for name in kept})
            freight = own.freight if key.freight is None else key.freight
            key = key._replace(kind=kind, freight=freight, slot=key.slot or own.slot)
        if key.freight is None and (like := [rates[k] for k in _likenesses(key) if k in rates]):
            key = key._replace(freight=round(like[0][0] / like[0][1], 6))
        yield key, line


def _likenesses(key: _Key) -> list[object]:
    """Return the keys by which a box finds the freight of like boxes, the closest first."""
    trip, kind = (key.origin, key.destination, key.kind.size, key.kind.empty), key.kind
    return [(trip, kind), (trip, kind.high_cube, kind.reefer, bool(kind.imdg)), trip]


def _add_actual(lines: dict[_Key, _Alike], actual: list[tuple[_Key, CargoLine]]) -> None:
    calls = {(key.origin, week) for key, _ in actual for week in (key.week, None)}
    numbers = {line.id for _, line in actual}
    pins = {(key.origin, key.slot) for key, _ in actual if key.slot}
    came = {key for key, _ in actual}
    for key, alike in list(lines.items()):
        if (key.origin, key.week) not in calls:
            alike.ids = [number for number in alike.ids if number not in numbers]
            continue
        alike.actual, alike.ids, alike.papers = 0, [], []
        if (key.origin, key.slot) in pins and key not in came:  # its pin has passed to the real box
            lines[key._replace(slot=None)].add(alike.places[0], [], lines.pop(key).count, 0)
    for key, line in actual:
        count = line.count if line.actual is None else line.actual
        lines[key].add(line.place, _ids(line), 0, count, _papers(line))


def _routed(
    cargo: CargoList, scenario: Scenario, first_port: str
) -> Iterator[tuple[_Key, CargoLine]]:
    if not all(line.origin for line in cargo.lines):
        warn(f"{cargo.path}: gives no load port, so {first_port} is taken; load_port sets another")
    if cargo.is_bay_plan:
        if any(line.slot for line in cargo.lines):
            warn(f"{cargo.path}: is read as bookings, so its slots are not used")
    elif faults := [line.slot_fault for line in cargo.lines if line.slot_fault]:
        raise refusal(cargo.path, faults)
    named = (
        (name, line.place)
        for line in cargo.lines
        for name in (line.origin or first_port, line.destination)
    )
    ports = spellings(named, scenario.loop, cargo.path)
    for line in cargo.lines:
        trip = ports[line.origin or first_port], ports[line.destination]
        pin = None if cargo.is_bay_plan else line.slot
        yield _Key(*trip, _unpapered(line.kind), line.freight, pin, line.week, line.weekday), line


def _ids(line: CargoLine) -> list[str]:
    return [line.id] if line.id else []


def _unpapered(kind: Kind) -> Kind:
    return kind._replace(**_NO_PAPERS) if any(kind[-len(PAPERS) :]) else kind


def _papers(line: CargoLine) -> list[_Papers]:
    """Return a line's papers. Boxes with no number get an entry always, as those go by order."""
    said = {name: value for name in PAPERS if (value := getattr(line.kind, name))}
    if line.id:
        return [{"id": line.id, **said}] if said else []
    return [{"count": line.count if line.actual is None else line.actual, **said}]


def _own_papers(line: Booking) -> Iterator[_Papers]:
    whose: list[_Papers] = [{"id": number} for number in line.ids]
    whose += [{}] * (line.turning_up - len(line.ids))
    for box, values in zip(whose, line.papers_for(line.ids), strict=False):
        yield box | {name: value for name, value in zip(PAPERS, values, strict=True) if value}


def _says_something(papers: _Papers) -> bool:
    return not papers.keys().isdisjoint(PAPERS)
