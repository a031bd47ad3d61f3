"""The three characters that mark a port in a bay plan."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, count

from voyagesim.formats.data.builtin import locode, port_key

_LOCODE = re.compile("[A-Z]{3}[A-Z2-9]{2}")


def port_codes(ports: Iterable[str], locodes: Mapping[str, str]) -> dict[str, str]:
    """Give each port its own code: the end of its UN/LOCODE, or else letters of its name.

    `locodes` are those of `[edi.ports]`. No mark for a kind of box is as long as a code.
    """
    given = {port_key(port): code for port, code in locodes.items()}
    known = {
        port: given.get(port_key(port)) or locode(port) or port * bool(_LOCODE.fullmatch(port))
        for port in ports
    }
    codes: dict[str, str] = {}
    # Ports with a UN/LOCODE choose first, so that no made-up code takes theirs.
    for place, port in sorted(enumerate(known, 1), key=lambda pair: not known[pair[1]]):
        choices = _choices(port, known[port], place)
        codes[port] = next(code for code in choices if code not in codes.values())
    return {port: codes[port] for port in known}


def _choices(name: str, locode: str, place: int) -> Iterator[str]:
    """Yield codes for a port, best first. The last resort is its place on the route."""
    if locode:
        yield locode[2:]
    plain = unicodedata.normalize("NFKD", name).upper()
    letters, digits = ("".join(re.findall(kind, plain)) for kind in ("[A-Z]", "[0-9]"))
    if letters and digits:
        yield letters[0] + digits[-2:].zfill(2)
    if letters:
        first, rest = letters[0], letters[1:].ljust(2, letters[-1])
        yield from (first + second + third for second, third in combinations(rest, 2))
    yield from (f"P{number:02}" for number in count(place))
