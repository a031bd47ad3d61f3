"""Put labels, places and stored sentences into a language. The English text is the key."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from string import Formatter

from voyagesim.formats.data.builtin import chinese_name
from voyagesim.formats.faults import quoted
from voyagesim.model.errors import InputError

LANGUAGES = "en", "zh"
_LONGEST_SENTENCE = 400  # the product's own are shorter, and matching a long one is slow
# What a hole of this name may hold. Any other holds any text.
_HOLES = {"n": r"[-+−]?[\d.,]+(?:e[-+]?\d+)?", "slot": r"-?\d+", "imdg": r"[\d.A-S (),]+"}


class Words:
    """Translates into one language. Text that the catalogue lacks stays as it is."""

    def __init__(self, lang: str, catalogue: Mapping[str, Mapping[str, str]]) -> None:
        self.lang = lang
        tables = dict(catalogue)
        self._places = tables.pop("places", {})
        self._sentences = tables.pop("sentences", {})
        self._labels = {key: text for table in tables.values() for key, text in table.items()}
        by_wording = sorted(self._sentences, key=lambda key: -len(re.sub(r"{\w+}", "", key)))
        self._patterns = [(_pattern(key), self._sentences[key]) for key in by_wording]

    def __call__(self, label: str, /, **holes: object) -> str:
        """Translate a label and fill its holes: `say("Bay {bay:02}", bay=2)`."""
        text = self._labels.get(label, label)
        return text.format(**holes) if holes else text

    def place(self, name: str) -> str:
        """Translate the name of a port, reach, bridge or lock of the built-in river."""
        return self._places.get(name) or (self.lang == "zh" and chinese_name(name)) or name

    def sentence(self, text: str) -> str:
        """Translate text that a record stores in English, such as a violation."""
        for pattern, translated in self._patterns if len(text) <= _LONGEST_SENTENCE else ():
            if found := pattern.fullmatch(text):
                holes = found.groupdict().items()
                return translated.format(**{name: self._hole(name, held) for name, held in holes})
        return text

    def _hole(self, name: str, held: str) -> str:
        if name.startswith("place"):
            return self.place(held)
        return self.sentence(held) if name.startswith("words") else held


ENGLISH = Words("en", {})


@cache
def words_in(lang: str) -> Words:
    """Return the translator for a language. `zh`, `ZH` and `zh-CN` are the same."""
    code = re.split("[-_]", lang.strip().lower())[0]
    if code not in LANGUAGES:
        raise InputError(f"--lang {quoted(lang)}: is unknown; give {' or '.join(LANGUAGES)}")
    return ENGLISH if code == "en" else Words(code, catalogue_of(code))


def catalogue_of(lang: str) -> dict[str, dict[str, str]]:
    return tomllib.loads((files(__package__) / f"{lang}.toml").read_text("utf-8"))


def _pattern(sentence: str) -> re.Pattern[str]:
    parts = (
        re.escape(text) + (f"(?P<{name}>{_HOLES.get(name.rstrip('123'), '.+?')})" if name else "")
        for text, name, _, _ in Formatter().parse(sentence)
    )
    return re.compile("".join(parts), re.DOTALL)
