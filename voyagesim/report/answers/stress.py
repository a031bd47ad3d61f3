"""What the runs of a stress test came to, and which variant is better, by how much and how surely."""

# A sentence is its own key in the catalogue of words, so it is not split.
# ruff: noqa: E501

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.stress import SCENARIO, Estimate, Run, Stress, VariantSummary, Verdict
from voyagesim.report.answers.phrases import count_of_runs, earnings, policy_in_words, with_prices
from voyagesim.report.stress_words import earns, gravity, mean_text, with_plain_labels
from voyagesim.studies.years import estimate_over_years

_LOWER_IS_BETTER = "cost_per_teu", "restows"

Draw = tuple[int, int | None]  # a seed and a year, which all variants meet alike


class _Lead(NamedTuple):
    """The best of several rivals against the next best, draw by draw."""

    variants: Sequence[int]  # of the best
    best: str
    second: str
    measure: str
    lead: Estimate
    wins: int
    runs: int
    is_clear: bool


def stress_in_words(stress: Stress, say: Words = ENGLISH) -> list[str]:
    stress = with_plain_labels(stress, say)
    ended = [summary for summary in stress.summary if summary.kpis]
    if not ended:
        return [say("Every run failed, so there are no figures.")]
    rivals, focus = _rivals(stress, say), max(ended, key=gravity)
    stored = _stored(stress, stress.verdicts[0]) if len(stress.verdicts) == 1 else None
    if lead := stored or _compare(stress, rivals):
        said = _lead_in_words(stress, lead, len(rivals), say)
        if not focus.kpis["violations"].mean:  # a broken limit is told whoever breaks it
            focus = max((stress.summary[n] for n in lead.variants), key=gravity)
    else:
        said = [_outcome(stress, focus, say)]
        said += [say("One run shows no spread; give more --runs.")] * (focus.voyages == 1)
    said.append(_trouble(stress, focus, say))
    if failed := sum(not run.kpis for run in stress.runs):
        said.append(
            say("{runs} failed, and the figures leave that out.", runs=count_of_runs(failed, say))
        )
    return said


def verdicts_by_point(stress: Stress, say: Words = ENGLISH) -> Iterator[str]:
    """Say which scenario is better at each point of a sweep, if there are several points."""
    stress = with_plain_labels(stress, say)
    for verdict in stress.verdicts if stress.verdicts[1:] else ():
        yield " ".join(_lead_in_words(stress, _stored(stress, verdict), 2, say))


def _stored(stress: Stress, verdict: Verdict) -> _Lead:
    best, second = (stress.summary[n].label for n in (verdict.best, verdict.second))
    figures = verdict.lead, verdict.wins, verdict.voyages, verdict.is_clear
    return _Lead([verdict.best], best, second, verdict.measure, *figures)


def _rivals(stress: Stress, say: Words) -> dict[str, list[int]]:
    """Name the rivals, each with its variants: scenarios and policies, or else a sweep's points."""
    has_policies = len({variant.policy for variant in stress.variants}) > 1
    rivals = defaultdict(list)
    for number, (variant, summary) in enumerate(zip(stress.variants, stress.summary, strict=True)):
        names = variant.changes.get(SCENARIO), policy_in_words(variant.policy, say) * has_policies
        rivals[say(", ").join(str(name) for name in names if name) or summary.label].append(number)
    return {name: own for name, own in rivals.items() if all(stress.summary[n].kpis for n in own)}


def _compare(stress: Stress, rivals: dict[str, list[int]]) -> _Lead | None:
    """Rank by money, or else by cargo. Between two that are level, restows decide."""
    runs: dict[Draw, dict[int, Run]] = defaultdict(dict)
    for run in (run for run in stress.runs if run.kpis):
        runs[run.seed, run.year][run.variant] = run
    wanted = {number for own in rivals.values() for number in own}
    paired = {draw: met for draw, met in runs.items() if wanted <= met.keys()}
    if len(rivals) < 2 or not paired:
        return None
    measures = _measure(stress, [met[n] for met in paired.values() for n in wanted]), "restows"

    def scores(name: str, measure: str) -> list[float]:
        sign = -1 if measure in _LOWER_IS_BETTER else 1
        return [
            sign * fmean(getattr(met[n].kpis, measure) for n in rivals[name])
            for met in paired.values()
        ]

    best, second, *_ = sorted(rivals, key=lambda name: [-fmean(scores(name, m)) for m in measures])
    measure = next(
        (m for m in measures if fmean(scores(best, m)) != fmean(scores(second, m))), measures[0]
    )
    leads = [a - b for a, b in zip(scores(best, measure), scores(second, measure), strict=True)]
    lead = estimate_over_years([(year, n) for (_, year), n in zip(paired, leads, strict=True)])
    is_clear = bool(lead.interval and lead.interval[0] > 0)
    wins = sum(n > 0 for n in leads)
    return _Lead(rivals[best], best, second, measure, lead, wins, len(leads), is_clear)


def _measure(stress: Stress, runs: Sequence[Run]) -> str:
    """Policies are not ranked by cost a TEU, which one could lower by leaving cargo behind."""
    by_cost = len({variant.policy for variant in stress.variants}) == 1
    money = ["profit_per_week", "profit"] if earns(stress) else ["cost_per_teu"] * by_cost
    names = *money, "delivered_teu", "carried_teu"
    return next(n for n in names if all(getattr(run.kpis, n) is not None for run in runs))


def _lead_in_words(stress: Stress, found: _Lead, rivals: int, say: Words) -> list[str]:
    names = {"best": found.best, "second": found.second, "runs": count_of_runs(found.runs, say)}
    if not found.lead.mean:
        said = say("Over {runs}, {best} and {second} are level: on average neither {gain}.")
        return [said.format(**names, gain=_gain(found.measure, "", say))]
    if rivals > 2:
        names["second"] = say("the next best, {name}", name=found.second)
    amount = mean_text(found.lead, found.measure)
    gain = _gain(found.measure, amount + " ", say)
    if found.measure.startswith(("profit", "cost")):
        gain = with_prices(gain, stress.prices, say)
    wins = say("holds in {n:,} of {runs}", n=found.wins, runs=names["runs"])
    if found.is_clear:
        said = say("Over {runs}, {best} is better than {second}: on average it {gain}.")
        surely = say("The lead is clear (95 % confidence), and {wins}.", wins=wins)
        if not found.lead.interval:
            surely = say("Nothing is left to chance, so that is sure.")
    else:
        said = say("Over {runs}, {best} is ahead of {second}: on average it {gain}.")
        surely = say("The lead may be luck, and {wins}; give more --runs.", wins=wins)
        if not found.lead.interval:
            surely = say("One run cannot tell whether that is luck; give more --runs.")
    return [said.format(**names, gain=gain), surely]


def _gain(measure: str, amount: str, say: Words) -> str:
    gains = {
        "profit": say("earns {amount}more"),
        "profit_per_week": say("earns {amount}more a week"),
        "cost_per_teu": say("costs {amount}less a TEU"),
        "delivered_teu": say("delivers {amount}more TEU"),
        "restows": say("needs {amount}fewer restows"),
    }
    return gains.get(measure, say("carries {amount}more TEU")).format(amount=amount)


def _outcome(stress: Stress, summary: VariantSummary, say: Words) -> str:
    kpis, runs = summary.kpis, count_of_runs(summary.voyages, say) + _under(stress, summary, say)
    if not (offered := kpis["offered_teu"].mean):
        return say("Over {runs}, no cargo was offered.", runs=runs)
    money = ""
    if earns(stress) and "profit" in kpis and "cost" in kpis and kpis["cost"].mean:
        money = earnings(kpis["profit"].mean, stress.prices, say)
    done = kpis.get("delivered_teu", kpis["carried_teu"]).mean
    said = say(
        "Over {runs}, on average {n:,.0f} of the {all:,.0f} TEU offered were carried{money}."
    )
    return said.format(runs=runs, n=done, all=offered, money=money)


def _trouble(stress: Stress, summary: VariantSummary, say: Words) -> str:
    """Say how often a variant broke a limit or, if never, rolled cargo."""
    runs = count_of_runs(summary.voyages, say) + _under(stress, summary, say)
    broken, rolled = (
        round(summary.chances[t].share * summary.voyages) for t in ("violation", "roll")
    )
    if broken:
        return say(
            "A limit of the ship or the river was broken in {n:,} of {runs}.", n=broken, runs=runs
        )
    if not (rolled and summary.ports):
        return say(
            "No run{under} rolled a box or broke a limit.", under=_under(stress, summary, say)
        )
    said = say("Cargo was rolled (left on the quay) in {n:,} of {runs}, most at {port}.")
    return said.format(n=rolled, runs=runs, port=say.place(summary.ports[0].port))


def _under(stress: Stress, summary: VariantSummary, say: Words) -> str:
    return say(" with {name}", name=summary.label) if stress.summary[1:] else ""
