"""The flows between services, as ribbons: where each service's boxes go when they leave it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from voyagesim.formats.data.words import Words
from voyagesim.report.html.axes import label_px
from voyagesim.report.html.chart import THIRD, Drawing

_TOP_PX, _RIBBONS_PX, _GAP_PX, _BAR_PX = 24, 190, 14, 6
_LONGEST_NAME = 14
SERVICE_COLOURS = 6  # s0 to s5 in page.css


class Handover(NamedTuple):
    """Boxes that leave a service."""

    service: str
    onward: str | None  # the next service, or None if they are delivered
    hub: str = ""


def service_look(services: Sequence[str], name: str) -> str:
    return f"s{services.index(name) % SERVICE_COLOURS}"


def changes_of(teu: Mapping[Handover, float]) -> list[tuple[Handover, float]]:
    """The handovers to another ship, the largest first."""
    return sorted(((h, n) for h, n in teu.items() if h.onward is not None), key=lambda row: -row[1])


def ribbons(teu: Mapping[Handover, float], services: Sequence[str], say: Words) -> Drawing | None:
    """Draw the services on the left, and the next services and delivery on the right."""
    if not changes_of(teu):
        return None
    links: dict[tuple[int, int], float] = defaultdict(float)
    for (service, onward, _), n in teu.items():
        after = len(services) if onward is None else services.index(onward)
        links[services.index(service), after] += n
    names = [_short(name) for name in services] + [say("Delivered")]
    sides = [sorted({link[side] for link in links}) for side in (0, 1)]
    px_a_teu = (_RIBBONS_PX + 4 * len(services)) / sum(links.values())
    left, right = (max(label_px(names[n]) for n in side) + 16 for side in sides)
    drawing = Drawing("", THIRD, 0)
    drawing.add("text", "tick", say("Off service"), x=0, y=11)
    drawing.add("text", "tick end", say("On to"), x=THIRD, y=11)

    tops: list[dict[tuple[int, int], float]] = [{}, {}]
    for side, x in enumerate((left - _BAR_PX, THIRD - right)):
        y: float = _TOP_PX
        for node in sides[side]:
            own, top = sorted(link for link in links if link[side] == node), y
            for link in own:
                tops[side][link], y = y, y + links[link] * px_a_teu
            drawing.add("rect", "lock", x=x, y=top, width=_BAR_PX, height=max(y - top, 1))
            look, text_x = ("", x + _BAR_PX + 4) if side else ("end", x - 4)
            drawing.add("text", look, names[node], x=text_x, y=(top + y) / 2 + 4)
            y += _GAP_PX
        drawing.height = max(drawing.height, round(y))
    for link, n in links.items():
        ends = ((left, tops[0][link]), (THIRD - right, tops[1][link]))
        look = "ribbon ends" if link[1] == len(services) else "ribbon"
        tip = f"{names[link[0]]} → {names[link[1]]}: {n:,.0f} TEU"
        look += " " + service_look(services, services[link[0]])
        drawing.add("path", look, tip=tip, d=_ribbon(ends, max(n * px_a_teu, 0.6)))
    return drawing


def _ribbon(ends: Iterable[tuple[float, float]], px: float) -> str:
    (x1, y1), (x2, y2) = ends
    x = (x1 + x2) / 2
    return (
        f"M{x1:.1f} {y1:.1f}C{x:.1f} {y1:.1f} {x:.1f} {y2:.1f} {x2:.1f} {y2:.1f}v{px:.1f}"
        f"C{x:.1f} {y2 + px:.1f} {x:.1f} {y1 + px:.1f} {x1:.1f} {y1 + px:.1f}z"
    )


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
