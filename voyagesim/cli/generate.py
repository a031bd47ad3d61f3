"""voyagesim generate"""

from pathlib import Path
from typing import Annotated

import typer

from voyagesim.cli import options
from voyagesim.cli.options import option


def generate(
    name: Annotated[
        str,
        typer.Argument(metavar="NAME", help="Ship, ports, size ratio and weight mix: S2P4R1W2."),
    ],
    seed: Annotated[int, option("N", "The same seed gives the same cargo.", min=0)] = 0,
    load: Annotated[float, option("X", "Share of the TEU booked (0.8).")] = 0.8,
    ports: Annotated[int | None, option("N", "In place of the name's.")] = None,
    noise: Annotated[
        float, option("X", "How much the actual cargo differs from the bookings.")
    ] = 0.0,
    weight_spread: Annotated[
        float, option("X", "Give each box its own weight, within this share.")
    ] = 0.0,
    mixing: options.Mixing = None,
    bays: Annotated[int | None, option("N", "In place of the ship's.")] = None,
    rows: Annotated[int | None, option("N", "In place of the ship's.")] = None,
    tiers: Annotated[int | None, option("N", "In place of the ship's.")] = None,
    out: Annotated[Path | None, option("FILE", "Write here rather than print.")] = None,
) -> None:
    """Make a synthetic scenario with one of the paper's names."""
    from voyagesim.api import commands

    grid = {"bays": bays, "rows": rows, "tiers": tiers}
    vessel = {key: value for key, value in grid.items() if value is not None}
    demand = {"load": load, "ports": ports, "noise": noise, "weight_spread": weight_spread}
    toml = commands.generate(name, out, seed, mixing, vessel=vessel, **demand)
    if not out:
        print(toml, end="")
