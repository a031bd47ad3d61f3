"""What only the command line asks for. None of it is public."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

from voyagesim.formats.atomic import check_writable, write_atomically
from voyagesim.formats.data.builtin import template
from voyagesim.formats.data.words import ENGLISH, words_in
from voyagesim.formats.faults import some, warn
from voyagesim.formats.scenario import read
from voyagesim.formats.shell import command_line
from voyagesim.model.errors import InputError
from voyagesim.model.network import one_service
from voyagesim.model.scenario import Scenario


def parse_settings(assignments: Iterable[str] | None) -> dict[str, object]:
    """Read texts such as `vessel.tiers=4`."""
    return dict(map(read.parse_override, assignments or ()))


def parse_sweep(assignment: str) -> tuple[str, list[object]]:
    """Read a text such as `vessel.tiers=3,4`."""
    key, _ = read.parse_override(assignment)
    listed = assignment.partition("=")[2]
    _, values = read.parse_override(f"{key}=[{listed}]")
    if not isinstance(values, list):  # words with no quotes
        values = [read.parse_override(f"{key}={word}")[1] for word in listed.split(",")]
    return key, values


def parse_years(text: str | None) -> Literal["all"] | list[int]:
    """Read `all`, or a text such as `2006,2010-2012`."""
    if text is not None and text.strip().lower() == "all":
        return "all"
    years: list[int] = []
    for word in () if text is None else re.split("[,，]", text):
        found = re.fullmatch(r"\s*(\d{4})(?:\s*[-–]\s*(\d{4}))?\s*", word)
        if not (found and (span := range(int(found[1]), int(found[2] or found[1]) + 1))):
            raise InputError(f"--years: {text!r} cannot be used; give all, or say 2006,2010-2012")
        years += span
    return years


def check_outputs(source: str, changes: dict[str, object], *outputs: Path | None) -> None:
    """Refuse an output that cannot be written, or would replace one of the scenario's files."""
    replaces = any(path and os.path.isfile(path) for path in outputs)  # noqa: PTH113 (no raise)
    check_writable(*outputs, inputs=read.scenario_inputs(source, changes) if replaces else ())


def check_record_is_kept(record: Path | None, *outputs: Path | None) -> None:
    """Refuse an output that cannot be written, or would replace the record."""
    check_writable(*outputs, inputs=[record])


def check_lang(lang: str, html: Path | None) -> None:
    """Refuse an unknown language, and warn if there is no page to translate."""
    if words_in(lang) is not ENGLISH and not html:
        warn("--lang: only the page is translated; add --html")


def cargo_summary(path: Path, options: dict[str, object]) -> dict[str, Any]:
    """Read a load list or a bay plan, and total what is in it."""
    from voyagesim.formats.cargo.read import read_cargo
    from voyagesim.formats.cargo.summary import summary

    return summary(read_cargo(path, read.read_options(options)))


def generate(name: str, out: Path | None, seed: int, mixing: str | None, **options: Any) -> str:
    """Make the TOML of a synthetic instance, and write it to `out` if that is given."""
    from voyagesim.studies import instances

    scenario = instances.generate(name, seed=seed, **options)
    toml = read.scenario_to_toml(scenario.with_planner(mixing=mixing or scenario.planner.mixing))
    toml = f"# Synthetic: made by voyagesim generate, seed {seed}\n{toml}"
    if out:
        write_atomically(out, toml)
    return toml


def save_template(path: Path) -> None:
    if path.exists():
        raise InputError(f"{path}: already exists; choose another name")
    write_atomically(path, template())


def save_published_model(scenario: Scenario, path: Path, relaxed: bool) -> None:
    from voyagesim.desk.master import published_model

    write_atomically(
        path, published_model(one_service(scenario, "plan"), path.suffix, relaxed=relaxed)
    )


def name_files(files: Iterable[Path]) -> str:
    """Name the first few files, and count the rest."""
    return some([str(file) for file in files])


def how_to_sail(path: Path, *flags: str) -> str:
    """Say that a scenario was written, and give the command that sails it."""
    return f"Wrote {path}. Sail it with: {command_line(['voyagesim', 'run', str(path), *flags])}"
