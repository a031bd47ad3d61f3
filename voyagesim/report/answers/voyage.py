"""What a voyage carried, what limited it, and how another plan for it compares."""

# A sentence is its own key in the catalogue of words, so it is not split.
# ruff: noqa: E501

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.record import Record
from voyagesim.report.answers.phrases import (
    count_of_boxes,
    count_of_violations,
    duration,
    earnings,
    with_prices,
)
from voyagesim.report.route import least_draft_to_spare

_LIMIT_AT = re.compile(r"(air )?draft limit ([\d.]+) m: (.+)", re.DOTALL)
_LEAST_WAIT_H = 1


def voyage_in_words(record: Record, say: Words = ENGLISH) -> list[str]:
    """Say what was carried, then the gravest of: a broken limit, what held the load, the waits."""
    rest = *_broken(record, say), *_load_limit(record, say), *_delay(record, say)
    return [_outcome(record, say), *rest[:2]]


def call_in_words(record: Record, number: int) -> str:
    call = record.calls[number]
    teu, slots = call.condition.teu, record.vessel_at(number).teu
    work = f"discharges {count_of_boxes(call.discharged)} and loads {call.loaded:,}"
    return f"At {call.port} the ship {work}. It then has {teu:,} TEU in its {slots:,} slots."


def comparison_in_words(recorded: Record, replanned: Record) -> list[str]:
    """Say how a new plan for the same cargo differs from the recorded one."""
    was, now = recorded.kpis, replanned.kpis
    changes = [
        (now.violations - was.violations, "has {n} {more} violation{s}", "more", "fewer"),
        (now.carried_teu - was.carried_teu, "carries {n} TEU {more}", "more", "less"),
        (now.restows - was.restows, "needs {n} {more} restow{s}", "more", "fewer"),
    ]
    if recorded.scenario.has_freight and now.profit is not None and was.profit is not None:
        changes.append((round(now.profit - was.profit), "earns {n} {more}", "more", "less"))
    said = [
        words.format(n=f"{abs(n):,}", more=more if n > 0 else less, s="s" * (abs(n) != 1))
        for n, words, more, less in changes
        if n
    ]
    if not said:
        return ["The new plan carries as much as the recorded one, with as many restows."]
    listed = ", ".join(said[:-1]) + " and " * (len(said) > 1) + said[-1]
    return [
        f"Against the recorded plan, the new one {listed}.",
        "That holds for this cargo only; voyagesim stress compares plans over many runs.",
    ]


def _outcome(record: Record, say: Words) -> str:
    kpis, scenario = record.kpis, record.scenario
    ships = scenario.service.ships if scenario.service else 1
    who = say("The ship") if ships == 1 else say("The {n:,} ships", n=ships)
    if not kpis.offered_teu:
        said = say("No cargo was offered. {who} made all calls in {time}{ending}.")
    elif kpis.carried_teu == kpis.offered_teu:
        said = say("{who} carried all {all:,} TEU offered in {time}{ending}.")
    else:
        said = say("{who} carried {n:,} of the {all:,} TEU offered in {time}{ending}.")
    ending = _money(record, say) or _restows(record, say)
    time = duration(kpis.hours, say)
    return said.format(who=who, n=kpis.carried_teu, all=kpis.offered_teu, time=time, ending=ending)


def _money(record: Record, say: Words) -> str:
    kpis, costs = record.kpis, record.scenario.costs
    if costs and record.scenario.has_freight and kpis.profit is not None:
        return earnings(kpis.profit, costs.note, say)
    if costs and kpis.cost:
        return say(
            ", at a cost of {amount}", amount=with_prices(f"{kpis.cost:,.0f}", costs.note, say)
        )
    return say(", for a revenue of {n:,.0f}", n=kpis.revenue) if kpis.revenue else ""


def _restows(record: Record, say: Words) -> str:
    if (restows := record.kpis.restows) > 1:
        return say(", with {n:,} restows", n=restows)
    return say(", with 1 restow") if restows else say(", with no restows")


def _broken(record: Record, say: Words) -> Iterator[str]:
    if broken := [call for call in record.calls if call.violations]:
        yield say(
            "Do not sail this plan as it is: it has {violations}, starting at {port}.",
            violations=count_of_violations(record.kpis.violations, say),
            port=say.place(min(broken, key=lambda call: call.depart_h).port),
        )


def _load_limit(record: Record, say: Words) -> Iterator[str]:
    """Give the reason that rolled most TEU or, if none were rolled, the room that was left."""
    teu: Counter[str] = Counter()
    for box, reason in (rolled for call in record.calls for rolled in call.rolled):
        teu[reason] += box.teu * (not box.times_rolled)  # as in the KPIs
    if teu := +teu:
        ((reason, most),) = teu.most_common(1)
        if len(teu) == 1:
            said = say("{n:,} TEU were rolled (left on the quay), because {why}.")
        else:
            said = say("{n:,} TEU were rolled (left on the quay), {most:,} of them because {why}.")
        yield said.format(n=teu.total(), most=most, why=_cause(reason, say))
    elif not record.kpis.violations and (most := max(c.condition.teu for c in record.calls)):
        full = most / record.scenario.vessel.teu
        if tightest := least_draft_to_spare(record):
            said = say(
                "At most {full:.0%} of the slots were used, and the draft came within {n:z.2f} m of its limit ({place})."
            )
            if round(tightest[0], 2) == 0:
                said = say(
                    "At most {full:.0%} of the slots were used, but the draft reached its limit ({place})."
                )
            yield said.format(full=full, n=tightest[0], place=say.place(tightest[1]))
        else:
            yield say("At most {full:.0%} of the slots were used.", full=full)


def _cause(reason: str, say: Words) -> str:
    """Turn a roll's stored reason into the words that follow "because"."""
    if found := _LIMIT_AT.fullmatch(reason):
        holes = {"n": found[2], "place": say.place(found[3])}
        if found[1]:
            return say("the ship's height above water was limited to {n} m ({place})", **holes)
        return say("the draft was limited to {n} m ({place})", **holes)
    clauses = {
        "": say("of a reason that the policy did not give"),
        "no free slot": say("no slot was free"),
        "no free reefer plug": say("no reefer plug was free"),
        "its slot is kept for cargo from a later port": say("slots were kept for later ports"),
        "deadweight": say("the ship could carry no more weight"),
        "stack weight limit": say("the stacks could bear no more weight"),
        "stack height limit": say("the stacks could be no higher"),
        "it would cost more than it earns": say("they would cost more than they earn"),
    }
    return clauses.get(reason) or say("of this: {why}", why=say.sentence(reason))


def _delay(record: Record, say: Words) -> Iterator[str]:
    """Name the longest kind of wait, and the share of calls on time if some were late."""
    causes = {
        "lock wait": say("at the locks"),
        "berth wait": say("for a berth"),
        "closure": say("for a closed river to open"),
        "low water": say("for deeper water"),
        "low bridge": say("for room under a bridge"),
    }
    hours: dict[str, float] = defaultdict(float)
    for event in (event for event in record.events if event.activity in causes):
        hours[causes[event.activity]] += event.end_h - event.start_h
    waited = ""
    if hours and max(hours.values()) >= _LEAST_WAIT_H:
        cause = max(hours, key=hours.__getitem__)
        waited = say(
            "Waiting {why} took {time} in all", why=cause, time=duration(hours[cause], say)
        )
    if (share := record.kpis.punctuality) is None or share == 1:
        yield from [say("{waited}.", waited=waited)] if waited else ()
    elif waited:
        yield say("{waited}, and {n:.0%} of calls were on time.", waited=waited, n=min(share, 0.99))
    else:
        yield say("{n:.0%} of calls were on time.", n=min(share, 0.99))
