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
    """The draft on an even keel."""
    displacement_t: Positive
    """The displacement at that draft."""
    lcb_m: Signed
    """The x of the centre of buoyancy."""
    lcf_m: Signed
    """The x of the centre of flotation."""
    mct_tm_per_cm: Positive
    """The moment that changes the trim by one centimetre."""
    km_m: Positive
    """The height of the transverse metacentre above the keel."""
    max_kg_m: Positive | None = None
    """The permitted KG, with free surface added."""


class _Along(Table):
    """A mass that may be spread along the hull. With no extent it bears on one point."""

    x_m: Signed
    """Its centre, forward of midships."""
    y_m: Signed = 0.0
    """Its centre, to starboard."""
    z_m: Signed
    """Its centre, above the keel."""
    free_surface_tm: _Moment = 0.0
    """The liquid's density times the moment of inertia of its surface."""
    from_x_m: Signed | None = None
    """One of its ends, for strength. With no ends, it bears on one point."""
    to_x_m: Signed | None = None
    """Its other end."""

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
    """What it is."""
    weight_t: NonNegative
    """Its weight. A line that gives only a free surface needs no weight and no centre."""

    @model_validator(mode="before")
    @classmethod
    def _may_be_a_free_surface_alone(cls, line: Any) -> Any:
        if isinstance(line, dict) and "free_surface_tm" in line and not line.get("weight_t"):
            return {"weight_t": 0, "x_m": 0, "z_m": 0} | line
        return line


class Tank(_Along):
    """One `[[vessel.tanks]]` line, for ballast. Its centre is the same at any filling."""

    name: Name
    """The name of the tank."""
    capacity_t: Positive
    """The ballast that it holds when full."""
    ballast_t: NonNegative = 0.0
    """What it holds when the voyage begins, and for `check`."""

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
    """One end of this part of the light ship."""
    to_x_m: Signed
    """The other end."""
    weight_t: NonNegative
    """The weight, which is spread evenly between the ends."""


class Sections(Table):
    """Bonjean's table: the area under water of each section, at each draft."""

    x_m: Annotated[tuple[Signed, ...], Field(min_length=2, max_length=500)]
    """The place of each section, from one end of the hull to the other."""
    drafts_m: Annotated[tuple[NonNegative, ...], Field(min_length=2, max_length=255)]
    """The drafts at which areas are given."""
    areas_m2: tuple[tuple[NonNegative, ...], ...]
    """A list for each x, with the area under water at each draft."""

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
    """The place of the station."""
    most_shear_t: Positive
    """The greatest shear force allowed."""
    least_shear_t: Annotated[float, Field(lt=0, ge=-1e6, strict=True)] | None = None
    """The most negative shear force allowed. By default it is minus `most_shear_t`."""
    most_bending_tm: Annotated[_Moment, Field(gt=0)]
    """The greatest hogging moment allowed."""
    least_bending_tm: Annotated[float, Field(lt=0, ge=-1e8, strict=True)] | None = None
    """The limit for sagging, which is negative. By default it is minus `most_bending_tm`."""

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
    """The weight of the light ship along its length. It must agree with `lightship_t` to 1 %, and
    with `lightship_x_m` to 0.5 % of the length."""
    sections: Sections
    """Bonjean's table: the area under water of each section, at each draft."""
    limits: Annotated[tuple[Station, ...], Field(min_length=1, max_length=500)]
    """The limits in still water, with a line for each station."""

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
    """The navigation zone, which sets the wind pressure. The wind needs this and the three
    `windage` keys."""
    windage_m2: Positive | None = None
    """The area of the ship's side above water, with no boxes. Include the booklet's allowance for
    small fittings."""
    windage_z_m: Positive | None = None
    """The height of that area's centre above the keel."""
    windage_draft_m: Positive | None = None
    """The draft at which that area and height hold."""
    top_speed_kmh: Positive | None = None
    """The top speed, for the heel in a turn."""
    max_heel_deg: Annotated[float, Field(gt=0, le=14, strict=True)] = 14.0
    """The limit angle, if the booklet gives a smaller one."""

    @model_validator(mode="after")
    def _has_all_of_the_wind(self) -> Self:
        keys = "zone", "windage_m2", "windage_z_m", "windage_draft_m"
        missing = [key for key in keys if getattr(self, key) is None]
        if 0 < len(missing) < len(keys):
            raise ValueError(f"the wind also needs {', '.join(missing)}; add what is missing")
        if (self.windage_z_m or 1) <= (self.windage_draft_m or 0):
            raise ValueError("windage_z_m: lies under water; measure it from the keel")
        return self
