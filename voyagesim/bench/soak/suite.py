"""Sail the cases on the workers of a stress test, and count what went wrong."""

import time
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from voyagesim._version import __version__
from voyagesim.bench.soak.cases import soak_case
from voyagesim.bench.soak.causes import Violation, violations_of
from voyagesim.bench.soak.ledger import lost_boxes
from voyagesim.desk.vetted import simulate
from voyagesim.formats.atomic import write_atomically
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.model.decision import Decision, Policy, PolicyFactory, Situation
from voyagesim.model.errors import InputError
from voyagesim.model.scenario import Scenario
from voyagesim.model.settings import PlannerSettings
from voyagesim.simulation.fleet import Progress
from voyagesim.simulation.voyage import built_in_policy
from voyagesim.studies.batch.jobs import Failure
from voyagesim.studies.batch.run import Workers, run_batch

MAX_CASES = 200_000


@dataclass(frozen=True)
class Finding:
    """What went wrong in one case, if anything."""

    crash: str | None = None
    departures: int = 0
    boxes: int = 0
    lost: tuple[str, ...] = ()
    violations: tuple[Violation, ...] = ()

    @property
    def faults(self) -> list[str]:
        """List the crash, the lost boxes and the violations that could have been avoided."""
        unexplained = (f"call {v.call + 1}: {v.text}" for v in self.violations if not v.unavoidable)
        return [*filter(None, [self.crash]), *self.lost, *unexplained]


@dataclass(frozen=True)
class Soak:
    seed: int
    seconds: float
    findings: tuple[Finding, ...]  # by case number, which is also the voyage's seed

    @property
    def totals(self) -> dict[str, int]:
        violations = [v for finding in self.findings for v in finding.violations]
        return {
            "voyages": len(self.findings),
            "departures": sum(finding.departures for finding in self.findings),
            "boxes": sum(finding.boxes for finding in self.findings),
            "crashes": sum(bool(finding.crash) for finding in self.findings),
            "lost_boxes": sum(len(finding.lost) for finding in self.findings),
            "unavoidable": sum(bool(v.unavoidable) for v in violations),
            "unexplained": sum(not v.unavoidable for v in violations),
        }

    @property
    def kinds(self) -> list[dict[str, Any]]:
        """Count the violations by rule and excuse, and list the cases that have each kind."""
        found = [
            ((v.rule, v.unavoidable), number)
            for number, finding in enumerate(self.findings)
            for v in finding.violations
        ]
        return [
            {"rule": kind[0], "unavoidable": kind[1], "count": count}
            | {"cases": sorted({number for each, number in found if each == kind})}
            for kind, count in Counter(kind for kind, _ in found).most_common()
        ]

    @property
    def has_faults(self) -> bool:
        return any(finding.faults for finding in self.findings)

    def to_json(self) -> dict[str, Any]:
        heading = {"suite": "soak", "version": __version__, "seed": self.seed}
        cases = [
            {"case": number} | asdict(finding)
            for number, finding in enumerate(self.findings)
            if finding.faults or finding.violations
        ]
        figures = {"seconds": round(self.seconds, 1), **self.totals}
        return heading | figures | {"kinds": self.kinds, "cases": cases}


def soak(voyages: int, seed: int, workers: int, scheduler: str | None, progress: Progress) -> Soak:
    if not 1 <= voyages <= MAX_CASES:
        raise InputError(f"voyages: {voyages:,} is out of range; give 1 to {MAX_CASES:,}")
    started = time.perf_counter()
    cases = {str(number): (seed, number) for number in range(voyages)}
    outcomes = run_batch(_try_case, cases, Workers(workers, scheduler, progress))
    findings = (Finding(o.error) if isinstance(o, Failure) else o for o in outcomes.values())
    return Soak(seed, time.perf_counter() - started, tuple(findings))


def save_case(seed: int, number: int, path: Path) -> None:
    write_atomically(path, scenario_to_toml(soak_case(seed, number)))


def examine(scenario: Scenario, seed: int, policy: PolicyFactory | None = None) -> Finding:
    make, ships = policy or built_in_policy(), list[_Overheard]()

    def overheard(settings: PlannerSettings, ships_seed: int) -> Policy:
        ships.append(_Overheard(make(settings, ships_seed), []))
        return ships[-1]

    record = simulate(scenario, seed=seed, policy=overheard)
    firsts = {call.ship: number for number, call in reversed(list(enumerate(record.calls)))}
    told = {
        number: situation
        for ship, first in firsts.items()
        for number, situation in enumerate(ships[ship].told, first)
    }
    return Finding(
        departures=len(told),
        boxes=sum(len(call.draw.offered) for call in record.calls),
        lost=tuple(lost_boxes(record)),
        violations=tuple(violations_of(record, told)),
    )


def _try_case(seed: int, number: int) -> Finding:
    try:
        return examine(soak_case(seed, number), number)
    except InputError as error:  # every case is meant to be valid
        return Finding(f"refused: {error}")


@dataclass
class _Overheard:
    """Wraps a policy and keeps each situation that it is given, which a record does not hold."""

    policy: Policy
    told: list[Situation]

    def decide(self, situation: Situation) -> Decision:
        self.told.append(situation)
        return self.policy.decide(situation)
