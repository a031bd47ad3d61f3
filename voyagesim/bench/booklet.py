"""The suite for a booklet: the time to plan with all her tables, and with none."""

import time

from voyagesim.api.scenarios import load_scenario
from voyagesim.bench.voyages import Results
from voyagesim.desk.vetted import simulate
from voyagesim.formats.scenario.read import scenario_from
from voyagesim.model.decision import Decision, Situation
from voyagesim.model.results.record import Kpis
from voyagesim.model.scenario import Scenario
from voyagesim.planning.policies import make_policy
from voyagesim.simulation.fleet import Progress

# With these, wall sides float at about the draft and trim that her table gives.
_WALL_SIDED = {"block_coefficient": 0.87, "lightship_x_m": -2}


def bench_booklet(seeds: range, progress: Progress) -> Results:
    """Sail the two ships in turn. Only the planner's CPU time counts."""
    whole = load_scenario("aft-wheelhouse")
    ships = {"booklet": whole, "no booklet": _without_booklet(whole)}
    for scenario in ships.values():
        _sail(scenario, seeds.start)  # to compile and import
    sailed: dict[str, list[tuple[Kpis, float]]] = {name: [] for name in ships}
    for done, seed in enumerate(seeds):
        progress(done, len(seeds), "aft-wheelhouse")
        for name, scenario in ships.items():
            sailed[name].append(_sail(scenario, seed))
    totals_s = {name: sum(seconds for _, seconds in each) for name, each in sailed.items()}
    rows = [
        {"ship": name, "voyages": len(seeds)}
        | {
            figure: sum(getattr(kpis, figure) for kpis, _ in each)
            for figure in ("rolled_teu", "restows", "violations")
        }
        | {"seconds": totals_s[name] / len(seeds)}
        | {"time_ratio": totals_s[name] / totals_s["no booklet"]}
        for name, each in sailed.items()
    ]
    return Results("booklet", seeds.start, rows)


def _without_booklet(scenario: Scenario) -> Scenario:
    tables = scenario.model_dump(by_alias=True, exclude_defaults=True)
    for key in "tanks", "strength", "heeling", "weights":
        del tables["vessel"][key]
    for key in "hydrostatics", "eye_x_m", "eye_z_m", "max_blind_m":
        del tables["vessel"]["hull"][key]
    tables["vessel"]["hull"] |= _WALL_SIDED
    return scenario_from(tables, "no booklet")


def _sail(scenario: Scenario, seed: int) -> tuple[Kpis, float]:
    timed = _Timed(scenario, seed)
    return simulate(scenario, seed=seed, policy=lambda *_: timed).kpis, timed.seconds


class _Timed:
    """The scenario's own policy, with a stopwatch."""

    def __init__(self, scenario: Scenario, seed: int) -> None:
        self._policy, self.seconds = make_policy(scenario.planner, seed), 0.0

    def decide(self, situation: Situation) -> Decision:
        start = time.process_time()
        decision = self._policy.decide(situation)
        self.seconds += time.process_time() - start
        return decision
