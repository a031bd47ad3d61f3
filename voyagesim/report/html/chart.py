"""SVG charts as plain marks. The templates write them out, so all text is escaped there."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.report.html.axes import Axis, is_crowded, label_px, shortened, spread, widest_px

Point = tuple[float, float]

THIRD, HALF, WHOLE = 352, 540, 1104  # widths in pixels, as page.css lays charts out
_TOP, _RIGHT, _LINE, _SLANTED_LINE = 10, 18, 13, 19
_SYMBOLS = (  # disc, square, triangle, diamond and wedge, each drawn from its centre
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "m-3.5-3.5h7v7h-7z",
    "m0-5l4.5 8h-9z",
    "m0-5l5 5l-5 5l-5-5z",
    "m0 5l4.5-8h-9z",
)


class Mark(NamedTuple):
    tag: str
    attributes: dict[str, object]
    text: str = ""
    tip: str = ""


class Drawing:
    """Marks placed in pixels. `look` is always a class of page.css."""

    def __init__(self, title: str, width: float, height: float, note: str = "") -> None:
        self.title, self.note, self.width, self.height = title, note, width, height
        self.marks: list[Mark] = []
        self.legend: list[tuple[str, str, str]] = []  # label, look and outline

    def add(self, tag: str, look: str, text: str = "", tip: str = "", **where: float | str) -> None:
        rounded = {k: v if isinstance(v, str) else f"{v:.1f}" for k, v in where.items()}
        self.marks.append(Mark(tag, {"class": look, **rounded}, text, tip))

    def has(self, look: str) -> bool:
        """Say whether anything is drawn in that look, so that a legend should explain it."""
        return any(
            m.attributes["class"] == look and m.attributes.get("d") != "" for m in self.marks
        )


class Chart(Drawing):
    """Marks placed by value."""

    def __init__(
        self, title: str, x: Axis, y: Axis, width: int = THIRD, height: int = 160, note: str = ""
    ) -> None:
        """Draw the axes. `height` is that of the plot alone, without its labels."""
        self.x, self.y = x, y
        self._left, self._bottom = max(44, widest_px(y) + 18), _TOP + height
        self._right: float = width - _RIGHT
        slanted = is_crowded(x, self._right - self._left)
        for value, label in () if slanted else x.ticks[-1:]:  # the last label must fit too
            beyond_px = label_px(label) / 2 - (1 - x.share(value)) * (self._right - self._left)
            self._right = min(self._right, width - beyond_px)
        below = 24 + slanted * 0.62 * widest_px(x) + 16 * bool(x.title)
        if slanted:
            self._left = max(self._left, 0.7 * widest_px(x))
        super().__init__(title, width, round(self._bottom + below), note)
        self._draw_x(slanted)
        self._draw_y()

    def line(self, look: str, *runs: Iterable[Point], tip: str = "") -> None:
        path = "".join("M" + "L".join(self._at(*point) for point in run) for run in runs)
        self.add("path", look, tip=tip, d=path)

    def rule(self, look: str, *, x: float | None = None, y: float | None = None) -> None:
        """Draw a line right across the plot, at `x` or at `y`."""
        if x is not None:
            self.line(look, [(x, self.y.low), (x, self.y.high)])
        if y is not None:
            self.line(look, [(self.x.low, y), (self.x.high, y)])

    def dots(self, look: str, points: Iterable[Point], symbol: int = 0, tip: str = "") -> None:
        shape = _SYMBOLS[symbol % len(_SYMBOLS)]
        self.add("path", look, tip=tip, d="".join(f"M{self._at(*p)}{shape}" for p in points))

    def box(
        self, look: str, one: Point, other: Point, tip: str = "", least: Point = (0, 0)
    ) -> None:
        """Draw a rectangle between two corners, of at least the `least` size in pixels."""
        (x1, y1), (x2, y2) = self._px(*one), self._px(*other)
        width, height = max(abs(x2 - x1), least[0]), max(abs(y2 - y1), least[1])
        x, y = (x1 + x2 - width) / 2, (y1 + y2 - height) / 2
        self.add("rect", look, tip=tip, x=x, y=y, width=width, height=height)

    def label(self, look: str, point: Point, text: str, shift: Point = (0, 0)) -> None:
        x, y = self._px(*point)
        self.add("text", look, text, x=x + shift[0], y=y + shift[1])

    def box_plot(
        self, look: str, place: int, values: Sequence[float], form: str, say: Words = ENGLISH
    ) -> None:
        """Draw quartiles, whiskers to the extremes and a diamond at the mean."""

        def at(value: float, aside: float = 0) -> Point:
            return (place + aside, value) if self.y.grid else (value, place + aside)

        least, lower, median, upper, most = np.percentile(values, [0, 25, 50, 75, 100])
        mean = float(np.mean(values))
        figures = {"least": least, "median": median, "mean": mean, "most": most}
        said = say("least {least}, median {median}, mean {mean}, most {most}")
        tip = said.format_map({name: format(value, form) for name, value in figures.items()})
        caps = ([at(end, -0.12), at(end, 0.12)] for end in (least, most))
        self.line("whisker", [at(least), at(most)], *caps)
        self.box(f"quartiles {look}", at(lower, -0.28), at(upper, 0.28), tip, least=(1, 1))
        self.line("median", [at(median, -0.28), at(median, 0.28)])
        self.dots("mean", [at(mean)], symbol=3, tip=tip)

    def per_px(self) -> Point:
        """Return what one pixel is worth along each axis."""
        return (
            (self.x.high - self.x.low) / (self._right - self._left),
            (self.y.high - self.y.low) / (self._bottom - _TOP),
        )

    def explain(self, label: str, look: str, symbol: int) -> None:
        self.legend.append((label, look, "M7 7" + _SYMBOLS[symbol % len(_SYMBOLS)]))

    def _px(self, x: float, y: float) -> Point:
        return (
            self._left + self.x.share(x) * (self._right - self._left),
            self._bottom - self.y.share(y) * (self._bottom - _TOP),
        )

    def _at(self, x: float, y: float) -> str:
        return "{:.1f} {:.1f}".format(*self._px(x, y))

    def _draw_x(self, slanted: bool) -> None:
        places = [self._px(value, self.y.low)[0] for value, _ in self.x.ticks]
        if slanted and len(places) * _SLANTED_LINE < self._right - self._left:
            places = spread(places, _SLANTED_LINE, self._right + 8)
        for (value, label), x in zip(self.x.ticks, places, strict=True):
            if self.x.grid:
                self.rule("grid", x=value)
            y = self._bottom + 16
            if slanted:
                turn = f"translate({x + 4:.1f} {y - 4}) rotate(-38)"
                self.add("text", "tick end", shortened(label), transform=turn)
            else:
                self.add("text", "tick middle", shortened(label), x=x, y=y)
        self.rule("axis", y=self.y.low)
        if self.x.title:
            middle = (self._left + self._right) / 2
            self.add("text", "tick middle", self.x.title, x=middle, y=self.height - 5)

    def _draw_y(self) -> None:
        ticks = sorted((self._px(self.x.low, v)[1], v, label) for v, label in self.y.ticks)
        places = spread([tick[0] for tick in ticks], _LINE, self._bottom + 4)
        for (y, value, label), place in zip(ticks, places, strict=True):
            if self.y.grid:
                self.rule("grid", y=value)
                self.add("path", "grid", d=f"M{self._left - 8:.1f} {place:.1f}l8 {y - place:.1f}")
            self.add("text", "tick end", shortened(label), x=self._left - 10, y=place + 4)
