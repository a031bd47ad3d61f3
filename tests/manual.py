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
FIGURE = r"(?P<number>[+-]?\d[\d,]*(?:\.\d+)?)(?P<percent> ?%)?\**<!--=(?P<source>.*?)-->"
# A mark in a code span is only an example of one. Any other must follow a number.
STEP = re.compile(
    rf"{BLOCK}|{FIGURE}|(?P<span>`[^`\n]+`)|(?P<stray><!--=)", re.MULTILINE | re.DOTALL
)
MOST_RUNS = 4  # a study's size is the one thing changed


@dataclass(frozen=True)
class Figure:
    line: int
    span: tuple[int, int]
    stated: str
    found: str


class Fields(dict):
    """A JSON object whose keys read as attributes."""

    __getattr__ = dict.__getitem__


class Command:
    def __init__(self, line, full_size):
        self.arguments = shlex.split(line, comments=True)[1:]
        status = re.search(r"# exit status (\d)", line)
        self.status = int(status[1]) if status else 0
        self.is_bench = self.arguments[0] == "bench"
        self.needs_cluster = "--scheduler" in self.arguments
        self.as_written = full_size or not self.is_bench
        if "--runs" in self.arguments and not (full_size or self.is_bench):
            at = self.arguments.index("--runs") + 1
            self.as_written = int(self.arguments[at]) <= MOST_RUNS
            self.arguments[at] = str(min(int(self.arguments[at]), MOST_RUNS))
            self.arguments += ["--workers", "1"]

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
            last = _run_block(step["block"], full_size) or last
        elif step["number"] and (value := _evaluate(step["source"], names, last)) is not None:
            found = _written_like(step["number"], value * 100 if step["percent"] else value)
            yield Figure(line, step.span("number"), step["number"], found)


def refreshed(text, figures):
    for figure in reversed(figures):
        text = text[: figure.span[0]] + figure.found + text[figure.span[1] :]
    return text


def _run_block(block, full_size):
    command = None
    for line in block.replace("\\\n", "").splitlines():
        if line.startswith("voyagesim "):
            command = Command(line, full_size)
            if not (command.is_bench or command.needs_cluster):  # a bench runs only if quoted
                _ = command.printed
    return command


def _evaluate(source, names, command):
    """None for a figure of a command that was cut short."""
    quoted = {name for name in ("out", "said") if re.search(rf"(?<![.\w]){name}\b", source)}
    if quoted and not command.as_written:
        return None
    value = eval(source.strip(), names | {name: getattr(command, name) for name in quoted})
    assert value is not None, f"{source} has no value"
    return value


def _written_like(stated, value):
    sign = "+" if stated[0] in "+-" and (stated[0] == "+" or value >= 0) else ""
    comma = "," if "," in stated or len(stated.lstrip("+-").partition(".")[0]) < 4 else ""
    return f"{value:{sign}z{comma}.{len(stated.partition('.')[2])}f}"
