"""The page of a checked stow."""

from voyagesim.checks.rules import Departure
from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.data.words import Words, words_in
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.report.answers.stow import leg_of, stow_in_words
from voyagesim.report.condition import balance_figures, figures_of, fillings, unchecked_line
from voyagesim.report.html.boxes import signs, signs_on
from voyagesim.report.html.condition import Loading, strength_curves
from voyagesim.report.html.page import badges_of, render
from voyagesim.report.html.stowage import STOW_SCRIPTS, checked_data


def check_page(found: StowCheck, lang: str = "en") -> str:
    say, number = words_in(lang), max(found.leaving, 0)
    in_use = {name for stowed in found.stow for name in signs_on(stowed.box)}
    return render(
        "check.html",
        (*STOW_SCRIPTS, "check.js"),
        say=say,
        found=found,
        labels=LABELS,
        leg=leg_of(found, say),
        summary=stow_in_words(found, say),
        violations=[say.sentence(line) for line in found.violations],
        hatch_covers=[say.sentence(line) for line in found.hatch_covers],
        unchecked=unchecked_line(found.vessel, say),
        loading=_loading(found, say),
        signs=[sign for name, sign in signs(say).items() if name in in_use],
        number=number,
        stowage=checked_data(found, number, badges_of(found.ports, found.locodes, say), say),
    )


def _loading(found: StowCheck, say: Words) -> Loading:
    """The figures that the ship has. The page names the others as not checked."""
    vessel, condition = found.vessel, found.condition
    figures = (
        *balance_figures(vessel, condition, say),
        *figures_of(vessel, condition, found.limits, say),
    )
    departure = Departure(vessel, found.stow, "restow", (), ballast=found.ballast)
    return Loading(
        [figure for figure in figures if figure.value],
        fillings(vessel, found.ballast),
        list(strength_curves(departure, say)),
    )
