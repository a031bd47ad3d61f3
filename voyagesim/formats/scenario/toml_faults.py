"""Turn TOML and validation errors into words that a planner can act on."""

import re
from collections.abc import Collection, Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from voyagesim.formats.faults import closest, quoted, suggest

Location = tuple[str | int, ...]

_EXPECTED = {
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number",
    "finite_number": "a finite number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "string_type": "text in quotes",
    "tuple_type": "a list in [brackets], or tables under [[double brackets]]",
    "model_type": "a table, under a heading in [single brackets]",
    "dict_type": "a table",
    "greater_than": "more than {gt}",
    "greater_than_equal": "at least {ge}",
    "less_than": "less than {lt}",
    "less_than_equal": "at most {le}",
    "literal_error": "{expected}",
    "string_too_short": "a name that is not empty",
    "string_too_long": "at most {max_length} characters",
}
_SYNTAX_REMEDIES = (
    (r"[“”‘’＂]", 'use straight quotes (")'),
    (r"[＝，［］\xa0\u3000]", "use plain spaces and half-width = , [ ]"),
    (r'"[^"]*\\', "write a Windows path in single quotes, or with /"),
    (r"=\s*-?\d+,\d", "write numbers with a decimal point and no commas"),
    (r"=\s*(True|False|TRUE|FALSE)", "write true and false in lower case"),
    (r"=\s*[^\W\d]", "put text in quotes"),
)


def syntax_fault(error: Exception, text: str) -> str:
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error), re.DOTALL)
    if not found:
        return f"not valid TOML ({str(error)[:100]}); check that the file is whole"
    line = text.split("\n")[int(found[2]) - 1].strip()
    remedy = next(
        (remedy for pattern, remedy in _SYNTAX_REMEDIES if re.search(pattern, line[:500])),
        "write each key once, as key = value",
    )
    return f"line {found[2]}: {quoted(line)} is not valid TOML ({found[1][:100]}); {remedy}"


def validation_faults(
    error: ValidationError,
    model: type[BaseModel],
    text: str = "",
    overridden: Collection[str] = (),
    under: Location = (),
) -> list[str]:
    """Write a line for each fault. `model` describes the table at `under` in the TOML `text`."""
    details = error.errors(include_url=False)
    lines = dict(_key_lines(text))
    # A misspelt key is also a missing one, and a list of faulty tables is also too short.
    explained = {item["loc"][:1] for item in details if len(item["loc"]) > 1} | {
        (*item["loc"][:-1], closest(str(item["loc"][-1]), _keys(model, item["loc"][:-1])))
        for item in details[:200]
        if item["type"] == "extra_forbidden"
    }
    faults = []
    for item in details:
        if item["type"] in ("missing", "too_short") and item["loc"] in explained:
            continue
        place = _place((*under, *item["loc"]), lines, overridden)
        faults += [f"{place}: {cause}" if place else cause for cause in _cause(item, model)]
    return faults


def _cause(item: ErrorDetails, model: type[BaseModel]) -> list[str]:
    kind, value, context = item["type"], item["input"], item.get("ctx", {})
    if kind == "extra_forbidden":
        return [f"unknown key; {suggest(str(item['loc'][-1]), _keys(model, item['loc'][:-1]))}"]
    if kind == "missing":
        return ["is missing; add it"]
    if kind == "value_error":
        return str(context["error"]).split("\n")
    if kind == "too_short":
        return [f"has {context['actual_length']} entries; give at least {context['min_length']}"]
    if kind == "too_long":
        return [f"has too many entries; give at most {context['max_length']}"]
    if kind not in _EXPECTED:
        return [f"{quoted(value)} cannot be used; {item['msg'].lower()}"]
    figures = {k: f"{v:.12g}" if isinstance(v, float) else v for k, v in context.items()}
    expected = "a finite number" if value != value else _EXPECTED[kind].format(**figures)
    if isinstance(value, str) and re.fullmatch(r"-?[\d.]+", value) and "string" not in kind:
        expected += ", without quotes"
    return [f"{quoted(value)} cannot be used; give {expected}"]


def _keys(model: type[BaseModel], location: Location) -> list[str]:
    """Return the keys that the table at `location` may have."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    if not location:
        return list(fields)
    if location[0] not in fields:  # a position in a list
        return _keys(model, location[1:])
    inner = next(_models_in(fields[str(location[0])].annotation), model)
    return _keys(inner, location[1:])


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    for argument in get_args(annotation):
        yield from _models_in(argument)
    if not get_args(annotation) and hasattr(annotation, "model_fields"):
        yield annotation


def _place(location: Location, lines: dict[Location, int], overridden: Collection[str]) -> str:
    """Name where a fault is, such as "line 31, [[cargo]] 3, count"."""
    location = tuple(part for part in location if part != "[key]")
    dotted = ".".join(str(part + 1 if isinstance(part, int) else part) for part in location)
    if location and any(f"{key}.".startswith(f"{dotted}.") for key in overridden):
        return f"override {dotted}"
    if len(location) > 1 and isinstance(location[-1], int) and location[:-1] in lines:
        location = location[:-1]  # one value of a list that is written on a line
    prefixes = (location[:end] for end in range(len(location), 0, -1))
    parts = [f"line {lines[prefix]}" for prefix in prefixes if prefix in lines][:1]
    names = [part for part in location if isinstance(part, str)]
    key = [names.pop()] if location and isinstance(location[-1], str) else []
    numbers = [part + 1 for part in location if isinstance(part, int)]
    if names:
        table = ".".join(names)
        if names[0] == "services" and names[1:] and numbers:
            parts.append(f"[[services]] {numbers.pop(0)}")
            table = ".".join(names[1:])
        parts.append(f"[[{table}]] {numbers[-1]}" if numbers else f"[{table}]")
    return ", ".join(parts + key)


def _key_lines(text: str) -> Iterator[tuple[Location, int]]:
    """Yield the line number of each heading and key, which tomllib does not keep."""
    table: Location = ()
    seen: dict[Location, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if heading := re.match(r"\s*(\[\[?)\s*([A-Za-z_][\w.-]*)\s*\]", line):
            table = tuple(heading[2].split("."))
            if heading[1] == "[[":
                seen[table] = seen.get(table, -1) + 1
                table = (*table, seen[table])
            yield table, number
        elif key := re.match(r"\s*([\w.-]+)\s*=", line):
            yield (*table, *key[1].split(".")), number
