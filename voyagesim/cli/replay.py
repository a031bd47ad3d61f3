"""voyagesim replay"""

from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError


def replay(
    path: options.RecordPath,
    call: Annotated[str | None, option("CALL", "Show one call, by its port or number.")] = None,
    replan: Annotated[
        bool, option(None, "Plan the same cargo again, with the settings below.", "--replan")
    ] = False,
    solver: options.Solver = None,
    mixing: options.Mixing = None,
    aim: options.Aim = None,
    effort: options.Effort = None,
    granularity: options.Granularity = None,
    policy: options.Policy = None,
    bays: options.Bays = False,
    plans: options.Plans = False,
    out: options.Out = None,
    events: options.Events = None,
    html: options.Html = None,
    lang: options.Lang = "en",
    json: options.Json = False,
) -> None:
    """Check a saved voyage, show one call, or plan its cargo again."""
    from voyagesim.api import commands, outputs, sources, voyages
    from voyagesim.cli.output import deliver
    from voyagesim.report import voyage
    from voyagesim.report.console import new_console, progress_bar
    from voyagesim.report.desk import show_changes, show_corrections

    commands.check_lang(lang, html)
    built_in, custom = sources.policy_of(policy)
    settings = options.overrides(None, locals() | {"policy": built_in})
    if (settings or custom) and not replan:
        raise InputError("a plain replay uses no planner; add --replan to try other settings")
    stored = sources.record_of(path)
    commands.check_record_is_kept(path, out, events, html)
    number = None if call is None else voyage.find_call(stored, call)
    checked = voyages.replay(stored)
    record = checked.record
    if replan:
        with progress_bar() as progress:
            record = voyages.replan(stored, settings, policy=custom, progress=progress)
    deliver(record, out, events, json)
    if html:
        outputs.save_voyage_page(record, html, lang, None if replan else checked)
    console = new_console(stderr=json)
    if not json and number is not None:
        voyage.show_call(console, record, number, plans)
    elif not json:
        voyage.show_voyage(console, record, bays, plans, checked.record if replan else None)
        show_changes(console, record)
    if replan and not json:
        voyage.show_comparison(console, checked.record, record, plans)
    show_corrections(console, stored.version, checked.corrections)
    if checked.differences or not (json or replan or checked.corrections):
        voyage.show_differences(console, checked.differences)
    elif not (json or replan):
        console.print("In all else, the replay matches the record.", style="green")
    raise typer.Exit(1 if checked.differences or record.kpis.violations else 0)
