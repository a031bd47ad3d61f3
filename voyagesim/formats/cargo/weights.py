"""Settle the unit of a weight column, and weigh each row's boxes."""

from collections import Counter

from voyagesim.formats.cargo.layout import Column, Layout
from voyagesim.formats.cargo.lines import Unit
from voyagesim.formats.cargo.values import (
    HEAVIEST_T,
    LIGHTEST_T,
    CellError,
    box_weight_t,
    readings,
    split_unit,
)

# Assumed, for lists that give no weights: by length, laden and empty.
ASSUMED_T = {(20, False): 14.0, (40, False): 21.0, (20, True): 2.3, (40, True): 3.8}
LIGHTEST_TARE_T = 1.5
_SAMPLE_ROWS = 2000


def column_unit(column: Column, layout: Layout, chosen: Unit | None) -> tuple[Unit, str]:
    """The unit, and how it is known. No box could be mistaken between tonnes and kilograms."""
    if chosen:
        return chosen, "as set"
    if column.unit:
        return column.unit, "from the header"
    counts = layout.of("count", "actual") if column.meaning == "total_weight" else []
    votes: Counter[Unit] = Counter()
    for _, cells in layout.rows[:_SAMPLE_ROWS]:
        padded = cells + [""] * len(layout.columns)
        number, unit = split_unit(padded[column.position])
        boxes = sum(sum(readings(padded[count.position])[:1]) for count in counts)
        units: list[Unit] = [unit] if unit else ["kg", "t"]
        votes.update(u for u in units if box_weight_t(number, u, int(min(boxes, 1e9)) or 1))
    return "t" if votes["t"] > votes["kg"] else "kg", "judged from the figures"


def weight_t(text: str, column_unit: Unit, boxes: int) -> float:
    """The weight of one of the `boxes` that together weigh `text`."""
    number, unit = split_unit(text)
    if weight := box_weight_t(number, unit or column_unit, boxes):
        return weight
    if not readings(number):
        raise CellError("is not a weight; write a positive number, such as 14500 or 14.5")
    raise CellError(
        f"read in {unit or column_unit} is not between {LIGHTEST_T} and {HEAVIEST_T} t a box; "
        "correct it, set unit, or map a sum for the row as total_weight"
    )
