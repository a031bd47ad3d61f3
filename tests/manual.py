"""Follow a page of the manual as a reader would, and work out the figures that it states.

A figure is marked by a comment straight after it, as in `171<!--= out.boxes --> boxes`.
docs/testing.md has the rules.
"""

import json
import re
import shlex
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import voyagesim as package
from tests.cli.running import voyagesim

BLOCK = r'^```(?P<language>\w+)(?: title="(?P<title>[^\n]+?)")?\n(?P<block>.*?)^```'
NUMBER = r"[+-]?\d[\d,]*(?:\.\d+)?"
FIGURE = rf"(?P<number>{NUMBER}(?: ± {NUMBER})?)(?P<percent> ?%)?\**<!--=(?P<source>.*?)-->"
# A mark in a code span is only an example of one. Any other must follow a number.
STEP = re.compile(
    rf"{BLOCK}|{FIGURE}|(?P<span>`[^`\n]+`)|(?P<stray><!--=)", re.MULTILINE | re.DOTALL
)
MOST_RUNS = 2  # a study's size is the one thing changed


@dataclass(frozen=True)
class Figure:
    line: int
    span: tuple[int, int]
    stated: str
    found: str


class Fields(dict):
    """A JSON object whose keys read as attributes."""

    __getattr__ = dict.__getitem__


@dataclass
class Command:
    arguments: list[str]
    status: int
    is_long: bool = False

    @classmethod
    def written(cls, line):
        status = re.search(r"# exit status (\d)", line)
        words = shlex.split(line, comments=True)[1:]
        is_long = words[0] == "bench" or "# some minutes" in line
        return cls(words, int(status[1]) if status else 0, is_long)

    @cached_property
    def quick(self):
        """Itself, or a smaller study, or None if it is long or needs a cluster."""
        words = list(self.arguments)
        if self.is_long or "--scheduler" in words:
            return None
        if "--runs" not in words or int(words[words.index("--runs") + 1]) <= MOST_RUNS:
            return self
        words[words.index("--runs") + 1] = str(MOST_RUNS)
        return Command([*words, "--workers", "1"], self.status)

    def run(self, *more):
        ended = voyagesim(*self.arguments, *more)
        assert ended.status == self.status, (self.arguments, ended.err)
        return ended.out

    @cached_property
    def printed(self):
        return self.run()

    @cached_property
    def out(self):
        text = self.printed if "--json" in self.arguments else self.run("--json")
        return json.loads(text, object_hook=Fields)

    def said(self, pattern):
        found = re.search(pattern, self.printed)
        assert found, f"{pattern!r} is not in:\n{self.printed}"
        return float(found[1].replace(",", ""))


def follow(text, full_size=False):
    """Run a page's examples in this folder. Yields each marked figure that can be worked out."""
    names, last = {"__name__": "example", "voyagesim": package}, None
    for step in STEP.finditer(text):
        line = text.count("\n", 0, step.start()) + 1
        assert not step["stray"], f"line {line}: a mark must come straight after its number"
        if step["title"]:
            Path(step["title"]).write_text(step["block"], "utf-8")
        elif step["language"] == "python":
            exec(step["block"], names)
        elif step["language"] == "sh":
            last = _run_block(step["block"]) or last
        elif step["number"]:
            quoted = {n for n in ("out", "said") if re.search(rf"(?<![.\w]){n}\b", step["source"])}
            if full_size or not quoted or last.quick is last:
                value = eval(step["source"].strip(), names | {n: getattr(last, n) for n in quoted})
                found = _as_stated(step["number"], value, 100 if step["percent"] else 1)
                yield Figure(line, step.span("number"), step["number"], found)


def refreshed(text, figures):
    for figure in reversed(figures):
        text = text[: figure.span[0]] + figure.found + text[figure.span[1] :]
    return text


def _run_block(block):
    command = None
    for line in block.replace("\\\n", "").splitlines():
        if line.startswith("voyagesim ") and (command := Command.written(line)).quick:
            _ = command.quick.printed
    return command


def _as_stated(stated, value, scale):
    values = (value.mean, value.interval[1] - value.mean) if "±" in stated else (value,)
    pairs = zip(stated.split(" ± "), values, strict=True)
    return " ± ".join(_written_like(number, scale * each) for number, each in pairs)


def _written_like(stated, value):
    sign = "+" if stated[0] in "+-" and (stated[0] == "+" or value >= 0) else ""
    comma = "," if "," in stated or len(stated.lstrip("+-").partition(".")[0]) < 4 else ""
    return f"{value:{sign}z{comma}.{len(stated.partition('.')[2])}f}"
