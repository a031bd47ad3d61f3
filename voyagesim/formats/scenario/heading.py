"""What the heading of a bay plan adds to a scenario: its date, ship, voyage and ports' codes."""

from datetime import date

from pydantic import ValidationError

from voyagesim.formats.cargo.lines import CargoList
from voyagesim.formats.data.builtin import is_code, port_among, port_key, un_locode
from voyagesim.formats.faults import quoted, warn
from voyagesim.model.interchange import Interchange
from voyagesim.model.scenario import Scenario

_YEARS = range(1900, 2200)  # of a start_date


def with_heading(scenario: Scenario, plan: CargoList) -> Scenario:
    """Fill in from the file what the scenario leaves out."""
    edi = scenario.edi
    told = {key: value for key, value in edi_of(plan).items() if not getattr(edi, key)}
    if edi.call_sign or edi.imo_number:  # so the scenario knows its own ship
        told = {key: value for key, value in told.items() if key in ("voyage", "carrier")}
    changes: dict[str, object] = {
        "edi": edi.model_copy(update={**told, "ports": _codes(scenario, plan) | edi.ports})
    }
    if plan.ship and not scenario.vessel.name:
        changes["vessel"] = scenario.vessel.model_copy(update={"name": plan.ship})
    if (day := date_of(plan)) and "start_date" not in scenario.model_fields_set:
        changes["start_date"] = day
    return scenario.model_copy(update=changes)


def date_of(plan: CargoList) -> date | None:
    return plan.date.date() if plan.date and plan.date.year in _YEARS else None


def edi_of(plan: CargoList) -> dict[str, str]:
    """The keys of `[edi]` that a file gives."""
    keys = {}
    for key in "carrier", "voyage", "call_sign", "imo_number":
        if value := getattr(plan, key):
            try:
                Interchange.model_validate({key: value})
                keys[key] = value
            except ValidationError:
                warn(f"{plan.path}: its {key} {quoted(value)} is too long, and is left out")
    return keys


def _codes(scenario: Scenario, plan: CargoList) -> dict[str, str]:
    """The file's code for each port that has another built in, such as CNSHA for CNSHG."""
    ports = [call.port for call in scenario.calls]
    names = {name for line in plan.lines for name in (line.origin, line.destination)}
    names |= {plan.departure_port, plan.next_port}
    settled = set(map(port_key, scenario.edi.ports))
    others = (name for name in sorted(names) if is_code(name) and un_locode(name) != name)
    codes = {port_among(code, ports) or code: code for code in others}
    return {port: code for port, code in codes.items() if port_key(port) not in settled}
