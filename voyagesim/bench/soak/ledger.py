"""Follow every box through a record, without the checker's own count."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from voyagesim.model.cargo.box import Box
from voyagesim.model.cargo.stow import WITHDRAWN
from voyagesim.model.network import Network
from voyagesim.model.results.record import Record


def lost_boxes(record: Record) -> Iterator[str]:
    """Describe each offered box that is neither landed once at its port nor recorded as rolled."""
    if isinstance(record.scenario, Network):
        yield from _lost_in_a_network(record, record.scenario)
        return
    calls = record.calls
    ashore: dict[str, tuple[str, str]] = {}  # where each box waits, and where it is bound
    bound_for: dict[str, str] = {}
    rolled: set[str] = set()
    on_board: dict[str, Box] = {}
    for call in calls:
        ashore |= {box.id: (call.port, calls[box.destination].port) for box in call.draw.offered}
        rolled.update(box.id for box, _ in call.rolled)
    for number, call in enumerate(calls):
        leaving = {stowed.box.id: stowed.box for stowed in call.stow}
        for name in sorted(on_board.keys() - leaving.keys()):
            if bound_for[name] != call.port:
                yield f"{name} for {bound_for[name]} is landed at {call.port}"
        for name in sorted(leaving.keys() - on_board.keys()):
            origin, bound_for[name] = ashore.pop(name, ("", calls[leaving[name].destination].port))
            if origin != call.port:
                yield f"{name} is loaded at {call.port}, where it was not waiting"
        on_board = leaving
        if number + 1 == len(calls) or calls[number + 1].ship != call.ship:
            yield from (f"{name} is never landed" for name in on_board)
            on_board = {}
    yield from (f"{name} is neither loaded nor rolled" for name in ashore if name not in rolled)


def _lost_in_a_network(record: Record, network: Network) -> Iterator[str]:
    """Follow each box from ship to ship, and count its fate beside the record's KPIs."""
    calls, rides = record.calls, _rides(record)
    end_h, patience_h = round(max(call.depart_h for call in calls), 2), 24 * network.patience_days
    fates = Counter({"lost_teu": sum(each.teu for each in record.unserved)})
    for call in calls:
        gone = {box.id for box, reason in call.rolled if reason == WITHDRAWN}
        for box in call.draw.offered:
            to = network.ports_of(box.onward[-1])[1] if box.onward else calls[box.destination].port
            own = sorted(rides.pop(box.id, ()), key=lambda ride: calls[ride[0]].berth_h)
            at, ready_h = call.port, call.berth_h
            for loaded, landed in ((calls[on], calls[off]) for on, off in own):
                if loaded.port != at:
                    yield f"{box.id} is loaded at {loaded.port}, where it was not waiting"
                elif loaded.berth_h < ready_h - 1e-3:
                    yield f"{box.id} leaves {at} before it is ready"
                at, ready_h = landed.port, landed.depart_h + network.port(landed.port).transfer_h
            is_lost = not own and (box.id in gone or end_h - call.berth_h > patience_h)
            fates["delivered_teu" if at == to else "lost_teu" if is_lost else "backlog_teu"] += (
                box.teu
            )
    yield from (f"{name} is loaded, but was never offered" for name in rides)
    offers = Counter(box.id for call in calls for box in call.draw.offered)
    yield from (f"{name} is offered twice" for name, times in offers.items() if times > 1)
    for before, after in zip(calls, [*calls[1:], None], strict=True):
        if not after or after.ship != before.ship:
            yield from (f"{stowed.box.id} is never landed" for stowed in before.stow)
    fates["offered_teu"] = fates.total()
    for name in "offered_teu", "delivered_teu", "lost_teu", "backlog_teu":
        if (stored := getattr(record.kpis, name)) != fates[name]:
            yield f"{name} is {stored}, but {fates[name]} were counted"


def _rides(record: Record) -> dict[str, list[tuple[int, int]]]:
    """The calls at which each box came on board and went ashore, read from the stows alone."""
    rides, boarded = defaultdict(list), dict[str, int]()
    for number, call in enumerate(record.calls):
        leaving = {stowed.box.id for stowed in call.stow}
        for name in boarded.keys() - leaving:
            rides[name].append((boarded.pop(name), number))
        boarded |= dict.fromkeys(leaving - boarded.keys(), number)
    return rides
