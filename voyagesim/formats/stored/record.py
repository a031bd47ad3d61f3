"""Voyage records to JSON and back. docs/reference/record.md describes the format."""

import math
from dataclasses import MISSING, asdict, fields
from pathlib import Path
from typing import Annotated, Any, Literal, NotRequired

from pydantic import ConfigDict, Field, with_config
from typing_extensions import TypedDict

from voyagesim.checks.rules import not_checked
from voyagesim.formats.scenario.read import scenario_from
from voyagesim.formats.stored.documents import MAX_DOCUMENT_BYTES, document_in
from voyagesim.formats.stored.network import kpis_json, network_fault, network_json
from voyagesim.formats.text import read_text
from voyagesim.model.cargo.box import MAX_PRIORITY, Box, Extras
from voyagesim.model.cargo.goods import DangerousItem
from voyagesim.model.cargo.hazards import ImdgClass
from voyagesim.model.cargo.stow import Rolled, Stowed
from voyagesim.model.decision import Leg
from voyagesim.model.errors import InputError
from voyagesim.model.network import Network
from voyagesim.model.results.kept import Kept
from voyagesim.model.results.record import (
    CallDraw,
    CallRecord,
    Closed,
    Event,
    Kpis,
    Record,
    Refused,
    Routed,
)
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.model.route import Ride
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.slots import slot_code
from voyagesim.model.ship.vessel import Vessel
from voyagesim.model.table import NonNegative
from voyagesim.simulation.itinerary import itinerary

FORMAT = 1

_TRAITS = {f.name: f.default for f in fields(Box) if f.default is not MISSING}  # written if set
_Index = Annotated[int, Field(ge=-1, le=1_000_000)]
_Trip = TypedDict("_Trip", {"from": _Index, "to": _Index})


class _Box(_Trip):
    id: str
    size: Literal[20, 40]
    weight_t: Annotated[float, Field(gt=0, le=100)]
    high_cube: NotRequired[bool]
    reefer: NotRequired[bool]
    empty: NotRequired[bool]
    priority: NotRequired[Annotated[int, Field(ge=0, le=MAX_PRIORITY)]]
    times_rolled: NotRequired[_Index]
    iso_type: NotRequired[Annotated[str, Field(min_length=4, max_length=4)]]
    temperature_c: NotRequired[float]
    imdg: NotRequired[ImdgClass]
    imdg_subsidiary: NotRequired[tuple[ImdgClass, ...]]
    un_number: NotRequired[str]
    over_height_m: NotRequired[NonNegative]
    over_width_m: NotRequired[NonNegative]
    freight: NotRequired[Annotated[float, Field(ge=0)]]
    vgm: NotRequired[bool]
    pin: NotRequired[tuple[_Index, _Index, _Index]]
    flash_point_c: NotRequired[float]
    dangerous_goods: NotRequired[tuple[DangerousItem, ...]]
    onward: NotRequired[tuple[Ride, ...]]
    transfers: NotRequired[Annotated[int, Field(ge=0, le=1000)]]
    operator: NotRequired[str]
    booking: NotRequired[str]
    seal: NotRequired[str]
    extras: NotRequired[Extras]


class _Stowed(_Box):
    bay: _Index
    row: _Index
    tier: _Index


class _Rolled(_Box):
    reason: NotRequired[str]


# A call is stored as its fields, but for those that hold boxes.
# A field with a default came later, so older records lack it.
_PLAIN = {
    f.name: f.type if f.default is f.default_factory is MISSING else NotRequired[f.type]
    for f in fields(CallRecord)
    if f.name not in ("draw", "stow", "rolled")
}
_IF_SET = "leg_km", "service", "missed"
_PlainCall = TypedDict("_PlainCall", _PLAIN)  # type: ignore[misc]


class _Call(_PlainCall):
    port_time_factor: NonNegative
    lock_waits_h: tuple[Annotated[float, Field(ge=0, le=1e8)], ...]
    offered: list[_Box]
    stow: list[_Stowed]
    rolled: list[_Rolled]


@with_config(ConfigDict(allow_inf_nan=False))
class _Document(TypedDict):
    version: str
    seed: Annotated[int, Field(ge=0)]
    policy: str
    scenario: dict[str, Any]
    kpis: Kpis
    calls: list[_Call]
    closures: tuple[Closed, ...]
    events: tuple[Event, ...]
    kept: NotRequired[Kept | None]
    services: NotRequired[dict[str, Kpis]]
    paths: NotRequired[tuple[Routed, ...]]
    unserved: NotRequired[tuple[Refused, ...]]


def load_record(path: str | Path) -> Record:
    """Read a stored record and check its shape. Only a replay checks its figures."""
    return record_in(read_text(Path(path), MAX_DOCUMENT_BYTES), str(path))


def record_in(text: str, path: str) -> Record:
    stored: _Document = document_in(text, path, _Document, "voyage record", "calls", FORMAT)
    scenario = scenario_from(_as_it_sailed(stored["scenario"]), f"{path}: scenario")
    calls = tuple(map(_call_from, stored["calls"]))
    record = Record(
        *(stored["version"], stored["seed"], stored["policy"], scenario, stored["kpis"]),
        *(calls, stored["closures"], stored["events"], stored.get("kept")),
        *(stored.get("services", {}), stored.get("paths", ()), stored.get("unserved", ())),
    )
    is_network = isinstance(scenario, Network)
    if fault := network_fault(record) if is_network else _count_fault(scenario, len(calls)):
        raise InputError(f"{path}: {fault}; undo the edit")
    ships = [call.ship for call in calls] if is_network else [s.ship for s in itinerary(scenario)]
    ends = {ship: number for number, ship in enumerate(ships)}
    for number, (ship, call) in enumerate(zip(ships, calls, strict=True)):
        for box in call.draw.offered:
            if not number == box.origin < box.destination <= ends[ship]:
                raise InputError(
                    f"{path}: calls.{number}.offered: {box.id!r} has no such trip; undo the edit"
                )
    for number, event in enumerate(stored["events"]):
        if not 0 <= event.call < len(calls):
            raise InputError(f"{path}: events.{number}.call: there is no such call; undo the edit")
    return record


def _count_fault(scenario: Scenario, calls: int) -> str | None:
    made = len(itinerary(scenario))
    return f"has {calls} calls, but its scenario makes {made}" if calls != made else None


def _as_it_sailed(tables: dict[str, Any]) -> dict[str, Any]:
    """Up to release 0.2 no ship waited for water, and a record had no key to say so."""
    river = tables.get("river", {})
    return tables | {"river": {"max_wait_days": 0.0} | river} if isinstance(river, dict) else tables


def record_to_json(record: Record, arrival: StowCheck | None) -> dict[str, Any]:
    """Return a record as JSON data. `arrival` is the check of the boxes on board at the start."""
    unchecked = (rule for line in record.scenario.lines for rule in not_checked(line.vessel))
    return {
        "format": FORMAT,
        "version": record.version,
        "seed": record.seed,
        "policy": record.policy,
        "kpis": kpis_json(record.kpis),
        "not_checked": list(dict.fromkeys(unchecked)),  # for other programs; never read back
        "calls": [_call_json(call, record.vessel_at(n)) for n, call in enumerate(record.calls)],
        "closures": [asdict(closed) for closed in record.closures],
        "events": list(map(_event_json, record.events)),
        "arrival": arrival and _arrival_json(arrival),
        "kept": record.kept and asdict(record.kept),
        **network_json(record),
        # Defaults are written out, so that a change of default cannot change a stored voyage.
        "scenario": record.scenario.model_dump(mode="json", by_alias=True, exclude_none=True),
    }


def _arrival_json(found: StowCheck) -> dict[str, Any]:
    """Sum up the arrival for other programs. It is never read back."""
    totals = {"teu": found.condition.teu, "weight_t": found.condition.weight_t}
    return {"boxes": len(found.stow), **totals, "violations": found.violations}


def _box_json(box: Box) -> dict[str, Any]:
    trip = {"from": box.origin, "to": box.destination}
    traits = {name: v for name, unset in _TRAITS.items() if (v := getattr(box, name)) != unset}
    if box.dangerous_goods:
        traits["dangerous_goods"] = [asdict(item) for item in box.dangerous_goods]
    return {"id": box.id, "size": box.size, "weight_t": box.weight_t, **trip, **traits}


def _box_from(line: Any) -> Box:
    traits = {name: line[name] for name in _TRAITS if name in line}
    return Box(line["id"], line["size"], line["weight_t"], line["from"], line["to"], **traits)


def _stowed_json(stowed: Stowed, vessel: Vessel) -> dict[str, Any]:
    box, bay, row, tier = stowed
    code = {"slot": slot_code(vessel.as_numbered((bay, row, tier)))} if vessel.deck else {}
    return _box_json(box) | {"bay": bay, "row": row, "tier": tier, **code}


def _event_json(event: Event) -> dict[str, Any]:
    return {name: value for name, value in asdict(event).items() if value or name != "why"}


def _leg_json(leg: Leg) -> dict[str, Any]:
    return {name: value for name, value in asdict(leg).items() if value not in (math.inf, "", ())}


def _call_json(call: CallRecord, vessel: Vessel) -> dict[str, Any]:
    plain = ((name, getattr(call, name)) for name in _PLAIN)
    return {name: value for name, value in plain if value or name not in _IF_SET} | {
        "condition": asdict(call.condition),
        "limits": _leg_json(call.limits),
        "loaded_for": call.loaded_for and _leg_json(call.loaded_for),
        "outlook": call.outlook and asdict(call.outlook),
        "port_time_factor": call.draw.port_time_factor,
        "lock_waits_h": call.draw.lock_waits_h,
        "offered": [_box_json(box) for box in call.draw.offered],
        "stow": [_stowed_json(stowed, vessel) for stowed in call.stow],
        "rolled": [_box_json(box) | {"reason": reason} for box, reason in call.rolled],
    }


def _call_from(call: Any) -> CallRecord:
    offered = tuple(map(_box_from, call["offered"]))
    return CallRecord(
        **{name: call[name] for name in _PLAIN if name in call},
        draw=CallDraw(offered, call["port_time_factor"], call["lock_waits_h"]),
        stow=tuple(Stowed(_box_from(s), s["bay"], s["row"], s["tier"]) for s in call["stow"]),
        rolled=tuple(Rolled(_box_from(line), line.get("reason", "")) for line in call["rolled"]),
    )
