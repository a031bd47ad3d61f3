"""A scenario: one ship design, its route, its cargo and how it is planned."""

from functools import cached_property
from typing import Annotated, Literal

from pydantic import Field

from voyagesim.model.cargo import Booking, OnBoard
from voyagesim.model.route import Call
from voyagesim.model.settings import MAX_CALLS, PlannerSettings
from voyagesim.model.table import Table
from voyagesim.model.vessel import Vessel


class Scenario(Table):
    """Self-contained: presets, the river and cargo files are already read into it."""

    format: Literal[1] = 1
    name: str = ""
    vessel: Vessel
    planner: PlannerSettings = PlannerSettings()
    calls: Annotated[tuple[Call, ...], Field(min_length=2, max_length=MAX_CALLS)]
    cargo: tuple[Booking, ...] = ()
    on_board: tuple[OnBoard, ...] = ()

    @cached_property
    def arcs(self) -> tuple[tuple[int, int], ...]:
        """The origin and destination call of each cargo line."""
        index = {call.port: number for number, call in enumerate(self.calls)}
        return tuple((index[line.origin], index[line.destination]) for line in self.cargo)
