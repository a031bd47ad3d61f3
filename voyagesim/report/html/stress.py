"""The page of a stress test."""

from voyagesim.formats.data.kpis import GROUPS, LABELS
from voyagesim.formats.data.words import Words, words_in
from voyagesim.model.results.stress import SCENARIO, Stress, VariantSummary
from voyagesim.report.answers.phrases import policy_name
from voyagesim.report.answers.stress import stress_in_words, verdicts_by_point
from voyagesim.report.html.chart import HALF, THIRD
from voyagesim.report.html.page import Tile, render
from voyagesim.report.html.stress_charts import box_plots, differences, histograms, sweeps
from voyagesim.report.stress_words import heading, line_measures, with_plain_labels, worst_years

_CARGO = "carried_teu", "rolled_teu", "restows"
_JOURNEYS = "delivered_teu", "mean_transit_days"
_COMPARED = *_CARGO, "violations", "slot_utilisation", "hours"


def stress_page(stress: Stress, lang: str = "en") -> str:
    say, measures = words_in(lang), line_measures(stress)
    summary, by_point = stress_in_words(stress, say), list(verdicts_by_point(stress, say))
    stress, is_one = with_plain_labels(stress, say), len(stress.summary) == 1
    money = [name for name in measures if name in GROUPS["Money"]]
    journeys = _JOURNEYS if any("delivered_teu" in each.kpis for each in stress.summary) else ()
    time = () if "round_trip_h" in measures else ("hours",)
    drawn = tuple(dict.fromkeys((*money, *_CARGO, *journeys, "violations", *time, *measures)))
    paired = *money, *(journeys or ("carried_teu",)), "restows"
    troubles = {
        "roll": say("Runs with a rolled box"),
        "restow": say("Runs with a restow"),
        "violation": say("Runs with a violation"),
    }
    return render(
        "stress.html",
        say=say,
        stress=stress,
        heading=heading(stress, say),
        summary=summary,
        by_point=by_point,
        base=_base(stress, say),
        labels=LABELS,
        compared=(*_COMPARED, *journeys, *measures),
        troubles=troubles,
        worst_years=list(worst_years(stress, say)),
        tiles=_tiles(stress.summary[0], troubles, say) if is_one else [],
        failed=[
            say("{name}, seed {seed}: {what}", name=each.label, seed=run.seed, what=run.what)
            for each in stress.summary
            for run in each.failed
        ],
        sweeps={key: sweeps(stress, key, drawn, say) for key in stress.variants[0].changes},
        histograms=histograms(stress, (*drawn, "slot_utilisation"), say) if is_one else [],
        box_plots={w: [] if is_one else box_plots(stress, drawn, w, say) for w in (THIRD, HALF)},
        differences={w: differences(stress, paired, w, say) for w in (THIRD, HALF)},
    )


def _base(stress: Stress, say: Words) -> str:
    """Name what the differences are taken from."""
    bases = {each.against for each in stress.summary if each.against is not None}
    if len(bases) < 2:
        return stress.summary[0].label
    first, has_policies = stress.variants[0], len({each.policy for each in stress.variants}) > 1
    names = first.changes.get(SCENARIO), policy_name(first.policy, say) * has_policies
    return " ".join(str(name) for name in names if name)


def _tiles(summary: VariantSummary, troubles: dict[str, str], say: Words) -> list[Tile]:
    usually = say("in 9 runs of 10: {one:,.0f} to {other:,.0f}")
    tiles = [
        Tile(
            say("{what}, on average", what=say(LABELS[name][0])),
            f"{estimate.mean:,.1f}",
            usually.format(one=estimate.p5, other=estimate.p95) * (estimate.p5 < estimate.p95),
        )
        for name in _CARGO
        if (estimate := summary.kpis.get(name))
    ]
    truly = say("the true share: {one:.0%} to {other:.0%}")
    return tiles + [
        Tile(
            label,
            f"{chance.share:.1%}",
            truly.format(one=chance.interval[0], other=chance.interval[1]),
            alarm=trouble == "violation" and chance.share > 0,
        )
        for trouble, label in troubles.items()
        if (chance := summary.chances.get(trouble))
    ]
