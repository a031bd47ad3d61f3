"""What it takes for a file's boxes to join a scenario: its ports, and its checks."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from pydantic import ValidationError

from voyagesim.formats.cargo.lines import ReadOptions
from voyagesim.formats.data.builtin import port_key
from voyagesim.formats.edifact.syntax import MAX_PLACE_CHARS
from voyagesim.formats.faults import quoted, refusal, some, suggest
from voyagesim.formats.faults import warn as warn
from voyagesim.formats.scenario.toml_faults import validation_faults
from voyagesim.model.route import Call
from voyagesim.model.scenario import Scenario


def knowing_exports(options: ReadOptions, scenario: Scenario) -> ReadOptions:
    """With the names that this scenario's own bay plans give its ports."""
    ports = [call.port for call in scenario.calls if len(call.port) > MAX_PLACE_CHARS]
    names = {port.upper()[:MAX_PLACE_CHARS].strip(): port for port in ports}
    names |= {code: port for port, code in scenario.edi.ports.items()}
    return options.model_copy(update={"ports": names | options.ports})


def spellings(
    named: Iterable[tuple[str, str]], calls: Sequence[Call], where: str
) -> dict[str, str]:
    """The scenario's name for each port that is `named` at some place in a file."""
    ports = {port_key(call.port): call.port for call in calls}
    places = defaultdict(list)
    for name, place in named:
        places[name].append(place)
    faults = [
        f"{some(list(dict.fromkeys(found)), 3)}: port {quoted(name)} is not called; "
        f"map it under [files.ports], or {suggest(name, list(ports.values()))}"
        for name, found in places.items()
        if port_key(name) not in ports
    ]
    if faults:
        raise refusal(where, faults)
    return {name: ports[port_key(name)] for name in places}


def changed(
    scenario: Scenario, where: str, places: Sequence[str] = (), **changes: object
) -> Scenario:
    """A checked copy. A fault in a cargo line is told by its place in the file."""
    fields = {name: getattr(scenario, name) for name in Scenario.model_fields}
    try:
        return Scenario.model_validate(fields | changes)
    except ValidationError as error:
        faults = [
            fault.removeprefix("[[on_board]] ") for fault in validation_faults(error, Scenario)
        ]
        if places:
            faults = [
                re.sub(r"^\[\[cargo]] (\d+)", lambda found: places[int(found[1]) - 1], fault)
                for fault in faults
            ]
        raise refusal(where, faults) from None
