"""The master's papers: one sheet for each departure, in English and Chinese together."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from markupsafe import Markup, escape

from voyagesim.formats.data.words import ENGLISH, Words, words_in
from voyagesim.formats.export.facts import paper_times
from voyagesim.model.cargo.box import Box
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import CallRecord, Record
from voyagesim.model.ship.slots import slot_code
from voyagesim.report.condition import figures_of, fillings, unchecked_line
from voyagesim.report.html.chart import Chart
from voyagesim.report.html.condition import Loading, departure_at, side_view, strength_curves
from voyagesim.report.html.page import render
from voyagesim.report.route import sails_on


class Paper(NamedTuple):
    number: int  # of the call, from 1
    call: CallRecord
    ship: str
    unchecked: str
    next_port: str
    leaves: str
    loading: Loading
    side_view: Chart | None
    dangerous: list[tuple[str, Box]]  # by slot, as are the next
    reefers: list[tuple[str, Box]]


class _Both(Words):
    """Says each thing in English, and then in Chinese. The result is markup."""

    def __init__(self) -> None:
        super().__init__("en", {})

    def __call__(self, label: str, /, **holes: object) -> str:
        return _in_both(lambda say: say(label, **holes))

    def place(self, name: str) -> str:
        return _in_both(lambda say: say.place(name))

    def sentence(self, text: str) -> str:
        return _in_both(lambda say: say.sentence(text))


def _in_both(said: Callable[[Words], str]) -> str:
    english, chinese = said(ENGLISH), said(words_in("zh"))
    if english == chinese:
        return escape(english)
    return Markup('{} <span lang="zh-CN">{}</span>').format(english, chinese)


def papers_page(record: Record, call: int | None = None, differences: Sequence[str] = ()) -> str:
    """Render the sheet of every departure, or of one `call`, counted from 1."""
    numbers = [n for n in range(len(record.calls)) if sails_on(record, n)]
    if call is not None and call - 1 not in numbers:
        raise InputError(
            f"call {call}: is no departure; give 1 to {numbers[-1] + 1}, but not a ship's last call"
        )
    say = _Both()
    return render(
        "papers.html",
        styles=("page.css", "papers.css"),
        say=say,
        scenario=record.scenario,
        differs=bool(differences),
        papers=[_paper(record, n, say) for n in (numbers if call is None else [call - 1])],
    )


def _paper(record: Record, number: int, say: Words) -> Paper:
    call, vessel = record.calls[number], record.vessel_at(number)
    departure, condition, view = departure_at(vessel, call), call.condition, None
    if vessel.hull and (afloat := condition.afloat):
        condition = replace(condition, afloat=replace(afloat, overweight_t=departure.overweight_t))
        view = side_view(vessel.hull, afloat, departure, say("Side view"))
    listed = [
        (slot_code(vessel.as_numbered(stowed[1:])), stowed.box)
        for stowed in sorted(call.stow, key=lambda stowed: stowed[1:])
    ]
    ships = sum(line.service.ships for line in record.scenario.lines if line.service)
    return Paper(
        number=number + 1,
        call=call,
        ship=(vessel.name or "—") + f" ({call.ship + 1})" * (ships > 1),
        unchecked=_in_both(lambda words: unchecked_line(vessel, words)),
        next_port=record.calls[number + 1].port,
        leaves=f"{paper_times(record, number).leaves:%Y-%m-%d %H:%M}",
        loading=Loading(
            list(figures_of(vessel, condition, call.limits, say)),
            fillings(vessel, call.ballast),
            list(strength_curves(departure, say)),
        ),
        side_view=view,
        dangerous=[(slot, box) for slot, box in listed if box.imdg],
        reefers=[(slot, box) for slot, box in listed if box.reefer],
    )
