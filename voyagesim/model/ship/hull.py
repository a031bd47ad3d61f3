"""The hull and the engine, both optional in a scenario."""

from typing import Annotated

from pydantic import Field

from voyagesim.model.table import NonNegative, Positive, Signed, Table

_INSTALLED = 1.5  # times the rated power; assumed


class Hull(Table):
    """A wall-sided hull in fresh water. x runs forward from midships and z up from the keel.

    With displacement D and block coefficient Cb: T = D / (Cb L B), KB = T / 2,
    BM = B² / (12 T) and BML = L² / (12 T). It floats level when its weight is centred.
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

    @property
    def tonnes_per_m(self) -> float:
        return self.block_coefficient * self.length_m * self.beam_m

    @property
    def load_line_m(self) -> float:
        """With no limit on her draft, she must at least keep her deck dry."""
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
        """With no rated speed of its own, the engine is rated at the ship's service speed."""
        return self.power_kw * (speed_kmh / (self.rated_speed_kmh or service_kmh)) ** 3

    def fuel_t(self, power_kw: float, hours: float) -> float:
        return power_kw * hours * self.fuel_g_per_kwh / 1e6
