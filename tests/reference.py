"""Write the reference's tables of scenario keys and command-line flags from the code.

A page asks for one with `<!-- keys model.route.Call -->` or `<!-- flags run -->`, and it stands
between that line and `<!-- end -->`. A key's meaning is the docstring under its field. It is read
from the source, so that a command does not pay for it when it starts.
"""

import ast
import inspect
import json
import re
from functools import cache
from itertools import pairwise
from pkgutil import resolve_name
from typing import Annotated, Literal, get_args

import typer
from pydantic import Field

from voyagesim.cli import app
from voyagesim.formats.cargo.lines import ReadOptions
from voyagesim.formats.data.builtin import vessel_names
from voyagesim.formats.scenario.files import Files
from voyagesim.formats.ship.sheet import Source as ShipSheet
from voyagesim.formats.water.bulletins import BulletinSource
from voyagesim.formats.water.gauges import GaugeSource
from voyagesim.formats.water.sheet import Source as WaterSheet
from voyagesim.model.cargo.box import BoxKind
from voyagesim.model.river.features import River
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.vessel import Vessel
from voyagesim.model.table import Table

MARKED = re.compile(r"^(<!-- (keys|flags) (\S+) -->\n).*?^(<!-- end -->)", re.MULTILINE | re.DOTALL)
COMMANDS = typer.main.get_command(app).commands


class ScenarioAsRead(Table):
    files: Files | None = None
    """Spreadsheets and BAPLIE files that hold the cargo."""
    booking_level: Annotated[float, Field(ge=0, le=10)] = 1
    """Multiplies the `count` and `actual` of every cargo line that is not pinned."""


class VesselAsRead(Table):
    preset: Literal[*vessel_names()] | None = None
    """A built-in ship. The keys beside it replace its own. Through `--set` or a sweep, it replaces
    the whole ship except `slowest_kmh`."""


class RiverAsRead(Table):
    preset: Literal["yangtze"] | None = None
    """The built-in river. It also applies if a call has no `km`."""


# The reader expands these keys before a model sees them.
EXPANDED = {Scenario: ScenarioAsRead, Vessel: VesselAsRead, River: RiverAsRead}
# And it puts the contents of a sheet in place of one of these.
SHEETS = ShipSheet, GaugeSource, BulletinSource
# These have a table of their own, which those of their subclasses do not repeat.
_BASES = Scenario, BoxKind, ReadOptions, WaterSheet
# A JSON schema does not show what a validator accepts, so these go by the validator's name.
_ACCEPTED = {
    "_twelve": "number, or 12 from January",
    "_as_list": "whole number, or a list",
    "_from_code": "slot",
    "_as_table": "file, or table",
    "_series": "table",
}
_NOUNS = {
    "integer": "whole number",
    "boolean": "true or false",
    "string": "text",
    "object": "table",
    "date-time": "date and time",
}
_NO_LIMIT = 1e6  # such a bound only keeps out nonsense
_MOST_CHOICES = 6


def regenerated(page):
    def filled(found):
        opening, kind, name, closing = found.groups()
        table = keys_table(model_named(name)) if kind == "keys" else flags_table(name)
        return f"{opening}\n{table}\n\n{closing}"

    return MARKED.sub(filled, page)


def model_named(name):
    return resolve_name(f"voyagesim.{name}")


def models_under(kind):
    """The tables that a table or an annotation holds at any depth, and their shared bases."""
    if not (inspect.isclass(kind) and issubclass(kind, Table)):
        return {model for part in get_args(kind) for model in models_under(part)}
    held = (model.model_fields[name].annotation for model, name in keys_of(kind))
    bases = (base for base in _BASES if issubclass(kind, base))
    return {kind, *bases}.union(*map(models_under, held))


def keys_of(model):
    """The model and field name of each key in a model's table."""
    bases = [base for base in _BASES if base in model.__mro__[1:]]
    keys = [(model, n) for n in model.model_fields if not any(n in b.model_fields for b in bases)]
    return keys + (keys_of(EXPANDED[model]) if model in EXPANDED else [])


def meaning(model, name):
    owner = next(each for each in model.__mro__ if name in inspect.get_annotations(each))
    return _docstrings(owner).get(name, "")


def keys_table(model):
    return _table(("Key", "Value", "Default", "Meaning"), [_key(*key) for key in keys_of(model)])


def flags_table(name):
    command = COMMANDS[name]
    suites = getattr(command, "commands", {}).items()
    parts = [_command(name, command), *(_command(f"{name} {n}", suite) for n, suite in suites)]
    return "\n\n".join(parts)


@cache
def _docstrings(model):
    body = ast.parse(inspect.getsource(model)).body[0].body
    return {
        field.target.id: " ".join(after.value.value.split())
        for field, after in pairwise(body)
        if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr)
    }


@cache
def _properties(model):
    return model.model_json_schema(by_alias=False)["properties"]


def _key(model, name):
    field, schema = model.model_fields[name], _properties(model)[name]
    written = repr((field.annotation, field.metadata))
    accepted = (words for validator, words in _ACCEPTED.items() if validator in written)
    value = next(accepted, None) or _value(schema)
    default = "required" if field.is_required() else _default(schema.get("default"))
    return f"`{field.alias or name}`", value, default, meaning(model, name)


def _default(value):
    if value in (None, "", []):
        return ""
    if isinstance(value, float):
        return f"`{value:g}`"
    return f"`{json.dumps(value) if isinstance(value, bool | list) else value}`"


def _value(schema):
    if "anyOf" in schema:
        return " or ".join(_value(each) for each in schema["anyOf"] if each.get("type") != "null")
    choices = schema.get("enum", [schema["const"]] if "const" in schema else [])
    if 0 < len(choices) <= _MOST_CHOICES:
        return ", ".join(f"`{choice}`" for choice in choices)
    if schema.get("type") == "array":
        return _list(schema)
    kind = schema.get("format") or schema.get("type", "object")
    noun = "even number" if schema.get("multipleOf") == 2 else _NOUNS.get(kind, kind)
    return ", ".join(filter(None, (noun, _range(schema))))


def _list(schema):
    noun, comma, limits = _value(schema.get("items") or schema["prefixItems"][0]).partition(", ")
    plural = re.sub(r"^(list|.*?(?:number|table|text))", r"\1s", noun)
    least, most = schema.get("minItems"), schema.get("maxItems")
    count = f"{least:,} to {most:,} " if least and most else f"up to {most:,} " if most else ""
    return f"list of {f'{most} ' if most and least == most else count}{plural}{comma}{limits}"


def _range(schema):
    if "maxLength" in schema:
        return f"up to {schema['maxLength']:,} characters" if schema["maxLength"] < 200 else ""
    words = {
        "minimum": "at least",
        "exclusiveMinimum": "above",
        "maximum": "at most",
        "exclusiveMaximum": "below",
    }
    bounds = {w: f"{schema[k]:,g}" for k, w in words.items() if abs(schema.get(k, 1e9)) < _NO_LIMIT}
    if "above" in bounds:
        bounds.pop("at least", None)
    if [*bounds] == ["at least", "at most"]:
        return " to ".join(bounds.values())
    return " and ".join(f"{word} {bound}" for word, bound in bounds.items())


def _command(name, command):
    shown = [each for each in command.params if not each.hidden]
    arguments = [_written(each) for each in shown if each.param_type_name == "argument"]
    rows = [(f"`{_written(each)}`", _help(each)) for each in shown]
    opening = f"**`{' '.join(['voyagesim', name, *arguments])}`**: {' '.join(command.help.split())}"
    return f"{opening}\n\n{_table(('Argument or flag', 'Meaning'), rows)}" if rows else opening


def _written(parameter):
    if parameter.param_type_name == "argument":
        name = parameter.metavar or parameter.name.upper()
        return name if parameter.required or name.startswith("[") else f"[{name}]"
    return " ".join(filter(None, (*parameter.opts, *parameter.secondary_opts, parameter.metavar)))


def _help(parameter):
    default = parameter.default is not False and _default(parameter.default)
    is_said = default and f"({default.strip('`')})" in parameter.help
    notes = (
        parameter.help,
        default and not is_said and f"Default: {default}.",
        parameter.multiple and "Repeat" not in parameter.help and "May be repeated.",
        parameter.required and parameter.param_type_name == "option" and "Required.",
    )
    return " ".join(filter(None, notes))


def _table(header, rows):
    cells = ([cell.replace("|", r"\|") for cell in row] for row in (header, *rows))
    first, *others = (f"| {' | '.join(row)} |" for row in cells)
    return "\n".join([first, "|---" * len(header) + "|", *others])
