"""In the terminal: how today's rules change a record from an older release."""

from collections.abc import Sequence

from rich.console import Console

from voyagesim._version import __version__
from voyagesim.report.console import show_lines, text


def show_corrections(console: Console, version: str, corrections: Sequence[str]) -> None:
    if not corrections:
        return
    cause = (
        f"Release {version} sailed this voyage, and release {__version__} corrects some of its "
        "rules. That is the cause of these changes:"
    )
    show_lines(console, text(cause, "yellow"), corrections)
