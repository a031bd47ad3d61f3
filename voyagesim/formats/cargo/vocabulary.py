"""The words of cargo lists, from `data/cargo_words.toml`."""

import re
import tomllib
from importlib.resources import files
from typing import Any

_WORDS = tomllib.loads(
    files("voyagesim.formats.data").joinpath("cargo_words.toml").read_text("utf-8")
)
SIMPLIFIED = str.maketrans(_WORDS["characters"]["written"], _WORDS["characters"]["read_as"])


def words(table: str) -> dict[Any, list[str]]:
    """Return each key of a table with its words, in order."""
    return {key: text.split() for key, text in _WORDS[table].items()}


def keys_by_word(table: str) -> dict[str, Any]:
    return {word: key for key, found in words(table).items() for word in found}


def hints(place: str) -> dict[str, re.Pattern[str]]:
    """Return, for each matter of safety, the pattern that finds it in a "header" or a "value"."""
    return {topic: re.compile(said[place], re.VERBOSE) for topic, said in _WORDS["hints"].items()}
