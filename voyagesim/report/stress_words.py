"""How a stress test's variants and figures are worded, the same for the terminal and the page."""

from collections.abc import Iterator
from dataclasses import replace

from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.stress import Estimate, Stress, VariantSummary
from voyagesim.report.answers.phrases import count_of_runs, policy_in_words, policy_name


def with_plain_labels(stress: Stress, say: Words = ENGLISH) -> Stress:
    """Return the result with each policy in its labels named as a planner would."""
    summaries = []
    for variant, summary in zip(stress.variants, stress.summary, strict=True):
        label = summary.label
        if f" {label}".endswith(f" {variant.policy}"):
            label = label.removesuffix(variant.policy) + policy_name(variant.policy, say)
        summaries.append(replace(summary, label=label))
    return replace(stress, summary=tuple(summaries))


def heading(stress: Stress, say: Words = ENGLISH) -> str:
    variants = len(stress.variants)
    runs = count_of_runs(count := len(stress.runs) // variants, say)
    policies = dict.fromkeys(policy_in_words(each.policy, say) for each in stress.variants)
    parts = (
        say("{runs} for each of {n} variants", runs=runs, n=variants) if variants > 1 else runs,
        say(", ").join(policies),
        say.sentence(stress.prices),
        say("± is 95 % confidence") if count > 1 else "",
    )
    return say("; ").join(filter(None, parts))


def line_measures(stress: Stress) -> tuple[str, ...]:
    """Name the measures of time, fuel and money that any variant has."""
    money = "profit" if earns(stress) else "cost_per_teu"
    if money == "profit" and all("profit_per_week" in each.kpis for each in stress.summary):
        money = "profit_per_week"
    waits = any(run.kpis and run.kpis.water_wait_h for run in stress.runs)
    names = *["water_wait_h"] * waits, "round_trip_h", "punctuality", "fuel_t", money
    return tuple(name for name in names if any(name in each.kpis for each in stress.summary))


def earns(stress: Stress) -> bool:
    return any(run.kpis and run.kpis.revenue for run in stress.runs)


def gravity(summary: VariantSummary) -> list[float]:
    """Order variants by their troubles."""
    return [summary.kpis[n].mean for n in ("violations", "rolled_teu", "restows") if summary.kpis]


def mean_text(estimate: Estimate | None, name: str, sign: str = "") -> str:
    if estimate is None:
        return ""
    size = abs(estimate.mean)
    form = ",.0f" if size >= 10_000 else ",.1f" if size >= 100 else ".2f"
    form = ".1%" if LABELS[name][1].endswith("%") else form
    low, high = estimate.interval or (0, 0)
    reach = f" ± {high - estimate.mean:{form}}" if low < high else ""
    if reach and name == "punctuality" and not sign:  # its interval is lopsided
        reach = f" ({100 * low:.0f}-{100 * high:.0f})"
    return f"{estimate.mean:{sign}{form}}{reach}"


def worst_years(stress: Stress, say: Words = ENGLISH) -> Iterator[str]:
    """Name each variant's worst year."""
    for summary in stress.summary:
        of = say(" for {name}", name=summary.label) * (len(stress.summary) > 1)
        for year in (year for year in summary.years if year.year == summary.worst_year):
            if not any(year.harm):
                yield say("No year{of} has a violation, a rolled box or a wait for water.", of=of)
                continue
            harm = [
                say("{n:,.0f} TEU rolled", n=year.rolled_teu),
                say("{n:,.0f} h held by water", n=year.water_wait_h),
                say("{n:,.0f} TEU loaded after its end", n=year.overdue_teu)
                * bool(year.overdue_teu),
                say("violations {n:g}", n=year.violations) * bool(year.violations),
            ]
            said = say("The worst year{of} is {year}: {harm}.")
            yield said.format(of=of, year=year.year, harm=say(", ").join(filter(None, harm)))
