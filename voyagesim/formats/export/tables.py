"""The tables of an export. Calls and ships count from 1, as they do on screen.

A new column goes at the end, since programs may count on the order. None is a blank cell.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import NamedTuple

from voyagesim.checks.ballast import held_t
from voyagesim.checks.handling import handling_between
from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.checks.practice import by_block
from voyagesim.checks.rules import not_checked
from voyagesim.formats.cargo.box_types import iso_code
from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.export import desk, network
from voyagesim.formats.export.facts import is_verified, load_ports, minute_at, paper_times
from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.stow import Stow, Stowed
from voyagesim.model.network import Network
from voyagesim.model.results.record import CallRecord, Record
from voyagesim.model.ship.vessel import Vessel
from voyagesim.simulation.accounts.journeys import by_pair
from voyagesim.simulation.fleet import initial_stow

Rows = Iterator[Sequence[object]]

_BOX = "Container No", "ISO type", "Weight (t)", "F/E", "Live reefer", "POL", "POD"
_SPECIAL = (
    *("Size", "Temperature (C)", "IMDG class", "Subsidiary class", "UN No"),
    *("Over height (cm)", "Over width (cm)", "VGM", "Priority (2 first)"),
)
_PAPERS = "Flash point (C)", "Dangerous goods", "Operator", "Booking or B/L", "Seal No"
_SLOT = "Bay", "Row", "Tier"
_BOOKLET = (
    *("Draft fore (m)", "Draft aft (m)", "Trim (m)", "KG (m)", "KG limit (m)", "Ballast (t)"),
    *("Blind zone (m)", "Wind heel (deg)", "Turning heel (deg)", "Overweight margin (t)"),
    "Not checked",
)


class Table(NamedTuple):
    header: tuple[str, ...]
    rows: Callable[[Record, Sequence[int]], Rows]  # for some of a record's calls
    only_with_rows: bool = False


def tables_for(record: Record) -> dict[str, Table]:
    """A record's tables by name. A network has three more, and a column for each call's service."""
    if not isinstance(record.scenario, Network):
        return TABLES
    return {name: _with_service(table) for name, table in TABLES.items()} | NETWORK_TABLES


def _with_service(table: Table) -> Table:
    def rows(record: Record, numbers: Sequence[int]) -> Rows:
        for row in table.rows(record, numbers):
            yield *row, record.calls[int(str(row[0])) - 1].service

    is_by_call = table.header[0] == "Call"
    return table._replace(header=(*table.header, "Service"), rows=rows) if is_by_call else table


def tables_of(record: Record, numbers: Sequence[int]) -> list[str]:
    """Name the tables to export for these calls, leaving out optional ones with no rows."""
    return [
        name
        for name, table in tables_for(record).items()
        if not table.only_with_rows or next(table.rows(record, numbers), None)
    ]


def work_order(record: Record, number: int) -> list[tuple[str, Stowed]]:
    """List a call's moves by bay from the bow: all off, top down; then all on, bottom up."""
    departure, stacks = record.calls[number].stow, record.vessel_at(number).stack_at
    handling = handling_between(_arrival(record, number), departure)
    off = [("discharge", s) for s in handling.discharged]
    off += [("restow off", s) for s in handling.restowed]
    on = [("load", s) for s in handling.loaded]
    on += [("restow on", s) for s in handling.put_back]

    def in_order(moves: list[tuple[str, Stowed]], upward: int) -> list[tuple[str, Stowed]]:
        def turn(move: tuple[str, Stowed]) -> tuple[int, ...]:
            _, bay, row, tier = move[1]
            stack = stacks.get((bay, row))  # an edited record may name any slot
            return stack.bay if stack else bay, upward * tier, row, bay

        return sorted(moves, key=turn)

    return in_order(off, -1) + in_order(on, 1)


def _arrival(record: Record, number: int) -> Stow:
    """Return the stow on arrival. Each ship ends empty, so the next one in a fleet starts so."""
    return record.calls[number - 1].stow if number else initial_stow(record.scenario)


def _describer(record: Record) -> Callable[..., tuple[object, ...]]:
    """Return a function that gives a box's cells: `_BOX`, any cells `between`, then `_SPECIAL`."""
    load_port = load_ports(record)

    def cells(box: Box, *between: object) -> tuple[object, ...]:
        return (
            *(box.id, iso_code(box), box.weight_t, "E" if box.empty else "F", _flag(box.reefer)),
            *(load_port(box) or "before the voyage", record.calls[box.destination].port, *between),
            *(45 if box.is_45ft else box.size, box.temperature_c),
            *(box.imdg, "+".join(box.imdg_subsidiary) or None, box.un_number),
            *(_cm(box.over_height_m), _cm(box.over_width_m)),
            *(_flag(is_verified(record, box)), box.priority),
        )

    return cells


def _papers(box: Box) -> tuple[object, ...]:
    """Give the cells of `_PAPERS`. The goods are listed only if there are several items."""
    goods = "; ".join(map(str, box.dangerous_goods)) or None
    return box.flash_point_c, goods, box.operator, box.booking, box.seal


def _flag(holds: bool) -> str:
    return "Y" if holds else "N"


def _cm(length_m: float) -> float | None:
    return round(length_m * 100, 1) or None


def _kpis(record: Record, numbers: Sequence[int]) -> Rows:
    labels = {name: label for name, (label, _) in LABELS.items()}
    labels["draft_limit_m"] = "Draft limit (m)"
    for name, value in asdict(record.kpis).items():
        if value is not None:
            yield name, value, labels.get(name, name)


def _calls(record: Record, numbers: Sequence[int]) -> Rows:
    for number in numbers:
        call = record.calls[number]
        state = call.condition
        yield (
            *(number + 1, call.port, call.ship + 1, round(call.arrive_h, 2)),
            *(round(call.depart_h, 2), call.discharged, len(call.restowed), call.loaded),
            *(sum(box.teu for box, _ in call.rolled), state.teu, state.weight_t),
            *(state.side_difference_t, state.trim_t, "; ".join(call.violations)),
            *paper_times(record, number)[:2],
            None if call.due_h is None else minute_at(record, call.due_h),
            *_afloat(record, call),
            _earned(record, number),
            *_booklet(record.vessel_at(number), call),
            *paper_times(record, number)[2:],
        )


def _afloat(record: Record, call: CallRecord) -> tuple[float | None, ...]:
    afloat, hull = call.condition.afloat, record.scenario.line(call.service).vessel.hull
    if not (afloat and hull):
        return None, None, None, None
    figures = afloat.draft_m, binding_draft(hull, call.limits)[0], afloat.list_deg, afloat.gm_m
    return tuple(round(figure, 2) + 0.0 for figure in figures)


def _booklet(vessel: Vessel, call: CallRecord) -> Iterator[object]:
    """Give the cells of `_BOOKLET`."""
    figures: list[float | None] = [None] * (len(_BOOKLET) - 1)
    if it := call.condition.afloat:
        ballast_t = sum(held_t(vessel, call.ballast).values()) if vessel.tanks else None
        figures = [it.draft_fore_m, it.draft_aft_m, it.trim_m, it.fluid_kg_m, it.max_kg_m]
        figures += [ballast_t, it.blind_m, it.wind_heel_deg, it.turning_heel_deg, it.overweight_t]
    yield from (figure and round(figure, 2) + 0.0 for figure in figures)
    yield " ".join(not_checked(vessel))


def _ballast(record: Record, numbers: Sequence[int]) -> Rows:
    for number in numbers:
        call, vessel = record.calls[number], record.vessel_at(number)
        for tank, tonnes in zip(vessel.tanks, held_t(vessel, call.ballast).values(), strict=True):
            yield number + 1, call.port, tank.name, tonnes, tank.capacity_t, call.ship + 1


def _strength(record: Record, numbers: Sequence[int]) -> Rows:
    for number in numbers:
        call, tables = record.calls[number], record.vessel_at(number).strength
        loads = call.condition.afloat.strength if call.condition.afloat else ()
        for station, load in zip(tables.limits if tables else (), loads, strict=False):
            shear, bending = (
                (load.shear_t, *station.shear_t),
                (load.bending_tm, *station.bending_tm),
            )
            yield number + 1, call.port, load.x_m, *shear, *bending, call.ship + 1


def _earned(record: Record, number: int) -> float | None:
    """Sum the freight of the boxes that start at a call, or return None if there are no prices."""
    if not record.scenario.has_freight:
        return None
    loaded = handling_between(_arrival(record, number), record.calls[number].stow).loaded
    return round(sum(s.box.freight or 0.0 for s in loaded if not s.box.transfers), 2)


def _moves(record: Record, numbers: Sequence[int]) -> Rows:
    """Yield a row for each crane move. It has no freight, since terminals receive it."""
    describe = _describer(record)
    for number in numbers:
        call = record.calls[number]
        for step, (move, stowed) in enumerate(work_order(record, number), 1):
            box, slot = stowed.box, record.vessel_at(number).as_numbered(stowed[1:])
            yield (
                number + 1,
                call.port,
                step,
                move,
                *slot,
                *describe(box),
                call.ship + 1,
                *_papers(box),
            )


def _stow(record: Record, numbers: Sequence[int]) -> Rows:
    describe = _describer(record)
    for number in numbers:
        call = record.calls[number]
        for stowed in sorted(call.stow, key=lambda stowed: stowed[1:]):
            box, slot = stowed.box, record.vessel_at(number).as_numbered(stowed[1:])
            rest = box.freight, call.ship + 1, *_papers(box), "\n".join(box.extras) or None
            yield number + 1, call.port, *slot, *describe(box), *rest


def _rolled(record: Record, numbers: Sequence[int]) -> Rows:
    describe = _describer(record)
    for number in numbers:
        call = record.calls[number]
        for box, reason in call.rolled:
            yield (
                number + 1,
                call.port,
                *describe(box, reason),
                box.freight,
                call.ship + 1,
                *_papers(box),
            )


def _transit(record: Record, numbers: Sequence[int]) -> Rows:
    """Yield a row for each O-D pair. Like the KPIs, it covers the whole voyage."""
    for pair, own in by_pair(record.scenario, record.calls).items():
        teu = own.offered_teu, own.carried_teu, own.lost_teu
        yield *pair, *teu, own.mean_transit_days, own.longest_transit_days


def _blocks(record: Record, numbers: Sequence[int]) -> Rows:
    """Yield a row for each unit and each port that is given it or has boxes in it."""
    for number in numbers:
        call = record.calls[number]
        blocks = call.outlook.blocks if call.outlook else ()
        cut, passed = Counter(block.bay for block in blocks), Counter[int]()
        held = by_block(record.vessel_at(number), call.stow, blocks)
        for block, boxes in zip(blocks, held, strict=True):
            passed[block.bay] += 1
            rows = " ".join(f"{row:02}" for row in block.rows)
            unit = number + 1, call.port, block.bay, cut[block.bay], passed[block.bay], rows
            ends = {*block.to, *(stowed.box.destination for stowed in boxes)}
            for end in sorted(end for end in ends if 0 <= end < len(record.calls)):
                teu = sum(stowed.box.teu for stowed in boxes if stowed.box.destination == end)
                yield *unit, record.calls[end].port, teu, teu * (end not in block.to), call.ship + 1
            if not ends:
                yield *unit, None, 0, 0, call.ship + 1


TABLES = {
    "kpis": Table(("KPI", "Value", "Meaning"), _kpis),
    "calls": Table(
        (
            *("Call", "Port", "Ship", "Arrive (h)", "Depart (h)", "Discharged", "Restowed"),
            *("Loaded", "Rolled TEU", "TEU on board", "Cargo (t)", "Side difference (t)"),
            *("Trim (t)", "Violations", "Arrive", "Depart", "Due"),
            *("Draft (m)", "Draft limit (m)", "List (deg)", "GM (m)", "Revenue"),
            *_BOOKLET,
            *("Earliest arrival", "Latest arrival"),
        ),
        _calls,
    ),
    "moves": Table(
        ("Call", "Port", "Step", "Move", *_SLOT, *_BOX, *_SPECIAL, "Ship", *_PAPERS), _moves
    ),
    "stow": Table(
        ("Call", "Port", *_SLOT, *_BOX, *_SPECIAL, "Freight", "Ship", *_PAPERS, "Other segments"),
        _stow,
    ),
    "rolled": Table(
        ("Call", "Port", *_BOX, "Reason", *_SPECIAL, "Freight", "Ship", *_PAPERS), _rolled
    ),
    "transit": Table(
        (
            *("POL", "POD", "TEU offered", "TEU carried", "TEU withdrawn"),
            *("Days in transit", "Longest (days)"),
        ),
        _transit,
    ),
    "blocks": Table(
        (
            *("Call", "Port", "Bay", "Units a bay", "Unit", "Rows"),
            *("POD", "TEU on board", "TEU off block", "Ship"),
        ),
        _blocks,
        only_with_rows=True,
    ),
    "ballast": Table(
        ("Call", "Port", "Tank", "Ballast (t)", "Capacity (t)", "Ship"),
        _ballast,
        only_with_rows=True,
    ),
    "strength": Table(
        (
            *("Call", "Port", "x (m)", "Shear (t)", "Least shear (t)", "Most shear (t)"),
            *("Bending (t m)", "Least bending (t m)", "Most bending (t m)", "Ship"),
        ),
        _strength,
        only_with_rows=True,
    ),
    "amendments": Table(desk.AMENDMENTS_HEADER, desk.amendments, only_with_rows=True),
    "times": Table(desk.TIMES_HEADER, desk.times, only_with_rows=True),
    "not-served": Table(desk.NOT_SERVED_HEADER, desk.not_served, only_with_rows=True),
}
NETWORK_TABLES = {
    "services": Table(network.SERVICES_HEADER, network.services),
    "journeys": Table(network.JOURNEYS_HEADER, network.box_journeys),
    "hub-stock": Table(network.STOCK_HEADER, network.stock),
}
