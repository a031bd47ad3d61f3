"""Find a stretch of river from its name."""

import re
import unicodedata
from collections.abc import Sequence

from voyagesim.formats.data.builtin import Raw, port_key, port_km

_BETWEEN = re.compile(r"\s+to\s+|\s*[至到~〜—–→-]+\s*")
_A_STRETCH = re.compile(r"(河段|航段|区段|航道|段|\s+reach)$")
_NO_PORTS = ("the sea", "长江口"), ("the dams", "两坝")


def stretch_named(name: str, reaches: Sequence[Raw]) -> Raw | None:
    """The name and ends of a reach. On the built-in river, two places give the stretch between."""
    placed = [reach for reach in reaches if {"name", "from_km", "to_km"} <= reach.keys()]
    for reach in placed:
        if _plain(str(reach["name"])) == _plain(name):
            return {key: reach[key] for key in ("name", "from_km", "to_km")}
    if not any("fallback" in reach for reach in placed):
        return None
    # A reach may end some way from the terminal of the port that it is named after.
    ends_km = {
        port_key(place): reach[end]
        for reach in placed
        if "fallback" in reach
        for place, end in zip(_places(str(reach["name"])), ("to_km", "from_km"), strict=False)
    }
    ends_km |= {zh: ends_km[en] for en, zh in _NO_PORTS if en in ends_km}
    kms = [ends_km.get(port_key(place), port_km(place)) for place in _places(name)]
    if len(kms) != 2 or None in kms or kms[0] == kms[1]:
        return None
    return {"name": name, "from_km": kms[0], "to_km": kms[1]}


def _places(name: str) -> list[str]:
    return _BETWEEN.split(_plain(name))


def _plain(name: str) -> str:
    return _A_STRETCH.sub("", " ".join(unicodedata.normalize("NFKC", name).casefold().split()))
