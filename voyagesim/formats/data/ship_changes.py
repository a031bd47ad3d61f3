"""Prepare a `[vessel]` table for a change of ship or of speed."""

from collections.abc import Collection, Mapping
from typing import Any

from voyagesim.model.ship.vessel import Vessel

_ORDERS = ("slowest_kmh",)  # how the line runs a ship, whichever she is


def ready_for(
    vessel: dict[str, Any], overrides: Mapping[str, object], preset: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the vessel table to apply `overrides` to. `preset` is the ship it names, if any."""
    if overrides.get("vessel.preset") is not None:  # a whole ship, not a patch on another
        return {key: vessel[key] for key in _ORDERS if key in vessel}
    changed = [key.removeprefix("vessel.") for key in overrides if key.startswith("vessel.")]
    return with_engine_kept(vessel, changed, preset.get("speed_kmh"))


def with_engine_kept(
    vessel: dict[str, Any], changed: Collection[str], default_kmh: float | None = None
) -> dict[str, Any]:
    """Keep the old speed as the engine's rated speed, if the speed changes but not the power.

    Otherwise the same power would be taken to reach the new speed.
    """
    engine = vessel.get("engine")
    if "speed_kmh" not in changed or "engine.power_kw" in changed:
        return vessel
    if not (isinstance(engine, dict) and "power_kw" in engine):
        return vessel
    rated_kmh = vessel.get("speed_kmh", default_kmh or Vessel.model_fields["speed_kmh"].default)
    return vessel | {"engine": {"rated_speed_kmh": rated_kmh} | engine}
