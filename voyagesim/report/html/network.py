"""The page of a network's run."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from voyagesim.formats.data.kpis import LABELS
from voyagesim.formats.data.words import Words
from voyagesim.model.network import Network
from voyagesim.model.results.record import Record
from voyagesim.report.dates import Calendar
from voyagesim.report.html.axes import date_axis, number_axis
from voyagesim.report.html.chart import HALF, THIRD, WHOLE, Chart
from voyagesim.report.html.handovers import Handover, changes_of, ribbons, service_look
from voyagesim.report.html.journeys import journey_data
from voyagesim.report.html.page import Tile, render
from voyagesim.report.html.places import is_all_river
from voyagesim.report.html.timeline import time_distance
from voyagesim.report.kpis import kpi_groups
from voyagesim.report.network.run import money_of, run_in_words, service_rows, unchecked_lines
from voyagesim.simulation.accounts.hubs import hub_stock, loadings, transfers
from voyagesim.simulation.accounts.journeys import by_pair

_MOST_HUBS = 8
_DASHES = 5  # d0 to d4 in page.css


def network_page(
    record: Record, differences: Sequence[str] | None, violations: Sequence[str], say: Words
) -> str:
    network = record.scenario
    assert isinstance(network, Network)
    names, handed = [service.name for service in network.services], _handovers(network, record)
    looks = {name: f"{service_look(names, name)} d{n % _DASHES}" for n, name in enumerate(names)}
    ship_looks = [looks[each.name] for each in network.services for _ in range(each.ships)]
    stock = hub_stock(record.calls, transfers(record.calls))
    hubs = sorted(stock, key=lambda hub: -max(teu for _, teu in stock[hub]))[:_MOST_HUBS]
    return render(
        "network.html",
        ("journey.js",),
        say=say,
        record=record,
        calendar=Calendar(record, say),
        summary=run_in_words(record, say),
        differences=differences,
        violations=violations,
        unchecked=unchecked_lines(network, say),
        tiles=list(_tiles(record, say)),
        services=service_rows(record),
        money={name: say(LABELS[name][0]) for name in money_of(record)},
        looks=looks,
        is_all_river=is_all_river(network),
        time_distance=list(time_distance(record, say, looks=ship_looks)),
        changes=changes_of(handed),
        ribbons=ribbons(handed, names, say),
        stocks=[
            [_stock_chart(record, hub, stock[hub], width, say) for hub in hubs]
            for width in (THIRD, HALF if hubs[1:] else WHOLE)
        ],
        more_hubs=len(stock) - len(hubs),
        journeys=journey_data(record, ship_looks, say),
        fared=by_pair(network, record.calls),
        kpis=kpi_groups(record),
    )


def _tiles(record: Record, say: Words) -> Iterator[Tile]:
    kpis, costs = record.kpis, record.scenario.costs
    notes = {
        "delivered_teu": say("of {n:,} offered", n=kpis.offered_teu),
        "transhipped_teu": "",
        "lost_teu": "",
        "mean_transit_days": say("on average"),
        "violations": say("listed below") if kpis.violations else say("of the limits checked"),
        "profit": say.sentence(costs.note) if costs else "",
    }
    lines = {line.name: line for group in kpi_groups(record).values() for line in group}
    for name in (name for name in notes if name in lines and (notes[name] or getattr(kpis, name))):
        alarm = name == "violations" and kpis.violations > 0
        yield Tile(say(lines[name].label), lines[name].value, notes[name], alarm)


def _handovers(network: Network, record: Record) -> dict[Handover, float]:
    teu: dict[Handover, float] = defaultdict(float)
    for box in loadings(record.calls):
        handover = Handover(record.calls[box.origin].service, None)
        if box.onward:
            hub, _ = network.ports_of(ride := box.onward[0])
            handover = handover._replace(onward=network.services[ride.service].name, hub=hub)
        teu[handover] += box.teu
    return teu


def _stock_chart(
    record: Record, hub: str, steps: Sequence[tuple[float, int]], width: int, say: Words
) -> Chart:
    most, end_h = max(teu for _, teu in steps), max(record.end_h, 1)
    time = date_axis(0, end_h, Calendar(record, say), most=width // 88)
    note = say("at most {n:,} TEU", n=most)
    chart = Chart(say.place(hub), time, number_axis([0, most]), width, 120, note)
    spells = pairwise([(0, 0), *steps, (end_h, 0)])
    corners = [(hours, teu) for (start, teu), (end, _) in spells for hours in (start, end)]
    chart.line("stock", [*corners, (end_h, 0)])
    return chart
