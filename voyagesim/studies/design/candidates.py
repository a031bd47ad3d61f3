"""Make each option of a design into a scenario, and mark those that arithmetic rules out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from statistics import fmean
from typing import Any

from voyagesim.desk.skip import skip
from voyagesim.desk.vetted import load_scenario
from voyagesim.formats.data.builtin import vessel_names, vessel_preset
from voyagesim.formats.faults import quoted, suggest
from voyagesim.formats.scenario.joining import changed
from voyagesim.formats.scenario.read import with_overrides
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.errors import InputError
from voyagesim.model.results.design import Option
from voyagesim.model.route import Service
from voyagesim.model.scenario import MAX_RUN_CALLS, Scenario
from voyagesim.simulation.navigation.schedule import Schedule, ships_needed
from voyagesim.studies.design.market import Market, scaled_forecast, spells_in
from voyagesim.studies.years import Years

DAYS_A_YEAR = 365
_DOUBT = 1.05  # a round trip that the arithmetic finds longer by less than this is still sailed


@dataclass(frozen=True)
class Choices:
    """What a design varies. Each combination is an option; an empty list changes nothing."""

    ships: Sequence[int]
    vessels: Mapping[str, float | None]  # a preset or a scenario's file, and her hire for a day
    speeds_kmh: Sequence[float]
    intervals_days: Sequence[float]
    booking_levels: Sequence[float]
    skips: Sequence[tuple[str, ...]]  # beside the whole route
    policy: PolicyFactory | None = None  # a user's own, for every option
    service: str | None = None  # of a network, the one that varies
    years: Years = ()  # of the gauges' readings, in each of which every option sails


@dataclass(frozen=True)
class Candidate:
    option: Option  # with no figures yet
    market: Market
    route: Scenario  # with the option's ship and calls, but still one period's cargo
    days: float
    headway_days: float  # the interval, or with no timetable the mean time between sailings
    policy: PolicyFactory | None

    def scenario(self) -> Scenario:
        """The option as whole cycles that cover the season, with cargo scaled to its headway."""
        ships, service = self.option.ships, self.route.service or Service()
        cycles = spells_in(self.days, ships * self.headway_days)
        if (calls := ships * cycles * len(self.route.loop)) > MAX_RUN_CALLS:
            raise InputError(
                f"days: a season comes to {calls:,} calls, and the limit is {MAX_RUN_CALLS:,}; "
                "give fewer days or a longer interval"
            )
        fleet = {"ships": ships, "cycles": cycles, "interval_days": self.option.interval_days}
        river = self.route.river
        if set(river.priority_ships) >= set(range(1, service.ships + 1)):  # the whole fleet has it
            river = river.model_copy(update={"priority_ships": tuple(range(1, ships + 1))})
        route = self.route.mean_sailing()
        cargo = scaled_forecast(route.cargo, self.headway_days / self.market.period_days)
        service = service.model_copy(update=fleet)
        return changed(route, "design", service=service, river=river, cargo=cargo)

    def round_trips_h(self, days: float) -> list[float]:
        """A sample of the round trips of the first `days`, worked out with no simulation."""
        sailings = spells_in(days, self.headway_days)
        return Schedule(self.scenario()).round_trips_h(sailings, 24 * self.headway_days)

    def round_trip_h(self) -> float:
        """The mean of those of the season."""
        return fmean(self.round_trips_h(self.days))

    @property
    def timed_days(self) -> float:
        """The season; or a whole year, if that holds a dated closure and the season is shorter."""
        kms = [call.km for call in self.route.loop]
        on_the_way = (c for c in self.route.river.closures if c.meets(min(kms), max(kms)))
        dated = any(c.start_day is not None and c.start_day < DAYS_A_YEAR for c in on_the_way)
        return max(self.days, DAYS_A_YEAR) if dated else self.days

    def without_dated_closures(self) -> "Candidate":
        river = self.route.river
        river = river.model_copy(
            update={"closures": tuple(c for c in river.closures if c.per_month)}
        )
        return replace(self, route=changed(self.route, "design", river=river))


def as_a_service(scenario: Scenario) -> Scenario:
    """The scenario as a loop, with none of one sailing's boxes on board, numbers, pins or times."""
    cargo = [line.model_copy(update={"ids": (), "slot": None}) for line in scenario.cargo]
    service = scenario.service or Service()
    calls = [call.model_copy(update={"left_at": None}) for call in scenario.calls]
    locks = tuple(lock.model_copy(update={"booked": ()}) for lock in scenario.river.locks)
    general: dict[str, Any] = {
        "calls": calls,
        "river": scenario.river.model_copy(update={"locks": locks}),
    }
    return changed(
        scenario, "design", service=service, cargo=cargo, on_board=(), skipped=(), **general
    )


def period_days(scenario: Scenario) -> float:
    """The time for which the scenario's cargo lines stand: that between two of its sailings."""
    service = scenario.service or Service()
    if service.interval_days:
        return service.interval_days
    if (history := scenario.history()).weeks:
        return history.interval_days
    if not (round_trip_h := fmean(Schedule(scenario).round_trips_h(scenario.sailings))):
        raise InputError("[[calls]]: a round trip takes no time; give the ports different km")
    return round_trip_h / 24 / service.ships


def candidates(base: Scenario, choices: Choices, days: float) -> Iterator[Candidate]:
    service, period = base.service or Service(), period_days(base)
    own = base.vessel.name.removesuffix(" (synthetic)") or "own ship"
    vessels = {name: ship_overrides(name, hire) for name, hire in choices.vessels.items()} or {
        own: {}
    }
    speeds: Sequence[float | None] = choices.speeds_kmh
    intervals: Sequence[float | None] = choices.intervals_days
    markets = {
        level: Market(with_overrides(base, {"booking_level": level}), period)
        for level in choices.booking_levels or [1.0]
    }
    routes = {
        (level, ports): _without(market.scenario, ports)
        for level, market in markets.items()
        for ports in ((), *choices.skips)
    }
    combinations = product(
        choices.ships or [service.ships],
        vessels.items(),
        speeds or [None],
        intervals or [service.interval_days],
        routes.items(),
    )
    for number, (ships, (name, ship), speed, interval, ((level, _), route)) in enumerate(
        combinations
    ):
        route, fault = _with_ship(route, ship, speed)
        option = Option(
            *(number, ships, name, float(speed or route.vessel.speed_kmh)),
            *(interval and float(interval), float(level), tuple(s.port for s in route.skipped)),
            keeps_timetable=False,
            dropped=fault or _cannot_pass(route, days),
            ships_needed=None,
            offered_teu_per_year=0.0,
        )
        candidate = Candidate(
            option, markets[level], route, days, interval or period, choices.policy
        )
        yield candidate if option.dropped else _timed(candidate)


def ship_overrides(name: str, hire: float | None) -> dict[str, object]:
    """The overrides that put her in a scenario."""
    changes: dict[str, object]
    if vessel_preset(name):
        changes = {"vessel.preset": name}
    elif name.lower().endswith(".toml"):
        changes = {"vessel": load_scenario(name).vessel.model_dump(mode="json", exclude_none=True)}
    else:
        remedy = suggest(name, vessel_names())
        raise InputError(f"vessel: {quoted(name)} is no preset or .toml scenario; {remedy}")
    if hire is not None:
        changes |= {"costs.ship_per_day": hire, "costs.slot_per_day": 0}
    return changes


def _without(scenario: Scenario, ports: Sequence[str]) -> Scenario:
    for port in ports:
        scenario = skip(scenario, port)
    return scenario


def _with_ship(
    route: Scenario, ship: Mapping[str, object], speed_kmh: float | None
) -> tuple[Scenario, str | None]:
    """Put the ship and speed in the route. Returns what could be changed, and any fault."""
    try:
        route = with_overrides(route, ship) if ship else route
        return with_overrides(route, {"vessel.speed_kmh": speed_kmh}) if speed_kmh else route, None
    except InputError as error:
        fault = str(error).removeprefix(f"{route.name or 'the scenario'}: ")
        _, of_speed, cause = fault.partition(f"speed_kmh: {speed_kmh or 0:g}")
        return route, f"{speed_kmh:g} km/h{cause}" if of_speed else fault


def _cannot_pass(route: Scenario, days: float) -> str | None:
    """Say why she cannot pass: a reach too shallow when empty, or a bridge too low when full."""
    hull = route.vessel.hull
    if not hull:
        return None
    water = route.water().lasting()
    for one, other in pairwise((*route.loop, route.loop[0])):
        leg = water.leg_during(one.km, other.km, 0, 24 * days)
        if (light_m := hull.draft_with_m(0)) > leg.max_draft_m:
            return (
                f"the ship draws {light_m:.2f} m when empty, and {leg.shallowest} allows "
                f"{leg.max_draft_m:g} m"
            )
        if (lowest_m := hull.highest_z_m - hull.load_line_m) > leg.max_air_draft_m:
            return (
                f"the ship stands {lowest_m:.1f} m high when full, and {leg.lowest_bridge} allows "
                f"{leg.max_air_draft_m:g} m"
            )
    return None


def _timed(candidate: Candidate) -> Candidate:
    option = candidate.option
    if not option.interval_days:
        for _ in range(4):  # the headway sets the cargo, whose handling sets the round trip
            headway_days = candidate.round_trip_h() / 24 / option.ships
            candidate = replace(candidate, headway_days=headway_days)
        return candidate
    round_trip_h, cycle_h = candidate.round_trip_h(), 24 * option.interval_days * option.ships
    needed = ships_needed(round_trip_h, option.interval_days)
    option = replace(option, round_trip_h=round(round_trip_h, 2), ships_needed=needed)
    if round_trip_h > _DOUBT * cycle_h:
        why = f"a round trip takes {round_trip_h:,.0f} h, and each ship has {cycle_h:,.0f} h"
        option = replace(option, dropped=f"{why}; it takes {needed:,} ships")
    return replace(candidate, option=option)
