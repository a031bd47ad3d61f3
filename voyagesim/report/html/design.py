"""The page of a design."""

from voyagesim.model.results.design import Design, Option
from voyagesim.report import design_words as words
from voyagesim.report.html.axes import name_axis, number_axis
from voyagesim.report.html.chart import HALF, Chart
from voyagesim.report.html.page import Tile, render

_SERVICE = {"punctuality": "Punctuality", "rolled_share": "Share of the cargo rolled"}
_STANDINGS = (  # each has its own symbol, so that nothing rests on colour
    ("The best, or level with it", "c2"),
    ("Keeps the timetable", "c0"),
    ("Misses the timetable", "c5"),
    ("Timetable in doubt", "c1"),
)
_ROW_PX = 22
_MOST_COMPARED = 12
_LABEL_PX = 15, 11  # the room that a rank takes

Ranked = list[tuple[int, Option]]


def design_page(design: Design) -> str:
    ranked = list(enumerate(design.options, 1))
    measured = [(n, o) for n, o in ranked if getattr(o, design.ranked_by) is not None]
    return render(
        "design.html",
        design=design,
        words=words,
        labels=words.labels(design),
        scale=words.scale_of(design),
        tiles=_tiles(design),
        sailed=[(n, o) for n, o in ranked if o.carried_teu_per_year is not None],
        unsailed=[(n, o) for n, o in ranked if o.carried_teu_per_year is None],
        scatters=[
            _scatter(design, measured, name)
            for name in _SERVICE
            if any(getattr(option, name) is not None for _, option in measured)
        ],
        gaps=_gaps(design, ranked),
    )


def _tiles(design: Design) -> list[Tile]:
    leader, scale = design.leader, words.scale_of(design)
    if not leader:
        return []
    tiles = [
        Tile(scale.title, scale.show(getattr(leader, design.ranked_by), None), design.prices),
        Tile("Ships", str(leader.ships), f"{leader.vessel} at {leader.speed_kmh:g} km/h"),
    ]
    for name, label, form in (
        ("punctuality", "Punctuality", ".0%"),
        ("rolled_share", "Rolled", ".1%"),
        ("co2_t_per_year", "CO2 a year, t", ",.0f"),
    ):
        if (value := getattr(leader, name)) is not None:
            ends = _ends(leader, name) if name in leader.intervals else ()
            tiles.append(Tile(label, format(value, form), " to ".join(f"{e:{form}}" for e in ends)))
    return tiles


def _scatter(design: Design, options: Ranked, service: str) -> Chart:
    scale, named, measure = words.scale_of(design), words.labels(design), design.ranked_by
    options = [(rank, option) for rank, option in options if getattr(option, service) is not None]
    shares = [getattr(option, service) for _, option in options]
    spanned = [0, 0.01] if service == "rolled_share" else [0.9, 1]
    x = number_axis([*shares, *spanned], _SERVICE[service], percent=True)
    x = x.widened((x.high - x.low) * 0.05)
    y = number_axis(end / scale.divisor for _, o in options for end in _ends(o, measure))
    chart = Chart(scale.title, x, y, HALF, height=280)
    for symbol, (label, look) in enumerate(_STANDINGS):
        chart.explain(label, f"point {look}", symbol)
    if service == "punctuality" and x.low < design.least_punctuality:
        chart.rule("limit", x=design.least_punctuality)
    points = [
        (share, getattr(o, measure) / scale.divisor)
        for share, (_, o) in zip(shares, options, strict=True)
    ]
    for (rank, option), point in reversed(list(zip(options, points, strict=True))):  # best on top
        standing = _standing(design, option)
        look = _STANDINGS[standing][1]
        chart.line(
            f"interval {look}", [(point[0], e / scale.divisor) for e in _ends(option, measure)]
        )
        figure = scale.show(getattr(option, measure), option.intervals.get(measure))
        chart.dots(f"point {look}", [point], standing, f"#{rank}: {named[option.number]}: {figure}")
    taken_px: list[tuple[float, float]] = []
    for (rank, _), point in zip(options, points, strict=True):  # a crowd names only its best
        across, up = x.share(point[0]) * HALF, y.share(point[1]) * 280
        if all(abs(across - a) > _LABEL_PX[0] or abs(up - u) > _LABEL_PX[1] for a, u in taken_px):
            chart.label("strong", point, str(rank), (7, 4))
            taken_px.append((across, up))
    return chart


def _gaps(design: Design, ranked: Ranked) -> Chart | None:
    scale, named = words.scale_of(design), words.labels(design)
    rows = [(n, o, o.difference) for n, o in ranked if o.difference and o.keeps_timetable]
    rows = rows[:_MOST_COMPARED]
    if not rows:
        return None
    ends = [[end / scale.divisor for end in gap.interval or [gap.mean]] for _, _, gap in rows]
    x = number_axis([0, *(end for both in ends for end in both)], scale.title)
    y = name_axis([f"#{rank}: {named[option.number]}" for rank, option, _ in rows], downward=True)
    chart = Chart("", x, y, HALF, _ROW_PX * len(rows))
    chart.rule("whisker", x=0)
    for row, (_, option, gap) in enumerate(rows):
        standing = _standing(design, option)
        look, tip = _STANDINGS[standing][1], scale.show(gap.mean, gap.interval, "+")
        chart.line(f"curve {look}", [(end, row) for end in ends[row]])
        chart.dots(f"point {look}", [(gap.mean / scale.divisor, row)], standing, tip)
    return chart


def _standing(design: Design, option: Option) -> int:
    if option is design.leader or option.ties_with_leader:
        return 0
    if option.doubt:
        return 3
    return 1 if option.keeps_timetable else 2


def _ends(option: Option, name: str) -> tuple[float, float]:
    return option.intervals.get(name) or (getattr(option, name),) * 2
