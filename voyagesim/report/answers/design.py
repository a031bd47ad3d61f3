"""Which option of a design is best, by how much, how surely, and what holds it back."""

# A sentence is its own key in the catalogue of words, so it is not split.
# ruff: noqa: E501

from collections.abc import Iterator
from itertools import islice

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.design import Design, Option
from voyagesim.report.answers.phrases import with_prices
from voyagesim.report.design_words import faults, labels, no_leader, scale_of


def design_in_words(design: Design, say: Words = ENGLISH) -> list[str]:
    if not (leader := design.leader):
        return [no_leader(design, say)]
    lead, caveat = _lead(design, say), islice(_caveats(design, leader, say), 1)
    return [_best(design, leader, say), *lead, *caveat]


def other_faults(design: Design, say: Words = ENGLISH) -> list[str]:
    """List the faults that the answer does not already give."""
    return [fault for fault in faults(design, say) if fault != no_leader(design, say)]


def _amount(design: Design, value: float, say: Words, reach: float = 0) -> str:
    """Write a figure of the design's measure, in millions only if it is that large itself."""
    scale = scale_of(design)
    if abs(value) < scale.divisor / 10:
        scale = scale._replace(divisor=1, unit="", form=",.0f" if scale.unit else scale.form)
    figure = scale.show(value, (value - reach, value + reach) if reach else None)
    return say("{n} million", n=figure) if scale.unit else figure


def _best(design: Design, leader: Option, say: Words) -> str:
    name, value = labels(design, say)[leader.number], getattr(leader, design.ranked_by)
    best = (
        say("The best option is {name}") if design.options[1:] else say("The only option is {name}")
    )
    if value is None:
        return say("{best}, but it carries no cargo.", best=best.format(name=name))
    if design.ranked_by == "carried_teu_per_year":
        said = say("{best}, which carries {amount} TEU a year; with no prices, cargo decides.")
        return said.format(best=best.format(name=name), amount=f"{value:,.0f}")
    amount = _amount(design, abs(value), say)
    if design.ranked_by == "cost_per_teu":
        said = say("{best}, at a cost for each TEU of {amount}; with no freight, cost decides.")
    elif value < 0:
        said = say("{best}, with a yearly loss of {amount}.")
    else:
        said = say("{best}, with a yearly profit of {amount}.")
    return said.format(best=best.format(name=name), amount=with_prices(amount, design.prices, say))


def _lead(design: Design, say: Words) -> Iterator[str]:
    """Compare the leader with the others that keep the timetable."""
    rivals = [(n, o) for n, o in enumerate(design.options, 1) if o.keeps_timetable][1:]
    if tied := [(n, o.difference) for n, o in rivals if o.ties_with_leader]:
        ranks = say(", ").join(f"#{n}" for n, _ in tied)
        if any(gap and (gap.p5 or gap.p95) for _, gap in tied):
            yield say("Its lead over {ranks} may be luck; give more --runs.", ranks=ranks)
        else:
            yield say("It is level with {ranks}.", ranks=ranks)
    elif rivals and (gap := rivals[0][1].difference):
        if gap.interval:
            said = say(
                "It beats the next best ({name}) by {amount}, which is a clear lead (95 % confidence)."
            )
        else:
            said = say(
                "It beats the next best ({name}) by {amount}, but only one season was compared."
            )
        amount = _amount(
            design, abs(gap.mean), say, gap.interval[1] - gap.mean if gap.interval else 0
        )
        yield said.format(name=labels(design, say)[rivals[0][1].number], amount=amount)
    elif design.options[1:] and not rivals:
        yield say("No other option was seen to keep the timetable.")


def _caveats(design: Design, leader: Option, say: Words) -> Iterator[str]:
    """What a reader should know of the leader, the gravest first."""
    if leader.doubt:
        yield say(
            "But these seasons cannot tell whether it keeps the timetable; give more --runs or --days."
        )
    if leader.worst_year and leader.in_worst_year is not None:
        amount = _amount(design, leader.in_worst_year, say)
        said = say("Its worst year is {year} ({measure}: {amount}).")
        yield said.format(year=leader.worst_year, measure=scale_of(design, say).name, amount=amount)
    sign = -1 if design.ranked_by == "cost_per_teu" else 1
    for option in design.options:
        if not option.keeps_timetable and option.difference and sign * option.difference.mean > 0:
            name = labels(design, say)[option.number]
            yield say(
                "The timetable limits the choice: {name} would do better, but runs late.", name=name
            )
    if leader.rolled_share:
        share = max(leader.rolled_share, 0.001)
        yield say("It rolls {n:.1%} of the cargo (leaves it for a later ship).", n=share)
