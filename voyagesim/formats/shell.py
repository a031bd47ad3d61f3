"""Commands for the user to copy, quoted for the shells of their system."""

import json
import re
import shlex
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

_PLAIN_ON_WINDOWS = re.compile(r"[\w=:./\\+-]+")


def command_line(words: Iterable[str]) -> str:
    return " ".join(map(_for_windows, words)) if _on_windows() else shlex.join(words)


def assignment(key: str, value: object) -> str:
    """Return the argument of `--set` that gives a scenario this value."""
    return f"{key}={_as_toml(value)}"


def _on_windows() -> bool:
    return sys.platform == "win32"


def _for_windows(word: str) -> str:
    """Quote a word in double quotes if needed, the only kind that cmd and PowerShell share."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # Backslashes are special only before a quote, and that includes the closing one.
    return '"' + re.sub(r'(\\*)("|\Z)', lambda m: m[1] * 2 + m[2] * 2, word) + '"'


def _as_toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{_string(k)}={_as_toml(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(_as_toml, value)) + "]"
    if isinstance(value, bool):
        return json.dumps(value)
    return _string(str(value)) if isinstance(value, str | Path) else str(value)


def _string(text: str) -> str:
    """Write a TOML string in quotes that the shell will not have to escape."""
    if _on_windows() and "'" not in text and text.isprintable():
        return f"'{text}'"
    return json.dumps(text, ensure_ascii=False)
