"""What a network's run comes to, in plain sentences and in a row for each service."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.network import Network
from voyagesim.model.results.record import Kpis, Record
from voyagesim.model.scenario import Scenario
from voyagesim.report.condition import unchecked_line
from voyagesim.report.kpis import kpi_groups


class ServiceRow(NamedTuple):
    name: str
    ships: str  # such as "3 × 320"
    kpis: Kpis


def service_rows(record: Record) -> list[ServiceRow]:
    assert isinstance(record.scenario, Network)
    return [
        ServiceRow(each.name, f"{each.ships} × {each.vessel.teu:,}", record.services[each.name])
        for each in record.scenario.services
        if each.name in record.services
    ]


def money_of(record: Record) -> list[str]:
    """Name the KPIs of money that mean something: with no costs, there is no profit to show."""
    shown = {line.name for line in kpi_groups(record).get("Money", ())}
    return [name for name in ("revenue", "cost", "profit") if name in shown]


def unchecked_lines(scenario: Scenario, say: Words = ENGLISH) -> list[str]:
    """Say what could not be checked. Name the services, unless it is the same for all."""
    services = defaultdict(list)
    for line in scenario.lines:
        services[unchecked_line(line.vessel, say)].append(line.name)
    return [
        f"{say(', ').join(names)}: {said}" if len(services) > 1 else said
        for said, names in services.items()
        if said
    ]


def run_in_words(record: Record, say: Words = ENGLISH) -> list[str]:
    """Say what was delivered and earned, what changed ship, and what limited the run."""
    return [_outcome(record, say), *_changes(record.kpis, say), _limit(record, say)]


def _outcome(record: Record, say: Words) -> str:
    kpis = record.kpis
    said = say("{n:,} of the {all:,} TEU offered were delivered{days}{money}.")
    days, money = "", ""
    if kpis.mean_transit_days is not None:
        days = say(", in {n:,.1f} days on average", n=kpis.mean_transit_days)
    if kpis.profit is not None and "profit" in money_of(record):
        profit, loss = say(", at a profit of {n:,.0f}"), say(", at a loss of {n:,.0f}")
        money = (loss if kpis.profit < 0 else profit).format(n=abs(kpis.profit))
    return said.format(n=kpis.delivered_teu or 0, all=kpis.offered_teu, days=days, money=money)


def _changes(kpis: Kpis, say: Words) -> Iterator[str]:
    if kpis.transhipped_teu and kpis.mean_hub_days is not None:
        said = say("{teu:,} TEU changed ship, after {n:,.1f} days at a hub on average{missed}.")
        missed = ""
        if kpis.missed_connections:
            missed = say("; missed connections: {n:,}", n=kpis.missed_connections)
        yield said.format(teu=kpis.transhipped_teu, n=kpis.mean_hub_days, missed=missed)


def _limit(record: Record, say: Words) -> str:
    """Name a broken limit, or else the cause that held back most TEU."""
    kpis = record.kpis
    if kpis.violations:
        return say("The ships broke their limits; violations: {n:,}.", n=kpis.violations)
    rolled: Counter[tuple[str, str]] = Counter()
    for call in record.calls:
        for box, reason in call.rolled:
            rolled[call.port, reason] += box.teu * (not box.times_rolled)
    ((port, reason), teu), *_ = rolled.most_common(1) or [(("", ""), 0)]
    if (kpis.unserved_teu or 0) > teu:
        return say("The main limit: {n:,} TEU were for ports with no service.", n=kpis.unserved_teu)
    if not teu:
        return say("No ship left a box behind, so only the bookings limited it.")
    said = say("The main limit was at {port}, where ships left {n:,} TEU behind ({why}).")
    why = say.sentence(reason) or say("no reason given")
    return said.format(port=say.place(port), n=teu, why=why)
