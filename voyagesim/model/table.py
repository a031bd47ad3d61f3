"""What every table of a scenario has in common."""

from datetime import date, datetime, time
from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

Positive = Annotated[float, Field(gt=0, le=1e6, strict=True)]
NonNegative = Annotated[float, Field(ge=0, le=1e6, strict=True)]
Signed = Annotated[float, Field(ge=-1e6, le=1e6, strict=True)]
Share = Annotated[float, Field(ge=0, le=1, strict=True)]
Name = Annotated[str, Field(min_length=1, max_length=200)]


def _with_a_clock(value: object) -> object:
    if isinstance(value, datetime | time) or (isinstance(value, str) and ":" in value):
        return value
    raise ValueError("has no time of day; write it as 14:30:00, after any date such as 2026-01-31")


def _local(value: datetime | time) -> datetime | time:
    if value.tzinfo:
        raise ValueError("has a time zone; give the local time alone")
    return value


Day = Annotated[date, Field(ge=date(1900, 1, 1), le=date(2200, 1, 1))]
Moment = Annotated[datetime, BeforeValidator(_with_a_clock), AfterValidator(_local)]
Clock = Annotated[time, BeforeValidator(_with_a_clock), AfterValidator(_local)]


class Table(BaseModel):
    """A scenario's table. It is frozen and checked when made, and an unknown key is an error."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, populate_by_name=True, defer_build=True
    )
