"""What today's rules make of a record from an older release."""

from collections.abc import Sequence

from rich.console import Console
from rich.padding import Padding

from voyagesim._version import __version__
from voyagesim.report.console import text

_MOST_LINES = 12


def show_corrections(console: Console, version: str, corrections: Sequence[str]) -> None:
    if not corrections:
        return
    cause = (
        f"Release {version} sailed this voyage, and release {__version__} corrects some of its "
        "rules. That is the cause of these changes:"
    )
    console.print()
    console.print(text(cause, "yellow"))
    for line in corrections[:_MOST_LINES]:
        console.print(Padding.indent(text(line), 2))
    if len(corrections) > _MOST_LINES:
        console.print(f"  and {len(corrections) - _MOST_LINES:,} more")
