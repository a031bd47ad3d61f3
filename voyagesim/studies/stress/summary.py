"""Sum up the voyages of each variant."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace

from voyagesim.model.results.record import Kpis
from voyagesim.model.results.stress import (
    SCENARIO,
    Estimate,
    Loss,
    Notable,
    Run,
    VariantSummary,
    Year,
)
from voyagesim.studies.common import is_random
from voyagesim.studies.estimates import chance, difference_of_shares, share
from voyagesim.studies.stress.cases import Case
from voyagesim.studies.years import estimate_over_years, means_by_year

_TROUBLES = {"violation": "violations", "roll": "rolled_teu", "restow": "restows"}  # gravest first
_WORST_SHOWN = 3

BySeed = dict[tuple[int, int | None], Kpis]  # and by year


def summarise(cases: Sequence[Case], runs: Sequence[Run]) -> Iterator[VariantSummary]:
    """Sum up each variant, and compare it with the first one at its point of the sweep.

    With only one policy and one scenario, compare it with the sweep's first point.
    """
    runs_of: list[list[Run]] = [[] for _ in cases]
    for run in runs:
        runs_of[run.variant].append(run)
    ended = [{(run.seed, run.year): run.kpis for run in own if run.kpis} for own in runs_of]
    first = cases[0].variant.changes
    policies = len({case.variant.policy for case in cases if case.variant.changes == first})
    rivals = policies * len({case.variant.changes.get(SCENARIO) for case in cases})
    for case, own, kpis in zip(cases, runs_of, ended, strict=True):
        against = case.number - case.number % rivals if rivals > 1 else 0
        compared = against != case.number
        sailings = case.scenario.sailings if is_random(case.scenario) else None
        years = _years(own)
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
            failed=tuple(_notable(case, r.seed, r.year, r.error) for r in own if r.error),
            against=against if compared else None,
            differences=_estimates(kpis, sailings, ended[against]) if compared else {},
            years=years,
            worst_year=max(years, key=lambda year: year.harm).year if years else None,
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
            (key[1], getattr(own, name), 0 if less is None else getattr(less[key], name))
            for key, own in kpis.items()
            if less is None or key in less
        ]
        figures = [(year, own - other) for year, own, other in pairs if None not in (own, other)]
        values = [value for _, value in figures]
        if values and sailings and name == "punctuality":
            of_share = share if less is None else difference_of_shares
            estimates[name] = of_share(values, sailings * len(values))
        elif values:
            estimates[name] = each = estimate_over_years(figures)
            if name == "punctuality" and less is None and (ends := each.interval):
                estimates[name] = replace(each, interval=(max(ends[0], 0), min(ends[1], 1)))
    return estimates


def _years(runs: Sequence[Run]) -> tuple[Year, ...]:
    def means(name: str) -> dict[int, float]:
        figures = ((run.year, getattr(run.kpis, name)) for run in runs if run.kpis)
        return means_by_year(each for each in figures if each[1] is not None)

    names = "violations", "rolled_teu", "water_wait_h", "carried_teu", "profit"
    broken, rolled, held, carried, profit = map(means, names)
    late = means_by_year((run.year, run.overdue_teu) for run in runs if run.kpis)
    return tuple(
        Year(y, broken[y], rolled[y], held.get(y, 0), carried[y], profit.get(y), late[y])
        for y in sorted(carried)
    )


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
    troubles = {key: [getattr(k, name) for name in _TROUBLES.values()] for key, k in kpis.items()}
    keys = sorted(troubles, key=troubles.__getitem__, reverse=True)[:_WORST_SHOWN]
    words = "TEU rolled {1}, restows {2}, violations {0}"
    return tuple(
        _notable(case, *key, words.format(*troubles[key])) for key in keys if any(troubles[key])
    )


def _notable(case: Case, seed: int, year: int | None, what: str) -> Notable:
    return Notable(seed, f"in {year}, {what}" if year else what, case.command(seed, year), year)
