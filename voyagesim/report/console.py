"""The terminal, and the style that all tables share."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def new_console(stderr: bool = False, **options: Any) -> Console:
    """Make a console with markup off, so that a port named `[red]` prints as it is."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, **options)


def text(value: object, style: str = "") -> Text:
    """Make rich text of a value, replacing the characters that would steer a terminal."""
    return Text(_CONTROL.sub("\ufffd", str(value)), style)


def new_table(title: str, *headers: str) -> Table:
    """Make a table whose columns align right, or left if the header starts with `<`."""
    table = Table(
        title=text(title, "bold") if title else None,
        title_justify="left",
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
        padding=(0, 1, 0, 0),
    )
    for header in headers:
        left = header.startswith("<")
        name = text(header.removeprefix("<"))
        table.add_column(name, justify="left" if left else "right", no_wrap=not left)
    return table


def add_row(table: Table, *cells: object) -> None:
    table.add_row(*(cell if isinstance(cell, Text) else text(cell) for cell in cells))


def show(console: Console, *parts: object) -> None:
    """Print each part after a blank line. A table with no rows is left out."""
    for part in parts:
        if not isinstance(part, Table) or part.rows:
            console.print()
            console.print(part)


def show_answer(console: Console, sentences: Sequence[str]) -> None:
    """Print the sentences that open a result, as one paragraph."""
    show(console, text(" ".join(sentences)))


def show_lines(
    console: Console, title: Text, lines: Sequence[str], most: int = 12, hint: str = ""
) -> None:
    """Print a title, the first `most` lines, and how many more there are."""
    show(console, title)
    for line in lines[:most]:
        console.print(Padding.indent(text(line), 2))
    if len(lines) > most:
        console.print(f"  and {len(lines) - most:,} more{hint}")


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int, str], None]]:
    """Show a bar, if on a terminal. Yield a callback of work done, work in all and a label."""
    console = new_console(stderr=True)
    if not console.is_terminal:
        yield lambda done, total, label: None
        return
    from rich import progress

    columns = (
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
    )
    with progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda done, total, label: bar.update(
            task, completed=done, total=total, description=text(label[:30]).plain
        )
