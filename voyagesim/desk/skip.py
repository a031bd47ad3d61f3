"""The same scenario without one of its ports."""

from collections.abc import Sequence
from itertools import combinations, groupby, permutations

from voyagesim.formats.data.builtin import port_among
from voyagesim.formats.faults import quoted, suggest
from voyagesim.formats.scenario.joining import changed
from voyagesim.model.cargo.box import Booking
from voyagesim.model.errors import InputError
from voyagesim.model.route import Call
from voyagesim.model.scenario import Scenario
from voyagesim.model.skipped import Skipped


def skip(scenario: Scenario, port: str, send_to: str | None = None) -> Scenario:
    """Sail without any call at `port`. The result's `skipped` says what became of its cargo.

    That cargo is not served, unless `send_to` names a port to load and discharge it instead.
    Boxes on board for the port go there too, or else to the next call.
    """
    where = f"skip {quoted(port)}"
    port = _called(port, scenario.loop, where)
    calls = _without(scenario, port)
    if len(calls) < 2:
        raise InputError(f"{where}: leaves only one port to call at; keep at least two")
    sent_to = _called(send_to, calls, where) if send_to else _next_port(scenario, port)
    ports = [call.port for call in calls]
    trips = set(permutations(ports, 2) if scenario.service else combinations(ports, 2))

    cargo: list[Booking] = []
    diverted: list[Booking] = []
    not_served: list[Booking] = []
    for line in scenario.cargo:
        if port not in (line.origin, line.destination):
            is_served = (line.origin, line.destination) in trips
            (cargo if is_served else not_served).append(line)
        elif send_to and (rerouted := _rerouted(scenario, line, port, sent_to, trips)):
            cargo.append(rerouted)
            diverted.append(line)
        else:
            not_served.append(line)
    account = Skipped(
        port=port,
        sent_to=sent_to,
        not_served=tuple(not_served),
        diverted=tuple(diverted),
        boxes_on_board=sum(box.destination == port for box in scenario.on_board),
    )
    surges = tuple(surge for surge in scenario.uncertainty.surges if surge.port != port)
    earlier = [
        other.model_copy(update={"sent_to": sent_to}) if other.sent_to == port else other
        for other in scenario.skipped
    ]
    return changed(
        scenario,
        where,
        calls=calls,
        cargo=cargo,
        on_board=[
            box.model_copy(update={"destination": sent_to}) if box.destination == port else box
            for box in scenario.on_board
        ],
        uncertainty=scenario.uncertainty.model_copy(update={"surges": surges}),
        skipped=[*earlier, account],
    )


def _called(name: str, calls: Sequence[Call], where: str) -> str:
    ports = list(dict.fromkeys(call.port for call in calls))
    if not (port := port_among(name, ports)):
        raise InputError(f"{where}: {quoted(name)} is not called; {suggest(name, ports)}")
    return port


def _without(scenario: Scenario, port: str) -> list[Call]:
    """The calls without those at a port. Two that then meet at one port become one."""
    others = (call for call in scenario.loop if call.port != port)
    calls = [next(alike) for _, alike in groupby(others, lambda call: call.port)]
    closes_itself = scenario.service and len(calls) > 1 and calls[0].port == calls[-1].port
    return calls[:-1] if closes_itself else calls


def _next_port(scenario: Scenario, port: str) -> str:
    """The port that is called after this one, or the one before if this is the last."""
    loop, place = scenario.loop, scenario.first_call_at(port)
    before = loop[:place] if scenario.service else loop[:place][::-1]
    return next(call.port for call in (*loop[place:], *before) if call.port != port)


def _rerouted(
    scenario: Scenario, line: Booking, port: str, other: str, trips: set[tuple[str, str]]
) -> Booking | None:
    """The line with the other port, at its agreed freight. None if there is no such trip."""
    origin, destination = (other if end == port else end for end in (line.origin, line.destination))
    if origin == destination or (origin, destination) not in trips:
        return None
    freight = scenario.freight_of(line)
    return line.model_copy(
        update={"origin": origin, "destination": destination, "freight": freight}
    )
