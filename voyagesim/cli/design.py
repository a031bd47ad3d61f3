"""voyagesim design"""

from collections.abc import Callable
from typing import Annotated, TypeVar

import typer

from voyagesim._process import cores
from voyagesim.cli import options
from voyagesim.cli.options import option
from voyagesim.model.errors import InputError

Number = TypeVar("Number", int, float)
Lists = list[str] | None


def design(
    source: options.ScenarioName,
    service: Annotated[str | None, option("NAME", "In a network, the one to vary.")] = None,
    ships: Annotated[Lists, option("LIST", "Fleet sizes, as in 2,3,4.")] = None,
    vessel: Annotated[
        Lists, option("LIST", "Presets or scenario files; NAME=9000 gives a ship's daily hire.")
    ] = None,
    speed: Annotated[Lists, option("LIST", "Speeds in km/h, as in 12,14,16.")] = None,
    interval: Annotated[Lists, option("LIST", "Days between sailings.")] = None,
    booking_level: Annotated[
        Lists, option("LIST", "Bookings as a multiple of the scenario's, as in 1,1.1,1.2.")
    ] = None,
    skip: Annotated[
        Lists, option("LIST", "Also try without each port; A+B leaves out both.")
    ] = None,
    days: Annotated[
        float | None, option("N", "The days that each run (a season) lasts (91).")
    ] = None,
    years: options.Years = None,
    punctuality: Annotated[
        float, option("X", "The share of calls that must be on time (0.8).")
    ] = 0.8,
    runs: Annotated[int | None, option("N", "Seasons for each option (4).")] = None,
    seed: options.Seed = 0,
    demand_cv: options.DemandCv = None,
    policy: options.Policy = None,
    aim: options.Aim = None,
    solver: options.Solver = None,
    effort: options.Effort = None,
    forecast: options.Forecast = None,
    assignments: options.Set = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    out: options.StudyOut = None,
    html: options.Html = None,
    lang: options.Lang = "en",
    json: options.Json = False,
) -> None:
    """Compare fleets, ships, speeds and intervals for one market."""
    from voyagesim.api import commands, studies
    from voyagesim.cli.output import present
    from voyagesim.report.console import new_console, progress_bar, text
    from voyagesim.report.design import show_design
    from voyagesim.report.design_words import faults

    commands.check_lang(lang, html)
    overrides = options.overrides(assignments, locals() | {"policy": None})
    commands.check_outputs(source, overrides, out, html)
    with progress_bar() as progress:
        result = studies.design(
            source,
            service=service,
            ships=_numbers("--ships", ships, int),
            vessels=dict(map(_with_hire, _words("--vessel", vessel))),
            speeds_kmh=_numbers("--speed", speed, float),
            intervals_days=_numbers("--interval", interval, float),
            booking_levels=_numbers("--booking-level", booking_level, float),
            skips=[[port.strip() for port in word.split("+")] for word in _words("--skip", skip)],
            days=days,
            years=commands.parse_years(years),
            least_punctuality=punctuality,
            runs=runs,
            seed=seed,
            policy=policy,
            overrides=overrides,
            workers=cores() if workers is None else workers,
            scheduler=scheduler,
            out=out,
            progress=progress,
        )
    present(result, show_design, json, html, lang)
    for fault in faults(result) if json else ():
        new_console(stderr=True).print(text(fault), soft_wrap=True)
    raise typer.Exit(1 if faults(result) else 0)


def _words(flag: str, lists: Lists) -> list[str]:
    """Split the values of a repeated flag at their commas, English or Chinese."""
    words = [word.strip() for text in lists or () for word in text.replace("，", ",").split(",")]
    if lists and not any(words):
        raise InputError(f"{flag}: is empty; give values between commas, or leave it out")
    return [word for word in words if word]


def _numbers(flag: str, lists: Lists, kind: Callable[[str], Number]) -> list[Number]:
    words = _words(flag, lists)
    try:
        return [kind(word) for word in words]
    except ValueError:
        wanted = "whole numbers, as in 2,3" if kind is int else "numbers, as in 7,10.5"
        raise InputError(f"{flag}: {','.join(words)!r} cannot be used; give {wanted}") from None


def _with_hire(word: str) -> tuple[str, float | None]:
    name, equals, hire = (part.strip() for part in word.partition("="))
    try:
        return name, float(hire) if equals else None
    except ValueError:
        raise InputError(f"--vessel: {word!r} has no price; write, say, {name}=9000") from None
