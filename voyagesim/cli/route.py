"""voyagesim route"""

from typing import Annotated

from voyagesim.cli import options
from voyagesim.cli.options import option


def route(
    scenario: options.ScenarioName,
    month: Annotated[int | None, option("1-12", "Use the water of this month.")] = None,
    forecast: options.Forecast = None,
    set_: options.Set = None,
    html: options.Html = None,
    lang: options.Lang = "en",
    json: options.Json = False,
) -> None:
    """Find the best steady week: which boxes go, and by which ships."""
    from voyagesim.api import commands, routes
    from voyagesim.cli.output import present
    from voyagesim.report.network.routing import show_routing

    commands.check_lang(lang, html)
    changes = options.overrides(set_, locals())
    commands.check_outputs(scenario, changes, html)
    routing = routes.route(scenario, month=month, overrides=changes)
    present(routing, show_routing, json, html, lang)
