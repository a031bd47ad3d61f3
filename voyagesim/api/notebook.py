"""Draw results in a notebook: as their page, or as the terminal shows them."""

import io
from collections.abc import Callable
from html import escape
from typing import Any

from rich.console import Console

from voyagesim.api.pages import Reported, page_of
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.report.console import new_console
from voyagesim.report.scenario import show_scenario
from voyagesim.report.voyage import show_voyage

MOST_CALLS_DRAWN = 100  # a longer voyage's page would add megabytes to the notebook

_FRAME_STYLE = "width:100%;height:640px;border:1px solid #dfe4ea;background:#fff"
_TEXT = '<pre style="line-height:1.2;color:#000;background:#fff;padding:8px">{code}</pre>'


def html_of(result: object) -> str:
    if isinstance(result, Scenario):
        return _as_in_a_terminal(show_scenario, result)
    if isinstance(result, Record) and len(result.calls) > MOST_CALLS_DRAWN:
        return _as_in_a_terminal(show_voyage, result)
    assert isinstance(result, Reported)
    return _framed(page_of(result).html, repr(result))


def _framed(page: str, caption: str) -> str:
    """Put a page in an iframe, so that its style and script stay apart from the notebook's.

    The caption remains where frames are removed, as in a notebook that is not trusted.
    """
    # Without a base of its own, a link within the page would lead to the notebook's address.
    page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
    return (
        f"<p><code>{escape(caption)}</code></p>"
        f'<iframe title="{escape(caption)}" sandbox="allow-scripts" style="{_FRAME_STYLE}" '
        f'srcdoc="{escape(page)}"></iframe>'
    )


def _as_in_a_terminal(show: Callable[[Console, Any], None], result: object) -> str:
    console = new_console(file=io.StringIO(), width=100, record=True, force_jupyter=False)
    show(console, result)
    return console.export_html(inline_styles=True, code_format=_TEXT)
