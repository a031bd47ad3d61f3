"""The variants of a study, and how one voyage of each is sailed."""

import hashlib
import json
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
from voyagesim.model.results.stress import Run, Variant
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.voyage import named_policy

SEEDS_A_STUDY = 1_000_000  # so that studies with different seeds share no voyage
_HAVE_FLAGS = "planner.solver", "planner.effort", "planner.policy"


@dataclass(frozen=True)
class Case:
    number: int
    variant: Variant
    scenario: Scenario
    custom: PolicyFactory | None
    arguments: tuple[str, ...] | None  # of `voyagesim run`, but for the seed

    def command(self, seed: int) -> str | None:
        if self.arguments is None:
            return None
        return command_line(["voyagesim", "run", *self.arguments, "--seed", str(seed)])


def cases_of(
    source: str | Path | Scenario,
    overrides: Mapping[str, object],
    sweep: Mapping[str, Sequence[object]],
    policies: Sequence[str | PolicyFactory],
) -> Iterator[Case]:
    number = 0
    for values in product(*sweep.values()):
        swept = dict(zip(sweep, values, strict=True))
        changes = {**overrides, **swept}
        base = (
            with_overrides(source, changes)
            if isinstance(source, Scenario)
            else load_scenario(source, changes)
        )
        base = for_many_voyages(base)
        solver, effort = str(base.planner.solver), str(base.planner.effort)
        for policy in policies or [base.planner.policy]:
            name = policy if isinstance(policy, str) else _name_of(policy)
            built_in, custom = named_policy(policy) if isinstance(policy, str) else (None, policy)
            scenario = base.with_planner(policy=built_in or "rolling")
            flags = ["--solver", solver, "--effort", effort, "--policy", name]
            others = [item for item in changes.items() if item[0] not in _HAVE_FLAGS]
            sets = [word for item in others for word in ("--set", assignment(*item))]
            arguments = None if isinstance(source, Scenario) else (str(source), *flags, *sets)
            yield Case(number, Variant(name, swept), scenario, custom, arguments)
            number += 1


def for_many_voyages(scenario: Scenario) -> Scenario:
    """With quicker defaults for the planner."""
    planner = scenario.planner
    return scenario.with_planner(solver=planner.solver or "mip", effort=planner.effort or "low")


def is_random(scenario: Scenario) -> bool:
    chance, river = scenario.uncertainty, scenario.river
    kms = [call.km for call in scenario.calls]
    queues = any(k.wait_h or k.priority_wait_h for k in river.locks_between(min(kms), max(kms)))
    closures = any(closure.per_month for closure in river.closures)
    return bool(chance.varies_cargo or chance.port_time_cv or queues or closures)


def fingerprint(cases: Sequence[Case], seed: int) -> str:
    parts = [(case.variant.policy, case.scenario.model_dump_json()) for case in cases]
    return hashlib.sha256(json.dumps([__version__, seed, parts]).encode()).hexdigest()[:32]


def sail_once(case: Case, seed: int) -> Run:
    """Runs in a worker, and sends back only what the summary needs."""
    record = simulate(case.scenario, seed=seed, policy=case.custom)
    rolled: Counter[tuple[str, str]] = Counter()
    restows: Counter[str] = Counter()
    for call in record.calls:
        restows[call.port] += len(call.restowed)
        for box, _ in call.rolled:
            rolled[call.port, record.calls[box.destination].port] += box.teu * (
                not box.times_rolled
            )
    pairs = tuple((*pair, teu) for pair, teu in (+rolled).items())
    return Run(case.number, seed, record.kpis, None, pairs, tuple((+restows).items()))


def _name_of(factory: PolicyFactory) -> str:
    return f"{factory.__module__}:{getattr(factory, '__qualname__', type(factory).__name__)}"
