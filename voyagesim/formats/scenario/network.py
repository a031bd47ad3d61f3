"""Fill in the tables of a network, as `expand` does those of one service."""

from functools import cache
from pathlib import Path

from voyagesim.formats.data.builtin import Raw, expand, port_among, respelt, tables_in
from voyagesim.formats.scenario.ship import with_sheets
from voyagesim.model.errors import InputError


def is_network(raw: Raw) -> bool:
    if "services" not in raw and (keys := [key for key in ("network", "ports") if key in raw]):
        raise InputError(f"{keys[0]}: is for a network; add [[services]], or leave it out")
    return "services" in raw


def expand_network(raw: Raw, folder: Path) -> Raw:
    """Fill in presets, sheets and kilometres, and spell each port as its first call does."""
    services = tables_in(raw.get("services"))
    calls = [call for service in services for call in tables_in(service.get("calls"))]
    named = [(call, "port") for call in calls] + [(p, "name") for p in tables_in(raw.get("ports"))]
    ports = list(dict.fromkeys(line[key] for line, key in named if isinstance(line.get(key), str)))
    spelling = cache(lambda name: port_among(name, ports) or name)
    known_kms = {spelling(str(call.get("port"))): call["km"] for call in calls if "km" in call}
    whole, filled = expand(raw), []
    for number, service in enumerate(services, 1):
        own: Raw = {key: service[key] for key in ("vessel", "calls") if key in service}
        if lines := [respelt(call, ["port"], spelling) for call in tables_in(own.get("calls"))]:
            own["calls"] = [_with_km(call, known_kms) for call in lines]
        try:
            own = expand(own | {"river": raw.get("river", {}), "service": {}})
            if isinstance(own.get("vessel"), dict):
                own["vessel"] = with_sheets(own["vessel"], folder)
        except InputError as error:
            raise InputError(f"[[services]] {number}, {error}") from None
        if (river := own.pop("river")) != raw.get("river", {}):  # its calls brought in the Yangtze
            whole["river"] = river
        del own["service"]
        filled.append(service | own)
    for table, keys in ("cargo", ["from", "to"]), ("ports", ["name"]):
        if lines := tables_in(raw.get(table)):
            whole[table] = [respelt(line, keys, spelling) for line in lines]
    if isinstance(chance := raw.get("uncertainty"), dict) and tables_in(chance.get("surges")):
        surges = [respelt(surge, ["port"], spelling) for surge in chance["surges"]]
        whole["uncertainty"] = chance | {"surges": surges}
    return whole | ({"services": filled} if filled else {})


def _with_km(call: Raw, known_kms: Raw) -> Raw:
    """A port's km need be given only once."""
    port = str(call.get("port"))
    return {"km": known_kms[port]} | call if port in known_kms else call
