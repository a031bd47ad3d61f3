"""The result of a design: ways to run one service, each facing the same market."""

from dataclasses import dataclass, field
from typing import Literal

from voyagesim.model.results.stress import Estimate, Interval
from voyagesim.model.viewable import Viewable

Measure = Literal["profit_per_year", "cost_per_teu", "carried_teu_per_year"]


@dataclass(frozen=True, slots=True)
class Season:
    """One option on one seed. Its figures have the names of `Option`'s."""

    seed: int
    figures: dict[str, float]  # empty if it failed; one that does not apply is left out
    error: str | None = None
    year: int | None = None  # of the gauges' readings, in a design over whole years


@dataclass(frozen=True, slots=True)
class Option:
    """One way to run the service. Figures are means over its seasons."""

    number: int  # in the order in which the options were asked for
    ships: int
    vessel: str
    speed_kmh: float
    interval_days: float | None  # None with no timetable
    booking_level: float
    skipped: tuple[str, ...]
    keeps_timetable: bool  # by the means; see `doubt`
    dropped: str | None  # why arithmetic ruled it out; it was then not sailed
    ships_needed: int | None  # for the interval, by arithmetic
    offered_teu_per_year: float  # the whole market, with that of the ports left out
    round_trip_h: float | None = None
    carried_teu_per_year: float | None = None
    rolled_share: float | None = None
    punctuality: float | None = None
    violations: float | None = None  # in a season
    fuel_t_per_year: float | None = None
    co2_t_per_year: float | None = None
    revenue_per_year: float | None = None
    cost_per_year: float | None = None
    profit_per_year: float | None = None
    cost_per_teu: float | None = None
    ship_cost_per_year: float | None = None
    fuel_cost_per_year: float | None = None
    move_cost_per_year: float | None = None
    call_cost_per_year: float | None = None
    lock_cost_per_year: float | None = None
    rolled_cost_per_year: float | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)  # by a figure's name
    difference: Estimate | None = None  # in the measure, less the leader's, seed by seed
    ties_with_leader: bool = False
    seasons: tuple[Season, ...] = field(default=(), repr=False)
    lost_teu_per_year: float | None = None
    mean_transit_days: float | None = None
    waiting_cost_per_year: float | None = None
    doubt: str | None = None  # why the seasons cannot tell whether it keeps the timetable
    transfer_cost_per_year: float | None = field(default=None, repr=False)  # only in a network
    worst_year: int | None = None  # by the design's measure
    in_worst_year: float | None = None  # that measure


@dataclass(frozen=True)
class Design(Viewable):
    version: str
    name: str
    fingerprint: str  # equal for designs whose seasons are the same
    start_date: str
    days: float  # of each season
    least_punctuality: float  # that counts as keeping the timetable
    prices: str  # the currency, and whether they are assumed
    ranked_by: Measure
    options: tuple[Option, ...]  # best first, with those that miss the timetable last
    policy: str = ""  # empty in a design of release 0.2
    counted_once: bool = False  # whether dated closures were added to the year, and not scaled
    service: str = ""  # of a network, the one that varies; else it is left out of JSON
    years: tuple[int, ...] = ()  # in each of which the seasons start

    def __repr__(self) -> str:
        return f"<Design {self.name!r}: options {len(self.options):,}, ranked by {self.ranked_by}>"

    @property
    def leader(self) -> Option | None:
        """The best option, or None if no option keeps the timetable."""
        return self.options[0] if self.options[0].keeps_timetable else None
