"""Whether a stow may sail, what it holds, and the restows that it will cost."""

# A sentence is its own key in the catalogue of words, so it is not split.
# ruff: noqa: E501

from voyagesim.checks.hydrostatics import binding_draft
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.report.answers.phrases import count_of_boxes, count_of_violations
from voyagesim.report.dates import day_text


def stow_in_words(found: StowCheck, say: Words = ENGLISH) -> list[str]:
    verdict = say("This stow breaks none of the limits that were checked.")
    if found.hatch_covers:
        verdict = say(
            "This stow breaks none of the limits that were checked, if hatch covers lie between hold and deck."
        )
    if found.violations:
        violations = count_of_violations(len(found.violations), say)
        verdict = say("Do not sail with this stow: it has {violations}.", violations=violations)
    return [verdict, _load(found, say), *[_restows(found, say)] * bool(found.stow)]


def leg_of(found: StowCheck, say: Words = ENGLISH) -> str:
    onward = say.place(found.ports[found.leaving + 1])
    if found.leaving < 0:
        return say("Arrival at {port}", port=onward)
    port, day = say.place(found.ports[found.leaving]), day_text(found.day, say, year=True)
    return say("Departure from {port} for {to} on {day}", port=port, to=onward, day=day)


def cargo_of(found: StowCheck, say: Words = ENGLISH) -> str:
    teu, weight_t = found.condition.teu, found.condition.weight_t
    said = say("{boxes} ({teu:,} TEU, {n:,.1f} t) in {full:.0%} of its slots")
    boxes = count_of_boxes(len(found.stow), say)
    return said.format(boxes=boxes, teu=teu, n=weight_t, full=teu / found.vessel.teu)


def _load(found: StowCheck, say: Words) -> str:
    cargo = cargo_of(found, say) if found.stow else say("no boxes")
    if not ((hull := found.vessel.hull) and (afloat := found.condition.afloat)):
        return say("The ship carries {cargo}.", cargo=cargo)
    limit_m, place = binding_draft(hull, found.limits)
    said = say(
        "The ship carries {cargo}, at a draft of {n:.2f} m against a limit of {limit:.2f} m ({place})."
    )
    return said.format(cargo=cargo, n=afloat.draft_m, limit=limit_m, place=say.place(place))


def _restows(found: StowCheck, say: Words) -> str:
    if not found.restows:
        return say("No box blocks another at a later port.")
    boxes = count_of_boxes(sum(len(blocked.ids) for blocked in found.restows), say)
    port = say.place(found.restows[0].port)
    return say(
        "At least {boxes} must be restowed later, starting at {port}.", boxes=boxes, port=port
    )
