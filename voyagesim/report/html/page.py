"""Fill a template, and inline all that it needs into one offline page."""

import hashlib
import re
from base64 import b64encode
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from voyagesim._version import __version__
from voyagesim.formats.data.port_codes import port_codes
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.report.html.phone import with_named_cells

COLOURS = 12  # page.css has a class for each: c0, c1 and so on
_SAID = re.compile(r'\bsay\("(.+?)"')
_SURROGATES = re.compile("[\ud800-\udfff]")  # JSON can hold them, but UTF-8 cannot


class Tile(NamedTuple):
    """A headline figure."""

    label: str
    value: str
    note: str = ""
    alarm: bool = False


class Badge(NamedTuple):
    """The code and colour that mark a destination."""

    port: str
    code: str
    colour: str


def badges_of(
    calls: Sequence[str], locodes: Mapping[str, str], say: Words = ENGLISH
) -> dict[str, Badge]:
    """Give each port a badge, in order of call. Colours start where cargo can first go to."""
    ports = list(dict.fromkeys([*calls[1:], calls[0]]))
    return {
        port: Badge(say.place(port), code, colour(ports.index(port)))
        for port, code in port_codes(calls, locodes).items()
    }


def colour(number: int) -> str:
    return f"c{number % COLOURS}"


def render(
    template: str,
    scripts: Sequence[str] = (),
    say: Words = ENGLISH,
    styles: Sequence[str] = ("page.css",),
    **context: object,
) -> str:
    """Fill a template, and inline its style and scripts. The page may fetch nothing."""
    script = Markup("\n").join(map(_asset, scripts))
    inlined = {"style": Markup("\n").join(map(_asset, styles)), "script": script}
    context |= {"say": say, "script_words": {key: say(key) for key in _SAID.findall(script)}}
    allowed = (f"{kind}-src '{_digest(text)}'" for kind, text in inlined.items() if text)
    policy = "; ".join(["default-src 'none'", "base-uri 'none'", "form-action 'none'", *allowed])
    page = _environment().get_template(template)
    html = page.render(**context, **inlined, security_policy=policy, release=__version__)
    return _SURROGATES.sub("\ufffd", with_named_cells(html))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = lambda value, form=",.0f": (
        "" if value is None else format(float(value), form)
    )
    environment.globals["say"] = ENGLISH  # for macros that are imported without context
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment


def _asset(name: str) -> Markup:
    return Markup((files(__package__) / "templates" / name).read_text(encoding="utf-8"))


def _digest(text: str) -> str:
    return "sha256-" + b64encode(hashlib.sha256(text.encode()).digest()).decode()
