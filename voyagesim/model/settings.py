"""The `[planner]` table."""

from collections.abc import Mapping
from numbers import Integral
from typing import Annotated, Literal

from pydantic import Field, ValidationError, field_validator

from voyagesim.model.errors import InputError
from voyagesim.model.table import Table

MAX_CALLS = 60  # in one pass along the route

Mixing = Literal["never", "ordered", "restow"]
Aim = Literal["seaworthy", "occupancy"]
Solver = Literal["mip", "search", "paper"]
Effort = Literal["low", "normal", "high"]
Preference = Literal["money", "waiting"]
PolicyName = Literal["rolling", "static", "greedy", "hindsight"]


class PlannerSettings(Table):
    """How each call is planned. A setting left as None takes the command's default."""

    mixing: Mixing = "restow"
    aim: Aim | None = None  # by default, seaworthy if the ship has a hull
    policy: PolicyName = "rolling"
    prefer: Preference = "money"  # what goes first, where there is freight
    solver: Solver | None = None
    effort: Effort | None = None
    granularity: Annotated[int, Field(ge=1, strict=True)] | None = None  # units a bay
    blocks: bool = True  # give units to ports before slots to boxes
    horizon_calls: Annotated[int, Field(ge=0, le=MAX_CALLS, strict=True)] | None = None

    def changed(self, settings: Mapping[str, object]) -> "PlannerSettings":
        numpy_ints = {
            key: int(value)
            for key, value in settings.items()
            if isinstance(value, Integral) and not isinstance(value, bool)
        }
        try:
            return self.model_validate(self.model_dump() | dict(settings) | numpy_ints)
        except ValidationError as error:
            fault = error.errors()[0]
            raise InputError(f"{fault['loc'][0]}: {fault['msg'].lower()}") from None

    @field_validator("mixing", "aim", "policy", "prefer", "solver", "effort", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        return value.strip().lower() if isinstance(value, str) else value
