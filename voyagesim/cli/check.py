"""voyagesim check"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError


def _tank_and_tonnes(stated: str) -> tuple[str, float]:
    name, _, tonnes = stated.rpartition("=")
    try:
        return name.strip(), float(tonnes)
    except ValueError:
        raise InputError(
            f"--ballast {stated!r}: is not TANK=T; write, say, 'aft peak=120'"
        ) from None


def check(
    source: options.ScenarioName,
    stow: Annotated[Path | None, option("FILE", "A BAPLIE, or a list with slots.")] = None,
    leaving: Annotated[
        str | None, option("PORT", "The port of departure, if the file has none.")
    ] = None,
    ballast: Annotated[
        list[str] | None, option("TANK=T", "The tonnes in a tank. Repeat it for each.")
    ] = None,
    mixing: options.Mixing = None,
    assignments: options.Set = None,
    html: options.Html = None,
    lang: options.Lang = "en",
    json: options.Json = False,
) -> None:
    """Check a stow against the ship's and the river's limits."""
    from voyagesim.api import commands, scenarios
    from voyagesim.cli.output import present
    from voyagesim.report.stow_check import show_check

    overrides = options.overrides(assignments, locals())
    commands.check_lang(lang, html)
    commands.check_outputs(source, overrides, html)
    commands.check_record_is_kept(stow, html)
    tonnes = dict(map(_tank_and_tonnes, ballast or ()))
    found = scenarios.check(source, stow, leaving=leaving, ballast=tonnes, overrides=overrides)
    present(found, show_check, json, html, lang)
    raise typer.Exit(1 if found.violations else 0)
