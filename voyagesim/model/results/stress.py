"""The result of a stress test: many voyages, and what they say together."""

from dataclasses import dataclass

from voyagesim.model.results.record import Kpis
from voyagesim.model.viewable import Viewable

Interval = tuple[float, float]  # of 95 % confidence
SCENARIO = "scenario"  # the key of a variant's changes that names its file, if there are several


@dataclass(frozen=True, slots=True)
class Variant:
    """One policy at one point of a sweep. All variants meet the same seeds."""

    policy: str
    changes: dict[str, object]  # the swept values, by their keys in a scenario


@dataclass(frozen=True, slots=True)
class Run:
    variant: int
    seed: int
    kpis: Kpis | None  # None if the voyage failed
    error: str | None = None
    rolled: tuple[tuple[str, str, int], ...] = ()  # from, to and TEU
    restows: tuple[tuple[str, int], ...] = ()  # by port
    year: int | None = None  # of the gauges' readings, in a study of whole years
    overdue_teu: int = 0  # not rolled, but loaded only when that year was over


@dataclass(frozen=True, slots=True)
class Estimate:
    mean: float
    interval: Interval | None  # None for a single voyage
    p5: float
    p50: float
    p95: float


@dataclass(frozen=True, slots=True)
class Chance:
    share: float
    interval: Interval


@dataclass(frozen=True, slots=True)
class Loss:
    """Means for each voyage, at a port or on an O-D pair."""

    port: str
    to: str | None
    rolled_teu: float
    restows: float | None


@dataclass(frozen=True, slots=True)
class Notable:
    """A voyage to look into."""

    seed: int
    what: str
    command: str | None  # that sails it again; None if the scenario came from no file
    year: int | None = None


@dataclass(frozen=True, slots=True)
class Year:
    """Means for each voyage that starts in one year."""

    year: int
    violations: float
    rolled_teu: float
    water_wait_h: float
    carried_teu: float
    profit: float | None
    overdue_teu: float

    @property
    def harm(self) -> tuple[float, float, float]:
        """What makes a year the worst, gravest first."""
        return self.violations, self.rolled_teu + self.overdue_teu, self.water_wait_h


@dataclass(frozen=True, slots=True)
class VariantSummary:
    label: str
    voyages: int  # that ended; the estimates rest on these
    kpis: dict[str, Estimate]
    chances: dict[str, Chance]  # of any "roll", "restow" or "violation"
    ports: tuple[Loss, ...]
    pairs: tuple[Loss, ...]
    worst: tuple[Notable, ...]
    failed: tuple[Notable, ...]
    against: int | None  # the variant that `differences` takes away, seed by seed
    differences: dict[str, Estimate]
    years: tuple[Year, ...] = ()
    worst_year: int | None = None


@dataclass(frozen=True, slots=True)
class Verdict:
    """Which of several scenarios is best, at one point of a sweep."""

    best: int  # a variant, as is the next
    second: int
    measure: str  # a KPI
    lead: Estimate  # by how much the best is better, seed by seed
    wins: int  # the seeds on which it is better
    voyages: int
    is_clear: bool  # whether the lead's interval leaves out 0


@dataclass(frozen=True)
class Stress(Viewable):
    version: str
    name: str
    fingerprint: str  # equal for studies whose voyages are the same
    variants: tuple[Variant, ...]
    runs: tuple[Run, ...]  # variant by variant, in order of seed
    summary: tuple[VariantSummary, ...]  # one for each variant
    prices: str = ""  # the currency, and whether they are assumed
    verdicts: tuple[Verdict, ...] = ()  # if several scenarios are compared

    def __repr__(self) -> str:
        failed = sum(run.kpis is None for run in self.runs)
        return (
            f"<Stress {self.name!r}: variants {len(self.variants):,}, "
            f"voyages {len(self.runs):,}, failed {failed:,}>"
        )
