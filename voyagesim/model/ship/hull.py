"""The hull and how it floats, and the engine. Both are optional in a scenario."""

from typing import Annotated, NamedTuple

from pydantic import Field

from voyagesim.model.table import NonNegative, Positive, Signed, Table

_INSTALLED = 1.5  # times the rated power; assumed


class Particulars(NamedTuple):
    """What a hydrostatic table says of a hull at one displacement, on an even keel."""

    draft_m: float
    km_m: float  # the transverse metacentre, above the keel
    kml_m: float  # the longitudinal one
    lcb_m: float  # the centre of buoyancy, forward of midships
    lcf_m: float  # the centre of flotation, about which she trims
    tonnes_per_m: float  # that sink her one metre more


class Hull(Table):
    """The `[vessel.hull]` table, and the one object that says how she floats.

    x runs forward from midships and z up from the keel. Only `draft_m`, `displacement_t`,
    `particulars` and `section_m2` know her shape: wall sides, in fresh water.
    """

    length_m: Positive
    beam_m: Positive
    depth_m: Positive
    block_coefficient: Annotated[float, Field(ge=0.5, le=1)] = 1.0
    lightship_t: Positive  # with fuel, stores and fixed ballast
    lightship_x_m: Signed = 0.0
    lightship_z_m: Positive
    cargo_x_m: Signed = 0.0  # the middle of the bays
    floor_z_m: NonNegative = 1.0  # the underside of the lowest tier
    top_z_m: Positive | None = None  # the highest fixed point, with the mast lowered

    # A limit that is left out is not checked.
    max_draft_m: Positive | None = None  # at the deeper end
    deadweight_t: Positive | None = None  # cargo only
    max_trim_m: Positive | None = None  # by the head or by the stern
    max_list_deg: Annotated[float, Field(gt=0, le=15)] | None = None
    min_gm_m: NonNegative = 0.3

    def draft_m(self, displacement_t: float) -> float:
        """Her draft on an even keel."""
        return displacement_t / self.tonnes_per_m

    def displacement_t(self, draft_m: float) -> float:
        return draft_m * self.tonnes_per_m

    def particulars(self, displacement_t: float) -> Particulars:
        """Her figures at a displacement. KB is T / 2, BM is B² / 12 T, and BML is L² / 12 T."""
        draft_m = self.draft_m(displacement_t)
        km_m, kml_m = (draft_m / 2 + m**2 / (12 * draft_m) for m in (self.beam_m, self.length_m))
        return Particulars(draft_m, km_m, kml_m, 0.0, 0.0, self.tonnes_per_m)

    def section_m2(self, draft_m: float) -> float:
        """The area of her midship section under water."""
        return self.beam_m * draft_m

    @property
    def tonnes_per_m(self) -> float:
        """The same at every draft of a wall-sided hull. Other modules ask `particulars`."""
        return self.block_coefficient * self.length_m * self.beam_m

    def draft_with_m(self, cargo_t: float) -> float:
        """Her draft on an even keel with so much cargo."""
        return self.draft_m(self.lightship_t + cargo_t)

    def most_cargo_t(self, max_draft_m: float) -> float:
        """The cargo that a draft, her load line and her deadweight allow. It may be negative."""
        afloat_t = self.displacement_t(min(max_draft_m, self.load_line_m)) - self.lightship_t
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
        return self.top_z_m or self.depth_m


class Engine(Table):
    """Power by the Admiralty law, from one rated point: at full draft, in deep water."""

    power_kw: Positive
    rated_speed_kmh: Annotated[float, Field(ge=1, le=1e6, strict=True)] | None = None
    max_power_kw: Positive | None = None
    hotel_kw: NonNegative = 40.0
    fuel_g_per_kwh: Positive = 200.0
    co2_t_per_t: NonNegative = 3.206

    @property
    def installed_kw(self) -> float:
        return self.max_power_kw or _INSTALLED * self.power_kw

    def power_kw_at(self, speed_kmh: float, service_kmh: float) -> float:
        """The power for a speed. The rated speed is the service speed, unless it is given."""
        return self.power_kw * (speed_kmh / (self.rated_speed_kmh or service_kmh)) ** 3

    def fuel_t(self, power_kw: float, hours: float) -> float:
        return power_kw * hours * self.fuel_g_per_kwh / 1e6
