"""Match a file's ports to a scenario's, and check the scenario that results."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from pydantic import ValidationError

from voyagesim.formats.cargo.lines import ReadOptions
from voyagesim.formats.data.builtin import port_among
from voyagesim.formats.edifact.syntax import MAX_PLACE_CHARS
from voyagesim.formats.faults import quoted, refusal, some, suggest
from voyagesim.formats.scenario.toml_faults import validation_faults
from voyagesim.model.route import Call
from voyagesim.model.scenario import Scenario


def knowing_exports(options: ReadOptions, scenario: Scenario) -> ReadOptions:
    """Add to `options` the port names that this scenario's own bay plans use."""
    ports = [call.port for call in scenario.calls if len(call.port) > MAX_PLACE_CHARS]
    names = {port.upper()[:MAX_PLACE_CHARS].strip(): port for port in ports}
    names |= {code: port for port, code in scenario.edi.ports.items()}
    return options.model_copy(update={"ports": names | options.ports})


def spellings(
    named: Iterable[tuple[str, str]], calls: Sequence[Call], where: str
) -> dict[str, str]:
    """Map each port that a file names to the scenario's name, or refuse those not called."""
    ports = list(dict.fromkeys(call.port for call in calls))
    places = defaultdict(list)
    for name, place in named:
        places[name].append(place)
    called = {name: port for name in places if (port := port_among(name, ports))}
    faults = [
        f"{some(list(dict.fromkeys(found)), 3)}: port {quoted(name)} is not called; "
        f"map it under [files.ports], or {suggest(name, ports)}"
        for name, found in places.items()
        if name not in called
    ]
    if faults:
        raise refusal(where, faults)
    return called


def changed(
    scenario: Scenario, where: str, places: Sequence[str] = (), **changes: object
) -> Scenario:
    """Return a checked copy with `changes`. A faulty cargo line is named by its `places` entry."""
    kind = type(scenario)
    fields = {name: getattr(scenario, name) for name in kind.model_fields}
    try:
        return kind.model_validate(fields | changes)
    except ValidationError as error:
        faults = [fault.removeprefix("[[on_board]] ") for fault in validation_faults(error, kind)]
        if places:
            faults = [
                re.sub(r"^\[\[cargo]] (\d+)", lambda found: places[int(found[1]) - 1], fault)
                for fault in faults
            ]
        raise refusal(where, faults) from None
