"""The variants of a study, and how one voyage of each is sailed."""

import hashlib
import json
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from voyagesim._version import __version__
from voyagesim.desk.vetted import load_scenario, simulate
from voyagesim.formats.scenario.read import with_overrides
from voyagesim.formats.shell import assignment, command_line
from voyagesim.model.decision import PolicyFactory
from voyagesim.model.results.stress import SCENARIO, Run, Variant
from voyagesim.model.river.water import YEAR_DAYS
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.voyage import named_policy
from voyagesim.studies.common import for_many_voyages, name_of
from voyagesim.studies.years import Years, chosen_years, for_a_year, started_in

_HAVE_FLAGS = "planner.solver", "planner.effort", "planner.policy"


@dataclass(frozen=True)
class Case:
    number: int
    variant: Variant
    scenario: Scenario
    custom: PolicyFactory | None
    arguments: tuple[str, ...] | None  # of `voyagesim run`, but for the seed
    years: Sequence[int] = ()  # in each of which it is sailed

    def started_in(self, year: int | None) -> Scenario:
        return started_in(self.scenario, year) if year else self.scenario

    def command(self, seed: int, year: int | None) -> str | None:
        if self.arguments is None:
            return None
        scenario = self.started_in(year)
        start = " ".join(str(part) for part in (scenario.start_date, scenario.start_time) if part)
        moved = ["--set", f"start_date={start.replace(' ', 'T')}"] if year else []
        return command_line(["voyagesim", "run", *self.arguments, *moved, "--seed", str(seed)])


@dataclass(frozen=True)
class Variants:
    """What a stress test compares: each policy, on each scenario, at each point of a sweep."""

    sources: Sequence[tuple[str | Scenario, Mapping[str, object]]]  # each with its overrides
    sweep: Mapping[str, Sequence[object]]
    policies: Sequence[str | PolicyFactory]
    years: Years = ()

    @property
    def count(self) -> int:
        points = math.prod(map(len, self.sweep.values()))
        return points * len(self.sources) * max(len(self.policies), 1)


def cases_of(variants: Variants) -> Iterator[Case]:
    sweep, number = variants.sweep, 0
    years: list[int] = []
    named = list(
        zip(_names([source for source, _ in variants.sources]), variants.sources, strict=True)
    )
    for values, (label, (source, overrides)) in product(product(*sweep.values()), named):
        swept = dict(zip(sweep, values, strict=True))
        changes = {**overrides, **swept}
        swept |= {SCENARIO: label} if named[1:] else {}
        base = (
            with_overrides(source, changes)
            if isinstance(source, Scenario)
            else load_scenario(source, changes)
        )
        if years := chosen_years(base, years or variants.years, remark=not number):
            base, whole_year = for_a_year(started_in(base, min(years)))
            changes |= whole_year
        base = for_many_voyages(base)
        solver, effort = str(base.planner.solver), str(base.planner.effort)
        for policy in variants.policies or [base.planner.policy]:
            name = policy if isinstance(policy, str) else name_of(policy)
            built_in, custom = named_policy(policy) if isinstance(policy, str) else (None, policy)
            scenario = base.with_planner(policy=built_in or "rolling")
            flags = ["--solver", solver, "--effort", effort, "--policy", name]
            others = [item for item in changes.items() if item[0] not in _HAVE_FLAGS]
            sets = [word for item in others for word in ("--set", assignment(*item))]
            arguments = None if isinstance(source, Scenario) else (str(source), *flags, *sets)
            yield Case(number, Variant(name, swept), scenario, custom, arguments, years)
            number += 1


def _names(sources: Sequence[str | Scenario]) -> list[str]:
    """The shortest names that tell the scenarios apart."""
    whole = [source if isinstance(source, str) else source.name or "scenario" for source in sources]
    short = [
        Path(s).stem if isinstance(s, str) else name for s, name in zip(sources, whole, strict=True)
    ]
    numbered = [f"{name} {number}" for number, name in enumerate(short, 1)]
    return next(names for names in (short, whole, numbered) if len(set(names)) == len(names))


def fingerprint(cases: Sequence[Case], seed: int) -> str:
    parts = [(case.variant.policy, case.scenario.model_dump_json()) for case in cases]
    return hashlib.sha256(json.dumps([__version__, seed, parts]).encode()).hexdigest()[:32]


def sail_once(case: Case, seed: int, year: int | None) -> Run:
    """Sail one voyage. This runs in a worker, so it returns only what the summary needs."""
    record = simulate(case.started_in(year), seed=seed, policy=case.custom)
    rolled: Counter[tuple[str, str]] = Counter()
    restows: Counter[str] = Counter()
    for call in record.calls:
        restows[call.port] += len(call.restowed)
        for box, _ in call.rolled:
            rolled[call.port, record.calls[box.destination].port] += box.teu * (
                not box.times_rolled
            )
    overdue_teu = sum(
        box.teu
        for number, call in enumerate(record.calls)
        if year and call.berth_h > record.scenario.start_h + 24 * YEAR_DAYS
        for box, *_ in call.stow
        if box.origin == number and not box.times_rolled
    )
    pairs = tuple((*pair, teu) for pair, teu in (+rolled).items())
    return Run(
        case.number, seed, record.kpis, None, pairs, tuple((+restows).items()), year, overdue_teu
    )
