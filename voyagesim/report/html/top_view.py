"""The ship from above, with the bow on the left and starboard at the top."""

from collections.abc import Sequence
from typing import NamedTuple

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.report.html.chart import Drawing

LEFT_PX = 38  # for the labels and the bow
_TOP_PX, _BOTTOM_PX, _BOW_PX, _SIDE_PX = 18, 18, 14, 2


class Frame(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class TopView:
    """Where each bay and unit is drawn. `rows` are those of each bay, from the bow."""

    def __init__(self, rows: Sequence[int], bay_px: int, stack_px: int) -> None:
        self._rows, self._bay_px, self._stack_px = rows, bay_px, stack_px
        self._bottom = _TOP_PX + max(rows) * stack_px

    def outline(
        self, title: str, note: str, bays: Sequence[str], footing: str, say: Words = ENGLISH
    ) -> Drawing:
        """Draw the hull under the names of its `bays`. `footing` names the figures beneath it."""
        stern = LEFT_PX + self._bay_px * len(bays) + _SIDE_PX
        top, bottom = _TOP_PX - _SIDE_PX, self._bottom + _SIDE_PX
        drawing = Drawing(title, stern, self._bottom + _BOTTOM_PX, note)
        bow = f"L{LEFT_PX - _BOW_PX} {(top + bottom) / 2}"
        drawing.add("path", "deck", d=f"M{LEFT_PX - 2} {top}H{stern}V{bottom}H{LEFT_PX - 2}{bow}z")
        lines = 11, top + 12, bottom - 3, self.foot(0)[1]
        for label, y in zip((say("Bay"), say("stbd"), say("port"), footing), lines, strict=True):
            drawing.add("text", "tick", label, x=0, y=y)
        for bay, name in enumerate(bays):
            drawing.add("text", "tick middle", name, x=self.foot(bay)[0], y=lines[0])
        return drawing

    def foot(self, bay: int) -> tuple[float, float]:
        """Return the middle of the figure under a bay."""
        return LEFT_PX + (bay + 0.5) * self._bay_px, self._bottom + _BOTTOM_PX - 3

    def frame(self, bay: int, first: int, stacks: int) -> Frame:
        """Place a unit whose `first` stack is counted from 0 at the port side."""
        reach = (max(self._rows) - self._rows[bay]) / 2 + first + stacks
        x, y = LEFT_PX + bay * self._bay_px, self._bottom - reach * self._stack_px
        return Frame(x + 1, y + 1, self._bay_px - 2, stacks * self._stack_px - 2)
