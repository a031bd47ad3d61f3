"""The page of a stress test."""

from voyagesim.formats.data.kpis import LABELS
from voyagesim.model.results.stress import Stress, VariantSummary
from voyagesim.report.html.page import Tile, render
from voyagesim.report.html.stress_charts import differences, distributions, sweeps
from voyagesim.report.stress import line_measures, worst_years

_COMPARED = "carried_teu", "rolled_teu", "restows", "violations", "slot_utilisation", "hours"
_TROUBLES = "roll", "restow", "violation"


def stress_page(stress: Stress) -> str:
    measures = line_measures(stress)
    compared = *_COMPARED, *measures
    return render(
        "stress.html",
        stress=stress,
        labels=LABELS,
        compared=compared,
        troubles=_TROUBLES,
        worst_years=list(worst_years(stress)),
        tiles=_tiles(stress.summary[0]) if len(stress.summary) == 1 else [],
        failed=[
            f"{summary.label}, seed {voyage.seed}: {voyage.what}"
            for summary in stress.summary
            for voyage in summary.failed
        ],
        sweeps={key: sweeps(stress, key, compared) for key in stress.variants[0].changes},
        distributions=distributions(stress, compared),
        differences=differences(stress, ("rolled_teu", "restows", *measures)),
    )


def _tiles(summary: VariantSummary) -> list[Tile]:
    tiles = [
        Tile(
            f"Mean {LABELS[name][0] if 'teu' in name else name}",
            f"{estimate.mean:,.1f}",
            f"P5 to P95: {estimate.p5:,.0f} to {estimate.p95:,.0f}",
        )
        for name in _COMPARED[:3]
        if (estimate := summary.kpis.get(name))
    ]
    return tiles + [
        Tile(
            f"Chance of a {trouble}",
            f"{chance.share:.1%}",
            "{:.1%} to {:.1%}".format(*chance.interval),
            alarm=trouble == "violation" and chance.share > 0,
        )
        for trouble in _TROUBLES
        if (chance := summary.chances.get(trouble))
    ]
