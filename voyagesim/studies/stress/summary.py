"""Sum up the voyages of each variant."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields

from voyagesim.model.results.record import Kpis
from voyagesim.model.results.stress import SCENARIO, Estimate, Loss, Notable, Run, VariantSummary
from voyagesim.studies.common import is_random
from voyagesim.studies.estimates import chance, difference_of_shares, estimate, share
from voyagesim.studies.stress.cases import Case

_TROUBLES = {"violation": "violations", "roll": "rolled_teu", "restow": "restows"}  # gravest first
_WORST_SHOWN = 3

BySeed = dict[int, Kpis]


def summarise(cases: Sequence[Case], runs: Sequence[Run]) -> Iterator[VariantSummary]:
    """Sum up each variant, and compare it with the first one at its point of the sweep.

    With only one policy and one scenario, compare it with the sweep's first point.
    """
    runs_of: list[list[Run]] = [[] for _ in cases]
    for run in runs:
        runs_of[run.variant].append(run)
    ended = [{run.seed: run.kpis for run in own if run.kpis} for own in runs_of]
    first = cases[0].variant.changes
    policies = len({case.variant.policy for case in cases if case.variant.changes == first})
    rivals = policies * len({case.variant.changes.get(SCENARIO) for case in cases})
    for case, own, kpis in zip(cases, runs_of, ended, strict=True):
        against = case.number - case.number % rivals if rivals > 1 else 0
        compared = against != case.number
        sailings = case.scenario.sailings if is_random(case.scenario) else None
        yield VariantSummary(
            label=_label(case, policies),
            voyages=len(kpis),
            kpis=_estimates(kpis, sailings),
            chances={
                trouble: chance(sum(getattr(each, name) > 0 for each in kpis.values()), len(kpis))
                for trouble, name in (_TROUBLES if kpis else {}).items()
            },
            ports=_ports(own, len(kpis)),
            pairs=_pairs(own, len(kpis)),
            worst=_worst(case, kpis),
            failed=tuple(Notable(r.seed, r.error, case.command(r.seed)) for r in own if r.error),
            against=against if compared else None,
            differences=_estimates(kpis, sailings, ended[against]) if compared else {},
        )


def _label(case: Case, policies: int) -> str:
    swept = [
        str(value) if key == SCENARIO else f"{key.rpartition('.')[2]}={value}"
        for key, value in case.variant.changes.items()
    ]
    return " ".join([*swept, *[case.variant.policy] * (policies > 1 or not swept)])


def _estimates(
    kpis: BySeed, sailings: int | None, less: BySeed | None = None
) -> dict[str, Estimate]:
    """`sailings` are those of one voyage, or None if nothing is left to chance."""
    estimates = {}
    for name in (field.name for field in fields(Kpis)):
        pairs = [
            (getattr(own, name), 0 if less is None else getattr(less[seed], name))
            for seed, own in kpis.items()
            if less is None or seed in less
        ]
        values = [own - other for own, other in pairs if None not in (own, other)]
        if values and sailings and name == "punctuality":
            of_share = share if less is None else difference_of_shares
            estimates[name] = of_share(values, sailings * len(values))
        elif values:
            estimates[name] = estimate(values)
    return estimates


def _ports(runs: list[Run], voyages: int) -> tuple[Loss, ...]:
    teu: Counter[str] = Counter()
    restows: Counter[str] = Counter()
    for run in runs:
        restows.update(dict(run.restows))
        for port, _, rolled_teu in run.rolled:
            teu[port] += rolled_teu
    ports = sorted(teu + restows, key=lambda port: (-teu[port], -restows[port]))
    return tuple(Loss(port, None, teu[port] / voyages, restows[port] / voyages) for port in ports)


def _pairs(runs: list[Run], voyages: int) -> tuple[Loss, ...]:
    teu: Counter[tuple[str, str]] = Counter()
    for run in runs:
        teu.update({(port, to): rolled_teu for port, to, rolled_teu in run.rolled})
    return tuple(Loss(*pair, total / voyages, None) for pair, total in teu.most_common())


def _worst(case: Case, kpis: BySeed) -> tuple[Notable, ...]:
    troubles = {seed: [getattr(k, name) for name in _TROUBLES.values()] for seed, k in kpis.items()}
    seeds = sorted(troubles, key=troubles.__getitem__, reverse=True)[:_WORST_SHOWN]
    words = "TEU rolled {1}, restows {2}, violations {0}"
    return tuple(
        Notable(seed, words.format(*troubles[seed]), case.command(seed))
        for seed in seeds
        if any(troubles[seed])
    )
