"""The page of one voyage."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from voyagesim.formats.data.words import Words, words_in
from voyagesim.model.cargo.box import Booking, Box
from voyagesim.model.network import Network
from voyagesim.model.results.record import Record
from voyagesim.model.ship.slots import slot_code
from voyagesim.report.answers.phrases import policy_in_words
from voyagesim.report.answers.voyage import voyage_in_words
from voyagesim.report.condition import unchecked_line
from voyagesim.report.dates import Calendar
from voyagesim.report.html.blocks import block_plan, strays
from voyagesim.report.html.boxes import signs, signs_on
from voyagesim.report.html.chart import THIRD
from voyagesim.report.html.condition import conditions_of
from voyagesim.report.html.depths import depth_chart
from voyagesim.report.html.limits import limit_charts
from voyagesim.report.html.network import network_page
from voyagesim.report.html.page import Tile, badges_of, render
from voyagesim.report.html.stowage import STOW_SCRIPTS, stowage_data
from voyagesim.report.html.timeline import ship_look, time_distance
from voyagesim.report.html.water import tight_legs, water_chart
from voyagesim.report.kpis import kpi_groups
from voyagesim.report.route import draft_limits, least_draft_to_spare
from voyagesim.report.water import arrival_ranges, range_note, rule_lines
from voyagesim.simulation.accounts import journeys

Pair = tuple[str, str]


class Left(NamedTuple):
    """Boxes rolled on one O-D pair for one reason."""

    origin: str
    destination: str
    reason: str
    boxes: list[Box]


def voyage_page(
    record: Record,
    differences: Sequence[str] | None = None,
    corrections: Sequence[str] = (),
    *,
    lang: str = "en",
) -> str:
    """Render a voyage's page. `differences` and `corrections` come from a replay, if any."""
    say = words_in(lang)
    differences = differences and [say.sentence(line) for line in differences]
    if isinstance(record.scenario, Network):
        return network_page(record, differences, list(_violations(record, say)), say)
    badges = badges_of([call.port for call in record.scenario.loop], record.scenario.edi.ports, say)
    left, tight = _left_ashore(record), tight_legs(record)
    rolled_teu: Counter[Pair] = Counter()
    for origin, destination, _, boxes in left:
        rolled_teu[origin, destination] += sum(box.teu for box in boxes)
    aboard = {stowed.box for call in record.calls for stowed in call.stow}
    in_use = {name for box in aboard for name in signs_on(box)}
    in_use |= {"changed"} if record.kept and record.kept.amendments else set()
    blocks = block_plan(record, say)
    in_use |= {"stray"} if any(strays(record, n) for n in range(len(record.calls))) else set()
    return render(
        "voyage.html",
        (*STOW_SCRIPTS, "departures.js", *["blocks.js"] * bool(blocks)),
        say=say,
        record=record,
        calendar=Calendar(record, say),
        differences=differences,
        corrections=[say.sentence(line) for line in corrections],
        frozen=", ".join(str(number + 1) for number in record.kept.frozen) if record.kept else "",
        slot_code=slot_code,
        by_pair=_by_pair,
        summary=voyage_in_words(record, say),
        policy=policy_in_words(record.policy, say),
        tiles=list(_tiles(record, say)),
        kpis=kpi_groups(record),
        violations=list(_violations(record, say)),
        unchecked=unchecked_line(record.scenario.vessel, say),
        conditions=conditions_of(record, say),
        draft_limits=draft_limits(record),
        badges=badges,
        signs=[sign for name, sign in signs(say).items() if name in in_use],
        stowage=stowage_data(record, badges, say),
        blocks=blocks,
        depths=depth_chart(record, say),
        time_distance=list(time_distance(record, say)),
        # A fleet's weeks do not fit a phone, so that chart scrolls.
        small_times=list(time_distance(record, say, THIRD))
        if record.scenario.sailings == 1
        else [],
        small_depths=depth_chart(record, say, THIRD),
        tight=tight,
        rules=list(rule_lines(record.scenario, say)),
        waters=water_chart(record, tight, say),
        small_waters=water_chart(record, tight, say, THIRD),
        expected=arrival_ranges(record, say),
        range_note=range_note(say),
        ship_look=ship_look,
        limit_charts=list(limit_charts(record, say)),
        carried_teu=_carried_teu(record),
        rolled_teu=rolled_teu,
        fared=journeys.by_pair(record.scenario, record.calls),
        left=left,
    )


def _tiles(record: Record, say: Words) -> Iterator[Tile]:
    """Yield the headline figures: cargo, limits, time and money."""
    kpis, calendar = record.kpis, Calendar(record, say)
    notes = {
        "carried_teu": say("of {n:,} offered", n=kpis.offered_teu),
        "rolled_teu": say("{n:.1%} of the offer", n=kpis.rolled_teu / max(kpis.offered_teu, 1)),
        "restows": say("in {n:,} crane moves", n=kpis.moves),
        "violations": say("listed below") if kpis.violations else say("of the limits checked"),
    }
    lines = {line.name: line for group in kpi_groups(record).values() for line in group}
    if "min_draft_margin_m" in lines and (tightest := least_draft_to_spare(record)):
        notes["min_draft_margin_m"] = say.place(tightest[1])
    else:
        notes["slot_utilisation"] = say("of {n:,} TEU", n=record.scenario.vessel.teu)
    for name, note in notes.items():
        alarm = name == "violations" and kpis.violations > 0
        yield Tile(say(lines[name].label), lines[name].value, note, alarm)
    day, clock = calendar.day(record.end_h), calendar.clock(record.end_h)
    if record.scenario.service and "punctuality" in lines:
        yield Tile(say("Punctuality"), lines["punctuality"].value, say("ends on {day}", day=day))
    else:
        length = say("{clock}, after {n:,.1f} days", clock=clock, n=kpis.hours / 24)
        yield Tile(say("Ends"), day, length)
    if money := lines.get("profit") or lines.get("revenue") or lines.get("cost_per_teu"):
        costs = record.scenario.costs
        yield Tile(say(money.label), money.value, say.sentence(costs.note) if costs else "")


def _violations(record: Record, say: Words) -> Iterator[str]:
    for number, call in enumerate(record.calls, 1):
        for what in map(say.sentence, call.violations):
            yield say("Call {n} ({port}): {what}", n=number, port=say.place(call.port), what=what)


def _by_pair(bookings: Sequence[Booking]) -> dict[Pair, tuple[int, int]]:
    """Sum the boxes and TEU that turn up for each O-D pair."""
    totals: dict[Pair, tuple[int, int]] = {}
    for line in bookings:
        boxes, teu = totals.get(pair := (line.origin, line.destination), (0, 0))
        totals[pair] = boxes + line.turning_up, teu + line.turning_up * line.size // 20
    return totals


def _bound_for(record: Record, box: Box) -> str:
    """Name a box's discharge port, or "?" if a faulty policy or an edit gave no real call."""
    return record.calls[box.destination].port if 0 <= box.destination < len(record.calls) else "?"


def _carried_teu(record: Record) -> Counter[Pair]:
    teu: Counter[Pair] = Counter()
    for number, call in enumerate(record.calls):
        for box in (stowed.box for stowed in call.stow if stowed.box.origin == number):
            teu[call.port, _bound_for(record, box)] += box.teu
    return teu


def _left_ashore(record: Record) -> list[Left]:
    """Group rolled boxes, most TEU first. As in the KPIs, a box counts at its first roll."""
    groups: dict[tuple[str, str, str], list[Box]] = defaultdict(list)
    for call in record.calls:
        for box, reason in call.rolled:
            if not box.times_rolled:
                groups[call.port, _bound_for(record, box), reason].append(box)
    left = [Left(*key, boxes) for key, boxes in groups.items()]
    return sorted(left, key=lambda group: -sum(box.teu for box in group.boxes))
