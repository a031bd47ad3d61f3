"""Say which of several scenarios is best, and how surely."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import fmean

from voyagesim.formats.faults import warn
from voyagesim.model.network import Network
from voyagesim.model.results.stress import SCENARIO, Run, Verdict
from voyagesim.model.scenario import Scenario
from voyagesim.studies.common import is_random
from voyagesim.studies.stress.cases import Case
from voyagesim.studies.years import estimate_over_years


def verdicts(cases: Sequence[Case], runs: Sequence[Run]) -> Iterator[Verdict]:
    """Compare the best variant with the next best, seed by seed, at each point of a sweep."""
    by_variant = {n: list(own) for n, own in groupby(runs, lambda run: run.variant)}
    for rivals in _rivals(cases):
        measure = _measure([case.scenario for case in rivals])
        sign = -1 if measure == "cost_per_teu" else 1
        figures = {
            case.number: {
                (run.seed, run.year): value
                for run in by_variant[case.number]
                if (value := getattr(run.kpis, measure, None)) is not None
            }
            for case in rivals
        }
        seeds = sorted(set.intersection(*map(set, figures.values())))
        if not seeds:
            continue
        best, second, *_ = sorted(
            figures, key=lambda n: -sign * fmean(figures[n][s] for s in seeds)
        )
        leads = [sign * (figures[best][seed] - figures[second][seed]) for seed in seeds]
        lead = estimate_over_years([(year, n) for (_, year), n in zip(seeds, leads, strict=True)])
        is_exact = not any(is_random(case.scenario) for case in rivals)
        is_clear = lead.interval[0] > 0 if lead.interval else is_exact and lead.mean > 0
        yield Verdict(best, second, measure, lead, sum(n > 0 for n in leads), len(seeds), is_clear)


def warn_of_other_markets(cases: Sequence[Case]) -> None:
    """Warn if scenarios that are compared do not meet the same bookings, water and closures."""
    first, *others = next(_rivals(cases), [None])
    for other in others:
        assert first and other
        ours, theirs = _setting(first.scenario), _setting(other.scenario)
        if unlike := [what for what in ours if ours[what] != theirs[what]]:
            names = " and ".join(str(case.variant.changes[SCENARIO]) for case in (first, other))
            remedy = "; to share bookings, write each with [[services]]" * ("calls" in unlike)
            warn(f"{names} differ in their {', '.join(unlike)}, so not all is equal{remedy}")


def _rivals(cases: Sequence[Case]) -> Iterator[list[Case]]:
    """The variants at each point of the sweep, if several scenarios are compared."""
    if SCENARIO in cases[0].variant.changes:
        points = groupby(cases, lambda case: case.variant.changes | {SCENARIO: None})
        yield from (list(rivals) for _, rivals in points)


def _measure(scenarios: Sequence[Scenario]) -> str:
    """The KPI to rank by. A network's profit would count the calls that end its last journeys."""
    are_networks = all(isinstance(scenario, Network) for scenario in scenarios)
    if all(scenario.has_freight for scenario in scenarios):
        return "profit_per_week" if are_networks else "profit"
    if all(scenario.costs for scenario in scenarios):
        return "cost_per_teu"
    return "delivered_teu" if are_networks else "carried_teu"


def _setting(scenario: Scenario) -> dict[str, object]:
    """What decides a scenario's draws. One service draws by call, and a network by pair."""
    network = scenario if isinstance(scenario, Network) else None
    river = scenario.river
    return {
        "cargo": (sorted(line.model_dump_json() for line in scenario.cargo), scenario.uncertainty),
        "calls": None if network else [call.port for call in scenario.loop],
        "length": network.network.weeks if network else scenario.sailings,
        "start": (scenario.start_date, scenario.start_h),
        "river": river.model_copy(update={"priority_ships": ()}),
    }
