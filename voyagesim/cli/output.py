"""Print and save results as the flags ask."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from rich.console import Console

from voyagesim.model.results.record import Record
from voyagesim.report.console import new_console


def present(
    result: Any,
    show: Callable[[Console, Any], None],
    json: bool,
    html: Path | None = None,
    lang: str = "en",
) -> None:
    """Write a result's page if asked to. Then print the result, as JSON or with `show`."""
    if html:
        from voyagesim.api.pages import save_report

        save_report(result, html, lang=lang)
    if json:
        from voyagesim.api.outputs import json_of

        print(json_of(result))
    else:
        show(new_console(), result)


def deliver(record: Record, out: Path | None, events: Path | None, json: bool) -> None:
    """Write a voyage's record and events, and print its JSON, each if asked to."""
    from voyagesim.api import outputs

    if out:
        outputs.save_record(record, out)
    if events:
        outputs.save_events(record, events)
    if json:
        print(outputs.json_of(record))
