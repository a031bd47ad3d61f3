"""The page of a routed week."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from voyagesim.formats.data.words import Words, words_in
from voyagesim.model.results.routing import Routing
from voyagesim.report.dates import day_text
from voyagesim.report.html.handovers import Handover, changes_of, ribbons
from voyagesim.report.html.page import Tile, render
from voyagesim.report.network import week


def routing_page(routing: Routing, lang: str = "en") -> str:
    say, handed = words_in(lang), _handovers(routing)
    return render(
        "routing.html",
        say=say,
        routing=routing,
        start=day_text(routing.scenario.start_date, say, year=True),
        summary=week.week_in_words(routing, say),
        late=list(week.late_services(routing, say)),
        tiles=list(_tiles(routing, say)),
        paths=week.pair_paths(routing),
        left=week.left_behind(routing),
        changes=changes_of(handed),
        ribbons=ribbons(handed, [service.name for service in routing.services], say),
        way_text=week.way_text,
        worth_text=week.worth_text,
        fullness=week.fullness,
    )


def _tiles(routing: Routing, say: Words) -> Iterator[Tile]:
    carried, costs = routing.carried_teu, routing.scenario.costs
    if routing.aim == "margin":
        note = say.sentence(costs.note) if costs else ""
        yield Tile(say("Margin a week"), f"{routing.margin_per_week:,.0f}", note)
    booked = say("of {n:,} offered", n=round(routing.offered_teu))
    yield Tile(say("TEU carried"), f"{carried:,.0f}", booked)
    if routing.transhipped_teu:
        share = say("{n:.0%} of those carried", n=routing.transhipped_teu / carried)
        yield Tile(say("TEU that change ship"), f"{routing.transhipped_teu:,.0f}", share)
    if boxes := sum(path.boxes for path in routing.paths):
        days = sum(path.boxes * path.transit_days for path in routing.paths) / boxes
        yield Tile(say("Days in transit"), f"{days:,.1f}", say("on average"))
    full = sum(bool(leg.full) for leg in routing.legs)
    yield Tile(say("Full legs"), f"{full:,}", say("of {n:,}", n=len(routing.legs)))


def _handovers(routing: Routing) -> dict[Handover, float]:
    teu: dict[Handover, float] = defaultdict(float)
    for path in routing.paths:
        for ride, after in pairwise(path.rides):
            teu[Handover(ride.service, after.service, after.origin)] += path.teu
        teu[Handover(path.rides[-1].service, None)] += path.teu
    return teu
