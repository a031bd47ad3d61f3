"""The hull and how it floats, and the engine. Both are optional in a scenario."""

import math
from functools import cached_property
from typing import Annotated, NamedTuple, Self, cast

from pydantic import Field, model_validator

from voyagesim.model.ship.booklet import MAX_LINES, Waterline, bracket, must_rise
from voyagesim.model.table import NonNegative, Positive, Signed, Table

_INSTALLED = 1.5  # times the rated power; assumed
_LEAST_GML_M = 1e-6

Density = Annotated[float, Field(ge=0.99, le=1.05, strict=True)]  # of water, in t/m³


class Particulars(NamedTuple):
    """What a hydrostatic table says of a hull at one displacement, on an even keel."""

    draft_m: float
    km_m: float  # the transverse metacentre, above the keel
    kml_m: float  # the longitudinal one; from a table it is the GML that her MCT implies
    lcb_m: float  # the centre of buoyancy, forward of midships
    lcf_m: float  # the centre of flotation, about which she trims
    tonnes_per_m: float  # that sink her one metre more
    mct_tm_per_cm: float | None = None  # only from a table, as is the next
    max_kg_m: float | None = None


class Hull(Table):
    """The `[vessel.hull]` table, and the one object that says how she floats.

    x runs forward from midships and z up from the keel. Only `draft_m`, `displacement_t`,
    `particulars` and `section_m2` know her shape: that of her table, or else wall sides.
    Beyond the table they give a rough answer, and the checker refuses such a departure.
    """

    length_m: Positive
    """The length between perpendiculars."""
    beam_m: Positive
    """The breadth."""
    depth_m: Positive
    """The height of the deck above the keel."""
    block_coefficient: Annotated[float, Field(ge=0.5, le=1)] = 1.0
    """The volume under water divided by length, beam and draft. It is not used if there is a
    hydrostatic table."""
    hydrostatics: Annotated[tuple[Waterline, ...], Field(max_length=MAX_LINES)] = ()
    """The hydrostatic table, as a sheet or a list of lines."""
    table_density: Density = 1.0
    """The density of the water that the table is for, in t/m³."""
    lightship_t: Positive
    """The light ship, with all that stays on board and is not among `weights`."""
    lightship_x_m: Signed = 0.0
    """The x of the light ship's centre."""
    lightship_z_m: Positive
    """The z of the light ship's centre."""
    cargo_x_m: Signed = 0.0
    """The x of the middle of the bays."""
    floor_z_m: NonNegative = 1.0
    """The z of the underside of the lowest tier."""
    top_z_m: Positive | None = None
    """The highest fixed point, with the mast lowered. By default it is `depth_m`, or `eye_z_m` if
    that is higher."""
    eye_x_m: Signed | None = None
    """The x of the helmsman's eye."""
    eye_z_m: Positive | None = None
    """The z of the helmsman's eye."""

    # A limit that is left out is not checked.
    max_draft_m: Positive | None = None
    """The load line, as a limit on the deeper end. By default it is `depth_m`."""
    deadweight_t: Positive | None = None
    """The most cargo that the ship may carry. Only cargo counts."""
    max_trim_m: Positive | None = None
    """The greatest trim, by the head or by the stern."""
    max_list_deg: Annotated[float, Field(gt=0, le=15)] | None = None
    """The greatest list to either side."""
    min_gm_m: NonNegative = 0.3
    """The least GM, after free surface. The default is that of China's survey rules for inland
    ships (2019, part 5, 8.3.7.8)."""
    max_blind_m: Positive | None = None
    """The most water ahead of the bow that cargo may hide from the helmsman."""

    # Her vessel and her scenario give these, through `placed`.
    _fixed_t: float = 0.0
    _water_density: float = 1.0

    def placed(self, *, fixed_t: float | None = None, water_density: float | None = None) -> Self:
        """This hull with so much fixed weight on board, or in water of this density."""
        fields = {name: getattr(self, name) for name in type(self).model_fields}
        hull = cast(Self, type(self).model_construct(self.model_fields_set, **fields))
        hull._fixed_t = self._fixed_t if fixed_t is None else fixed_t
        hull._water_density = water_density or self._water_density
        return hull

    @cached_property
    def water_density(self) -> float:
        return self._water_density

    @property
    def empty_t(self) -> float:
        """Her displacement with no cargo and no ballast: the light ship and the fixed weights."""
        return self.lightship_t + self._fixed_t

    @property
    def table_range_t(self) -> tuple[float, float]:
        """The least and the most displacement for which her shape is known."""
        return (self._tonnes[0], self._tonnes[-1]) if self.hydrostatics else (0.0, math.inf)

    def draft_m(self, displacement_t: float) -> float:
        """Her draft on an even keel."""
        if self.hydrostatics:
            return _on_curve(self._tonnes, self._drafts_m, displacement_t)
        return displacement_t / self.tonnes_per_m

    def displacement_t(self, draft_m: float) -> float:
        if self.hydrostatics:
            return _on_curve(self._drafts_m, self._tonnes, draft_m)
        return draft_m * self.tonnes_per_m

    def particulars(self, displacement_t: float) -> Particulars:
        """Her figures at a displacement. With wall sides, KB is T / 2 and BM is B² / 12 T."""
        if self.hydrostatics:
            return self._from_table(displacement_t)
        draft_m = self.draft_m(displacement_t)
        km_m, kml_m = (draft_m / 2 + m**2 / (12 * draft_m) for m in (self.beam_m, self.length_m))
        return Particulars(draft_m, km_m, kml_m, 0.0, 0.0, self.tonnes_per_m)

    def trim_m(self, displacement_t: float, lcg_m: float, kg_m: float) -> float:
        """Her trim by the stern. A table's MCT already allows for a usual KG."""
        upright = self.particulars(displacement_t)
        gml_m = upright.kml_m - (0 if self.hydrostatics else kg_m)
        return -self.length_m * (lcg_m - upright.lcb_m) / max(gml_m, _LEAST_GML_M)

    def section_m2(self, draft_m: float) -> float:
        """The area of her midship section under water."""
        return self.beam_m * draft_m

    @property
    def tonnes_per_m(self) -> float:
        """The same at every draft of a wall-sided hull. Other modules ask `particulars`."""
        return self.block_coefficient * self.length_m * self.beam_m * self.water_density

    def draft_with_m(self, cargo_t: float) -> float:
        """Her draft on an even keel with so much cargo."""
        return self.draft_m(self.empty_t + cargo_t)

    def most_cargo_t(self, max_draft_m: float) -> float:
        """The cargo that a draft, her load line and her deadweight allow. It may be negative."""
        deepest_t = self.displacement_t(min(max_draft_m, self.load_line_m))
        afloat_t = min(deepest_t, self.table_range_t[1]) - self.empty_t
        return min(afloat_t, self.deadweight_t or afloat_t)

    def deepest_m(self, cargo_t: float, max_draft_m: float) -> float:
        """Her draft with as much of this cargo as a draft and her own limits allow."""
        cargo_t = min(cargo_t, self.deadweight_t or cargo_t)
        return min(self.draft_with_m(cargo_t), max_draft_m, self.load_line_m)

    def power_share(self, displacement_t: float) -> float:
        """The share of her power at the load line that she needs, by the Admiralty law."""
        return float((displacement_t / self.displacement_t(self.load_line_m)) ** (2 / 3))

    @property
    def load_line_m(self) -> float:
        """The most that she may draw. With no limit given, it is the height of her deck."""
        return self.max_draft_m or self.depth_m

    @property
    def highest_z_m(self) -> float:
        return self.top_z_m or max(self.depth_m, self.eye_z_m or 0)

    @cached_property
    def _drafts_m(self) -> list[float]:
        return [line.draft_m for line in self.hydrostatics]

    @cached_property
    def _tonnes(self) -> list[float]:
        """The table's displacements, in the water that she floats in."""
        denser = self.water_density / self.table_density
        return [line.displacement_t * denser for line in self.hydrostatics]

    def _from_table(self, displacement_t: float) -> Particulars:
        at, share = bracket(self._tonnes, displacement_t)
        low, high = self.hydrostatics[at : at + 2]
        share = min(max(share, 0), 1)

        def between(one: float, other: float) -> float:
            return one + share * (other - one)

        mct = between(low.mct_tm_per_cm, high.mct_tm_per_cm)
        mct *= self.water_density / self.table_density
        return Particulars(
            draft_m=self.draft_m(displacement_t),
            km_m=between(low.km_m, high.km_m),
            kml_m=100 * mct * self.length_m / displacement_t,
            lcb_m=between(low.lcb_m, high.lcb_m),
            lcf_m=between(low.lcf_m, high.lcf_m),
            tonnes_per_m=(self._tonnes[at + 1] - self._tonnes[at]) / (high.draft_m - low.draft_m),
            mct_tm_per_cm=mct,
            max_kg_m=low.max_kg_m and high.max_kg_m and between(low.max_kg_m, high.max_kg_m),
        )

    @model_validator(mode="after")
    def _has_a_whole_eye(self) -> Self:
        given = [self.eye_x_m is not None, self.eye_z_m is not None]
        if not all(given) and (any(given) or self.max_blind_m):
            raise ValueError("the blind zone needs the helmsman's eye; give eye_x_m and eye_z_m")
        return self

    @model_validator(mode="after")
    def _has_a_likely_table(self) -> Self:
        """Refuse a table that cannot be hers. A wrong unit or origin is the usual cause."""
        if not (table := self.hydrostatics):
            return self
        if len(table) < 2:
            raise ValueError("hydrostatics: has one line; give two or more")
        for key in "draft_m", "displacement_t":
            must_rise(f"hydrostatics, {key}", [getattr(line, key) for line in table])
        if len({line.max_kg_m is None for line in table}) > 1:
            raise ValueError("hydrostatics, max_kg_m: some lines lack it; give it in all or none")
        if any(max(abs(line.lcb_m), abs(line.lcf_m)) > self.length_m / 4 for line in table):
            raise ValueError(
                "hydrostatics: lcb_m or lcf_m is over a quarter of the length from midships; "
                "check where x is measured from"
            )
        last = table[-1]
        box_t = self.length_m * self.beam_m * last.draft_m
        box_mct = last.displacement_t / last.draft_m * self.length_m / 1200
        for key, of_a_box, most in ("displacement_t", box_t, 1.5), ("mct_tm_per_cm", box_mct, 4):
            if not 0.15 <= getattr(last, key) / of_a_box <= most:
                raise ValueError(
                    f"hydrostatics, {key}: {getattr(last, key):g} at a draft of {last.draft_m:g} m "
                    f"cannot be right, since a box of that size has {of_a_box:,.0f}; check "
                    "length_m and beam_m, and give each column's unit in its header"
                )
        return self


def _on_curve(knots: list[float], values: list[float], at: float) -> float:
    """Read a rising curve. Below its first knot it runs to zero, and above its last straight on."""
    if at < knots[0]:
        return values[0] * at / knots[0]
    index, share = bracket(knots, at)
    return values[index] + share * (values[index + 1] - values[index])


class Engine(Table):
    """Power by the Admiralty law, from one rated point: at full draft, in deep water."""

    power_kw: Positive
    """The power at `rated_speed_kmh`, at full draft in deep water."""
    rated_speed_kmh: Annotated[float, Field(ge=1, le=1e6, strict=True)] | None = None
    """By default it is the `speed_kmh` that is given with `power_kw`. So a speed from `--set`, from
    a sweep or beside a `preset` leaves the engine as it was."""
    max_power_kw: Positive | None = None
    """A `speed_kmh` that needs more power is refused. The default is an assumed 1.5 times
    `power_kw`."""
    hotel_kw: NonNegative = 40.0
    """The power that is used at all times, also in port."""
    fuel_g_per_kwh: Positive = 200.0
    """The fuel that is burnt for each kWh. The default is for diesel."""
    co2_t_per_t: NonNegative = 3.206
    """The CO2 from each tonne of fuel. The default is for diesel."""

    @property
    def installed_kw(self) -> float:
        return self.max_power_kw or _INSTALLED * self.power_kw

    def power_kw_at(self, speed_kmh: float, service_kmh: float) -> float:
        """The power for a speed. The rated speed is the service speed, unless it is given."""
        return self.power_kw * (speed_kmh / (self.rated_speed_kmh or service_kmh)) ** 3

    def fuel_t(self, power_kw: float, hours: float) -> float:
        return power_kw * hours * self.fuel_g_per_kwh / 1e6
