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
    """Whether boxes for different ports may share a stack. `never`: no. `ordered`: only if no box
    stands on one that is discharged earlier. `restow`: yes, even if that costs a restow."""
    aim: Aim | None = None
    """What the planner seeks after cargo and restows. `seaworthy` is good practice, and is the
    default for a ship with a hull. `occupancy` is the fewest units in use, and is the default
    otherwise."""
    policy: PolicyName = "rolling"
    """`rolling` re-plans at every call, and has nothing to do with rolled cargo. `static` keeps to
    the first plan. `greedy` uses no forecast. `hindsight` knows all cargo in advance."""
    prefer: Preference = "money"
    """Which boxes go first if the cargo has freight: those that earn most, or those that have
    waited longest."""
    solver: Solver | None = None
    """The method that finds each plan. For a voyage, the default is `mip`."""
    effort: Effort | None = None
    """How much work goes into each plan. The default is `normal`, but `low` for several sailings or
    a stress test."""
    granularity: Annotated[int, Field(ge=1, strict=True)] | None = None
    """The units that each bay is cut into. By default a voyage takes the finest, and `plan` takes
    the best."""
    blocks: bool = True
    """Whether the planner gives units to ports before it gives slots to boxes."""
    horizon_calls: Annotated[int, Field(ge=0, le=MAX_CALLS, strict=True)] | None = None
    """How many later calls have their bookings planned. The default is all. On a rotation it is one
    more than half the loop, and with freight at least the longest ride."""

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
