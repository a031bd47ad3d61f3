"""The page of a design."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from voyagesim.formats.data.words import Words, words_in
from voyagesim.model.results.design import Design, Option
from voyagesim.model.results.stress import Interval
from voyagesim.report import design_words as words
from voyagesim.report.answers.design import design_in_words, other_faults
from voyagesim.report.html.axes import name_axis, number_axis
from voyagesim.report.html.chart import HALF, THIRD, Chart
from voyagesim.report.html.page import Tile, render

_LOOKS = "c2", "c0", "c5", "c1"  # by standing, which has its own symbol too
_ROW_PX = 22
_MOST_DRAWN = 16

Ranked = list[tuple[int, Option]]


class _Measure(NamedTuple):
    """What one chart shows of each option."""

    title: str
    of: Callable[[Option], tuple[float | None, Interval | None]]
    divisor: float = 1
    is_share: bool = False
    line: float | None = None  # to draw across the options


def design_page(design: Design, lang: str = "en") -> str:
    say, ranked = words_in(lang), list(enumerate(design.options, 1))
    sailed = [(n, o) for n, o in ranked if o.carried_teu_per_year is not None]
    return render(
        "design.html",
        say=say,
        design=design,
        words=words,
        summary=design_in_words(design, say),
        faults=other_faults(design, say),
        labels=words.labels(design, say),
        scale=words.scale_of(design, say),
        tiles=_tiles(design, say),
        sailed=sailed,
        unsailed=[(n, o) for n, o in ranked if o.carried_teu_per_year is None],
        drawn=min(len(sailed), _MOST_DRAWN),
        charts={w: list(_charts(design, sailed[:_MOST_DRAWN], w, say)) for w in (THIRD, HALF)},
    )


def _tiles(design: Design, say: Words) -> list[Tile]:
    leader, scale = design.leader, words.scale_of(design, say)
    if not leader:
        return []
    figure = scale.show(getattr(leader, design.ranked_by), None)
    ship = say("{name} at {n:g} km/h", name=leader.vessel, n=leader.speed_kmh)
    tiles = [
        Tile(scale.title, figure, say.sentence(design.prices)),
        Tile(say("Ships"), str(leader.ships), ship),
    ]
    for name, label, form in (
        ("punctuality", say("Punctuality"), ".0%"),
        ("rolled_share", say("Share rolled"), ".1%"),
        ("co2_t_per_year", say("CO2 a year, t"), ",.0f"),
    ):
        if (value := getattr(leader, name)) is not None:
            ends = (format(end, form) for end in leader.intervals.get(name, ()))
            tiles.append(Tile(label, format(value, form), " – ".join(dict.fromkeys(ends))))
    return tiles


def _charts(design: Design, options: Ranked, width: int, say: Words) -> Iterator[Chart]:
    """Draw each figure in which the options differ."""

    def figure(name: str) -> Callable[[Option], tuple[float | None, Interval | None]]:
        return lambda option: (getattr(option, name), option.intervals.get(name))

    def gap(option: Option) -> tuple[float | None, Interval | None]:
        if option.difference:
            return option.difference.mean, option.difference.interval
        return 0 if option is design.leader else None, None

    scale = words.scale_of(design, say)
    against = say(", ").join(filter(None, (say("Against the best"), scale.unit)))
    least = design.least_punctuality
    for measure in (
        _Measure(scale.title, figure(design.ranked_by), scale.divisor),
        _Measure(against, gap, scale.divisor, line=0),
        _Measure(say("Punctuality"), figure("punctuality"), is_share=True, line=least),
        _Measure(say("Share rolled"), figure("rolled_share"), is_share=True),
    ):
        means = (measure.of(option)[0] for _, option in options)
        if len({round(mean, 3) for mean in means if mean is not None}) > 1:
            yield _rows(design, options, measure, width, say)


def _rows(design: Design, options: Ranked, measure: _Measure, width: int, say: Words) -> Chart:
    """Give each option a row of its own, so that no point can hide another."""
    spans = {
        row: [value / measure.divisor for value in (mean, *(interval or (mean, mean)))]
        for row, (mean, interval) in enumerate(measure.of(option) for _, option in options)
        if mean is not None
    }
    lines = [] if measure.line is None else [measure.line]
    values = [*lines, *(value for span in spans.values() for value in span)]
    x = number_axis(values, percent=measure.is_share, steps=4 if width > THIRD else 2)
    named = words.labels(design, say)
    y = name_axis([f"#{rank}: {named[option.number]}" for rank, option in options], downward=True)
    chart = Chart(measure.title, x, y, width, _ROW_PX * len(options))
    for line in lines:
        chart.rule("limit" if measure.is_share else "whisker", x=line)
    standings = [_standing(design, option) for _, option in options]
    for standing in sorted(set(standings)):
        chart.explain(_standing_name(standing, say), f"point {_LOOKS[standing]}", standing)
    for row, (mean, *ends) in spans.items():
        look, tip = _LOOKS[standings[row]], format(mean, ".1%" if measure.is_share else ",.2f")
        chart.line(f"curve {look}", [(end, row) for end in ends])
        chart.dots(f"point {look}", [(mean, row)], standings[row], tip)
    return chart


def _standing(design: Design, option: Option) -> int:
    if option is design.leader or option.ties_with_leader:
        return 0
    if option.doubt:
        return 3
    return 1 if option.keeps_timetable else 2


def _standing_name(standing: int, say: Words) -> str:
    return (
        say("The best, or level with it"),
        say("Keeps the timetable"),
        say("Misses the timetable"),
        say("Timetable in doubt"),
    )[standing]
