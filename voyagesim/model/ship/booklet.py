"""The tables of a stability booklet. x runs forward from midships, and z up from the keel."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from voyagesim.model.table import Name, NonNegative, Positive, Signed, Table

MAX_LINES = 5000  # of one table
MAX_TANKS = 100
SLACK_FROM, SLACK_TO = 0.05, 0.98  # the fillings between which a tank has a free surface

Ballast = Mapping[str, float]  # tonnes by tank name; a tank that is left out is empty
_Moment = Annotated[float, Field(ge=0, le=1e8, strict=True)]


def bracket(knots: Sequence[float], value: float) -> tuple[int, float]:
    """The rising knot before a value, and the share of the way to the next.

    Beyond either end the share lies outside 0 to 1.
    """
    index = min(max(bisect_right(knots, value) - 1, 0), len(knots) - 2)
    return index, (value - knots[index]) / (knots[index + 1] - knots[index])


def must_rise(key: str, values: Sequence[float]) -> None:
    for before, after in pairwise(values):
        if after <= before:
            raise ValueError(
                f"{key}: {after:g} follows {before:g}, but each must be more than the last; "
                "correct the table"
            )


class Waterline(Table):
    """One line of the hydrostatic table, on an even keel."""

    draft_m: Positive
    displacement_t: Positive
    lcb_m: Signed
    lcf_m: Signed
    mct_tm_per_cm: Positive
    km_m: Positive
    max_kg_m: Positive | None = None  # after free surface


class _Along(Table):
    """A mass that may be spread along the hull. With no extent it bears on one point."""

    x_m: Signed
    y_m: Signed = 0.0  # to starboard
    z_m: Signed
    free_surface_tm: _Moment = 0.0
    from_x_m: Signed | None = None
    to_x_m: Signed | None = None

    @property
    def extent_m(self) -> tuple[float, float]:
        """Its aft and its fore end."""
        if self.from_x_m is None or self.to_x_m is None:
            return self.x_m, self.x_m
        return min(self.from_x_m, self.to_x_m), max(self.from_x_m, self.to_x_m)

    @model_validator(mode="after")
    def _lies_in_its_extent(self) -> Self:
        if (self.from_x_m is None) != (self.to_x_m is None):
            raise ValueError("has only one end; give both from_x_m and to_x_m, or neither")
        aft_m, fore_m = self.extent_m
        if not aft_m <= self.x_m <= fore_m:
            raise ValueError(f"x_m: {self.x_m:g} is outside {aft_m:g} to {fore_m:g}; correct it")
        return self


class Weight(_Along):
    """One `[[vessel.weights]]` line: stores, fuel or anything else that stays on board."""

    name: Annotated[str, Field(max_length=200)] = ""
    weight_t: NonNegative

    @model_validator(mode="before")
    @classmethod
    def _may_be_a_free_surface_alone(cls, line: Any) -> Any:
        if isinstance(line, dict) and "free_surface_tm" in line and not line.get("weight_t"):
            return {"weight_t": 0, "x_m": 0, "z_m": 0} | line
        return line


class Tank(_Along):
    """One `[[vessel.tanks]]` line, for ballast. Its centre is the same at any filling."""

    name: Name
    capacity_t: Positive
    ballast_t: NonNegative = 0.0  # what it holds when the voyage begins

    def is_slack(self, tonnes: float) -> bool:
        """Whether its free surface counts."""
        return SLACK_FROM <= tonnes / self.capacity_t <= SLACK_TO

    @model_validator(mode="after")
    def _holds_its_ballast(self) -> Self:
        if self.ballast_t > self.capacity_t:
            raise ValueError(f"ballast_t: is more than it holds; give at most {self.capacity_t:g}")
        return self


class Span(Table):
    """A part of the light ship, spread evenly between two places."""

    from_x_m: Signed
    to_x_m: Signed
    weight_t: NonNegative


class Sections(Table):
    """Bonjean's table: the area under water of each section, at each draft."""

    x_m: Annotated[tuple[Signed, ...], Field(min_length=2, max_length=500)]
    drafts_m: Annotated[tuple[NonNegative, ...], Field(min_length=2, max_length=255)]
    areas_m2: tuple[tuple[NonNegative, ...], ...]  # a list for each x

    @model_validator(mode="after")
    def _is_a_grid(self) -> Self:
        must_rise("x_m", self.x_m)
        must_rise("drafts_m", self.drafts_m)
        if [len(areas) for areas in self.areas_m2] != [len(self.drafts_m)] * len(self.x_m):
            raise ValueError("areas_m2: give a list for each x, with an area for each draft")
        must_rise("all the areas together, by draft", [*map(sum, zip(*self.areas_m2, strict=True))])
        return self


class Station(Table):
    """What the hull may bear at one place. Shear is weight less buoyancy aft of it."""

    x_m: Signed
    most_shear_t: Positive
    least_shear_t: Annotated[float, Field(lt=0, ge=-1e6, strict=True)] | None = None
    most_bending_tm: Annotated[_Moment, Field(gt=0)]  # hogging
    least_bending_tm: Annotated[float, Field(lt=0, ge=-1e8, strict=True)] | None = None  # sagging

    @property
    def shear_t(self) -> tuple[float, float]:
        """The least and the most. With no least given, the limit is the same either way."""
        return self.least_shear_t or -self.most_shear_t, self.most_shear_t

    @property
    def bending_tm(self) -> tuple[float, float]:
        return self.least_bending_tm or -self.most_bending_tm, self.most_bending_tm


class Strength(Table):
    """The `[vessel.strength]` table."""

    lightship: Annotated[tuple[Span, ...], Field(min_length=1, max_length=MAX_LINES)]
    sections: Sections
    limits: Annotated[tuple[Station, ...], Field(min_length=1, max_length=500)]

    def must_fit(self, lightship_t: float, lightship_x_m: float) -> None:
        """Refuse a distribution that is not that of the hull's light ship."""
        total_t = sum(span.weight_t for span in self.lightship)
        moment_tm = sum(s.weight_t * (s.from_x_m + s.to_x_m) / 2 for s in self.lightship)
        x_m = moment_tm / total_t if total_t else 0.0
        length_m = self.sections.x_m[-1] - self.sections.x_m[0]
        if abs(total_t / lightship_t - 1) > 0.01 or abs(x_m - lightship_x_m) > 0.005 * length_m:
            raise ValueError(
                f"strength.lightship: comes to {total_t:,.1f} t at x {x_m:.2f} m, but the hull has "
                f"{lightship_t:,.1f} t at {lightship_x_m:g}; make them agree, and list stores "
                "under [[vessel.weights]]"
            )

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        must_rise("limits, x_m", [station.x_m for station in self.limits])
        return self


class Heeling(Table):
    """The `[vessel.heeling]` table: what China's inland rule needs for wind and for turning."""

    zone: Literal["A", "B", "C"] | None = None
    windage_m2: Positive | None = None  # her side above water, with no boxes
    windage_z_m: Positive | None = None  # the centre of that area
    windage_draft_m: Positive | None = None  # at which those two hold
    top_speed_kmh: Positive | None = None
    max_heel_deg: Annotated[float, Field(gt=0, le=14, strict=True)] = 14.0

    @model_validator(mode="after")
    def _has_all_of_the_wind(self) -> Self:
        keys = "zone", "windage_m2", "windage_z_m", "windage_draft_m"
        missing = [key for key in keys if getattr(self, key) is None]
        if 0 < len(missing) < len(keys):
            raise ValueError(f"the wind also needs {', '.join(missing)}; add what is missing")
        if (self.windage_z_m or 1) <= (self.windage_draft_m or 0):
            raise ValueError("windage_z_m: lies under water; measure it from the keel")
        return self
