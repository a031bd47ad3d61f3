"""What ships with the package: the Yangtze, vessel presets and example scenarios."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from itertools import pairwise
from operator import or_
from pathlib import Path
from typing import Any

from voyagesim.formats.data.ship_changes import with_engine_kept
from voyagesim.formats.faults import quoted, suggest
from voyagesim.model.errors import InputError

Raw = dict[str, Any]

_DATA = Path(__file__).parent
_PACKAGE = _DATA.parents[1]
# The examples lie inside an installed package, or beside it in a checkout.
_SCENARIOS = (_PACKAGE if (_PACKAGE / "scenarios").is_dir() else _PACKAGE.parent) / "scenarios"
_PORT_SUFFIX = re.compile(r"(港区|码头|港|port)$")
_BEFORE_A_CITY = re.compile(
    r"(port of |中国|(江苏|安徽|江西|湖北|湖南|四川)省?|(苏州|无锡)[市港]?| )*"
)
_HAS_OWN_PORTS = {"CNSHG": ("CNWGQ", "CNYSA"), "CNCHQ": ("CNWZH", "CNFLG")}  # within the city


def bundled_names() -> list[str]:
    return sorted(path.stem for path in _SCENARIOS.glob("*.toml"))


def bundled(name: str) -> Path | None:
    return _SCENARIOS / f"{name}.toml" if name in bundled_names() else None


def template() -> str:
    """Return a commented scenario to start from."""
    return (_DATA / "template.toml").read_text("utf-8")


@lru_cache(maxsize=4096)
def port_key(name: str) -> str:
    """Return one key for a port's English name, Chinese name or UN/LOCODE, in any letter case."""
    port = _known_port(name)
    return str(port["locode"]) if port else " ".join(_folded(name).split())


def locode(name: str) -> str | None:
    port = _known_port(name)
    return str(port["locode"]) if port else None


def un_locode(name: str) -> str | None:
    """Return the code to write for a port or terminal. A name may be such a code itself."""
    if ports := _ports_of(name):
        return str(ports[0]["locode"])
    return name if is_code(name) else None


def is_code(name: str) -> bool:
    """Say whether a name has the form of a UN/LOCODE, and is no built-in name such as WUHAN."""
    is_name = (port := _known_port(name)) and name[:2] != port["locode"][:2]
    return bool(re.fullmatch("[A-Z]{2}[A-Z2-9]{3}", name)) and not is_name


def port_among(name: str, ports: Iterable[str]) -> str | None:
    """Find the port that a name means: by any of its spellings, or else by its terminal's city."""
    by_key: dict[str, str] = {}
    for port in ports:
        by_key.setdefault(port_key(port), port)
    if port_key(name) in by_key:
        return by_key[port_key(name)]
    for known in _ports_of(name):
        if alike := [port for port in by_key.values() if known in _ports_of(port)[:1]]:
            return alike[0] if len(alike) == 1 else None  # two terminals, and it names neither
    return None


def port_km(name: str) -> float | None:
    ports = _ports_of(name)
    return float(ports[0]["km"]) if ports else None


def port_name(name: str) -> str:
    """Turn a Yangtze port's code or terminal into its name. Any other name stays as it is."""
    is_spelt_out = _known_port(name) and not is_code(name.upper())
    ports = _ports_of(name)
    return str(ports[0]["names"][not name.isascii()]) if ports and not is_spelt_out else name


def chinese_name(name: str) -> str | None:
    """Return the Chinese name for a port's English name or code. A terminal keeps its own."""
    port = _known_port(name)
    if not port or not _folded(name).isascii():
        return None
    names = port["names"]
    pairs = (pair for pair in pairwise(names) if not pair[1].isascii())
    return str(next((zh for en, zh in pairs if _letters(en) == _letters(name)), names[1]))


def port_names() -> list[str]:
    """List the Yangtze's ports from the sea upstream."""
    return [port["names"][0] for port in _data("yangtze")["ports"]]


def vessel_names() -> list[str]:
    return list(_data("vessels"))


def vessel_preset(name: object) -> Raw:
    """Return a built-in ship's table, or an empty one if there is no such ship."""
    return dict(_data("vessels").get(str(name).casefold(), {}))


def expand(raw: Raw) -> Raw:
    """Fill in presets and kilometres, and spell each port as its first call does.

    Anything malformed is passed on untouched, for validation to name.
    """
    raw = dict(raw)
    calls = tables_in(raw.get("calls"))
    named = [call for call in calls if isinstance(call.get("port"), str)]
    river = raw.get("river", {})
    afloat = _off_the_river(calls, is_loop="service" in raw)
    placed = ("km" in c or not isinstance(c.get("port"), str) for c in calls)
    if isinstance(river, dict) and not all(map(or_, placed, afloat)):
        raw["river"] = {"preset": "yangtze", **river}
    if isinstance(raw.get("river"), dict) and "preset" in raw["river"]:
        raw["river"] = _as_built_in_names_it(raw["river"])
    rivers = {"yangtze": _yangtze()}
    for key, presets in ("vessel", _data("vessels")), ("river", rivers):
        if isinstance(raw.get(key), dict) and "preset" in raw[key]:
            raw[key] = _with_preset(key, raw[key], presets)
    ports = [call["port"] for call in named]
    spelling = cache(lambda name: port_among(name, ports) or name)
    if calls:
        raw["calls"] = list(_placed(calls, afloat))
    for table, keys in ("calls", ["port"]), ("cargo", ["from", "to"]), ("on_board", ["to"]):
        if lines := tables_in(raw.get(table)):
            raw[table] = [respelt(line, keys, spelling) for line in lines]
    if isinstance(chance := raw.get("uncertainty"), dict) and tables_in(chance.get("surges")):
        surges = [respelt(surge, ["port"], spelling) for surge in chance["surges"]]
        raw["uncertainty"] = chance | {"surges": surges}
    return raw


@cache
def _data(name: str) -> Raw:
    return tomllib.loads((_DATA / f"{name}.toml").read_text("utf-8"))


@cache
def _yangtze() -> Raw:
    river = _data("yangtze")["river"]
    return dict(river, reaches=[reach | {"fallback": True} for reach in river["reaches"]])


def _as_built_in_names_it(river: Raw) -> Raw:
    """Turn Chinese names into those that are built in, and let a depth that is given come first."""
    river = dict(river)
    for kind in "reaches", "bridges", "locks":
        if not (lines := [dict(line) for line in tables_in(river.get(kind))]):
            continue
        chinese, built_in = _data("zh")["places"], [line["name"] for line in _yangtze()[kind]]
        names = {
            _letters(known): name for name in built_in for known in (name, chinese.get(name, name))
        }
        for line in lines:
            name = names.get(_letters(str(line.get("name"))))
            if name and not {"from_km", "to_km"} <= line.keys():  # or it is a stretch of its own
                line["name"] = name
            if (
                kind == "reaches"
                and line.get("name") in built_in
                and line.keys() & {"depth_m", "gauge"}
            ):
                line.setdefault("fallback", False)
        river[kind] = lines
    return river


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _letters(name: str) -> str:
    return _PORT_SUFFIX.sub("", re.sub(r"[\s'’-]", "", _folded(name)))


@cache
def _ports() -> dict[str, Raw]:
    ports = _data("yangtze")["ports"]
    return {_letters(name): port for port in ports for name in (port["locode"], *port["names"])}


def _known_port(name: str) -> Raw | None:
    return _ports().get(_letters(name))


@lru_cache(maxsize=4096)
def _ports_of(name: str) -> list[Raw]:
    """Find the built-in port of a name such as 重庆果园, and then any city that has it."""
    if port := _known_port(name):
        return [port]
    text = re.sub("['’]", "", _folded(name[:200]))
    start = found.end() if (found := _BEFORE_A_CITY.match(text)) else 0
    if not _port_pattern().match(text, start):  # so 长沙市 is not 沙市
        return []
    city, *others = (_ports()[_letters(word)] for word in _port_pattern().findall(text, start))
    others = [port for port in others if port is not city]
    is_within = all(port["locode"] in _HAS_OWN_PORTS.get(city["locode"], ()) for port in others)
    return [*others, city] if is_within else []  # or else it is a route


@cache
def _port_pattern() -> re.Pattern[str]:
    names = (_folded(name) for port in _data("yangtze")["ports"] for name in port["names"])
    words = (name.replace("'", "") for name in names)
    return re.compile("|".join(f"(?<![a-z]){w}(?![a-z])" if w.isascii() else w for w in words))


def tables_in(value: object) -> list[Raw]:
    return value if isinstance(value, list) and all(isinstance(v, dict) for v in value) else []


def _off_the_river(calls: list[Raw], is_loop: bool) -> list[bool]:
    """Say of each call whether every leg that meets it has a `leg_km`."""
    is_closed = is_loop and len(calls) > 2 and calls[0].get("port") == calls[-1].get("port")
    given = ["leg_km" in call for call in calls]
    if given and (is_closed or not is_loop):  # no leg leaves the last line
        given[-1] = given[-2] if is_closed else True
    afloat = [given[n] and given[n - 1] for n in range(len(calls))]
    return [*afloat[:-1], afloat[0]] if is_closed else afloat


def _placed(calls: list[Raw], afloat: list[bool]) -> Iterator[Raw]:
    """Give each call its km. One on no river is put a leg below the last, to draw it."""
    kms: dict[str, float] = {}
    below_km, has_legs = 0.0, any("leg_km" in call for call in calls)
    for number, (call, is_afloat) in enumerate(zip(calls, afloat, strict=True), 1):
        if "km" not in call and isinstance(port := call.get("port"), str):
            km = port_km(port)
            if km is None and not is_afloat:
                raise InputError(
                    f"[[calls]] {number}, port: {quoted(port)} is not on the built-in Yangtze and "
                    f"has no km; give its km, or {suggest(port, port_names())}"
                    + " (off the river, give leg_km both to and from it)"
                    * has_legs
                )
            call = call | {"km": kms.setdefault(port, below_km) if km is None else km}
        if all(isinstance(call.get(key), int | float) for key in ("km", "leg_km")):
            below_km = max(-1e6, round(call["km"] - call["leg_km"], 3))
        yield call


def respelt(line: Raw, keys: list[str], spelling: Callable[[str], str]) -> Raw:
    names = {key: line[key] for key in keys if isinstance(line.get(key), str)}
    return line | {key: spelling(name) for key, name in names.items()}


def _with_preset(key: str, table: Raw, presets: Raw) -> Raw:
    changes = dict(table)
    name = str(changes.pop("preset"))
    if name.casefold() not in presets:
        raise InputError(f"[{key}], preset: {quoted(name)} is unknown; {suggest(name, [*presets])}")
    engine = changes.get("engine")
    keys = [*changes, *(f"engine.{key}" for key in (engine if isinstance(engine, dict) else ()))]
    return dict(_merged(with_engine_kept(presets[name.casefold()], keys), changes))


def _merged(base: Any, changes: Any) -> Any:
    """Merge tables by key, and lists of named tables by name. An empty list clears a list."""
    if isinstance(base, dict) and isinstance(changes, dict):
        return base | {key: _merged(base.get(key), value) for key, value in changes.items()}
    if tables_in(base) and tables_in(changes) and all("name" in line for line in (*base, *changes)):
        by_name = [{str(line["name"]): line for line in lines} for lines in (base, changes)]
        return list(_merged(*by_name).values())
    return changes
