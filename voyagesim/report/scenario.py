"""What a valid scenario holds, with an estimate of its round trip and fleet size."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from rich.console import Console
from rich.text import Text

from voyagesim.formats.faults import some
from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.network import Network
from voyagesim.model.scenario import Scenario
from voyagesim.report.console import add_row, new_table, show, text
from voyagesim.report.network.services import show_network
from voyagesim.report.water import rule_lines
from voyagesim.simulation.navigation.schedule import Schedule, booked_loads, ships_needed


def show_scenario(console: Console, scenario: Scenario) -> None:
    if isinstance(scenario, Network):
        show_network(console, scenario)
        return
    loop, ship_teu = scenario.loop, scenario.vessel.teu
    teu, tonnes = map(list, zip(*booked_loads(scenario), strict=True))
    for box in scenario.on_board:
        for leg in range(scenario.first_call_at(box.destination)):
            teu[leg] += box.size // 20
            tonnes[leg] += box.weight_t
    table = new_table(
        "", "<From", "<To", "km", "TEU" if scenario.on_board else "TEU booked", "Of slots", "Tonnes"
    )
    for leg, call in enumerate(loop if scenario.service else loop[:-1]):
        after = loop[(leg + 1) % len(loop)]
        share = text(f"{teu[leg] / ship_teu:.0%}", "yellow" if teu[leg] > ship_teu else "")
        km = f"{abs(after.km - call.km):,.0f}"
        add_row(table, call.port, after.port, km, f"{teu[leg]:,}", share, f"{tonnes[leg]:,.0f}")
    boxes = sum(line.count for line in scenario.mean_sailing().cargo)
    summary = f"{len(loop)} calls, a {ship_teu:,} TEU ship, {boxes:,} boxes booked"
    summary += f" and {len(scenario.on_board):,} on board" * bool(scenario.on_board)
    valid = f"{scenario.name or 'The scenario'} is valid: {summary}."
    console.print(text(" ".join([valid, *_fullest_leg(scenario, teu[: table.row_count])])))
    show(console, table)
    for line in (
        *_history_lines(scenario),
        *_round_trip_lines(scenario),
        *map(text, rule_lines(scenario)),
    ):
        console.print(line)
    if remark := _free_waiting(scenario):
        console.print(text(remark, "yellow"))


def _fullest_leg(scenario: Scenario, teu: Sequence[int]) -> Iterator[str]:
    """Say whether the bookings fit the slots, which is all that is known before sailing."""
    if not (most := max(teu)):
        return
    loop, slots, leg = scenario.loop, scenario.vessel.teu, teu.index(most)
    name = f"The fullest leg, {loop[leg].port} to {loop[(leg + 1) % len(loop)].port},"
    if most > slots:
        yield f"{name} has {most - slots:,} TEU more than the ship has slots."
    else:
        yield f"{name} needs {most / slots:.0%} of the slots."
    yield "To see what the ship can really carry, use voyagesim run."


def _free_waiting(scenario: Scenario) -> str:
    """Remark on a rotation that has freight, but on which a box may wait for ever at no cost."""
    service, costs = scenario.service, scenario.costs
    if not (service and scenario.has_freight and scenario.planner.prefer == "money"):
        return ""
    if service.patience_days or (costs and costs.per_waiting_day):
        return ""
    return (
        "Waiting is free, so a box that pays little may wait for ever. "
        "Give [costs] per_waiting_day or [service] patience_days."
    )


def _history_lines(scenario: Scenario) -> list[Text]:
    history = scenario.history()
    if not (teu := history.teu_by_week()):
        return []
    words = f"That is an average sailing of a history of {len(teu)} weeks"
    words += f", which book {min(teu):,} to {max(teu):,} TEU each" if any(teu) else ""
    weeks = scenario.sailings * history.interval_days / WEEK_DAYS
    if scenario.uncertainty.draw_weeks:
        use = "Weeks are drawn from it at random."
    elif weeks == len(teu):
        use = "The sailings cover it once."
    else:
        rest = "it repeats" if weeks > len(teu) else "the rest is not sailed"
        use = f"The sailings cover {weeks:.4g} weeks, so {rest}."
    lines = [text(f"{words}. {use}")]
    if empty := [str(week) for week, booked in enumerate(teu, 1) if any(teu) and not booked]:
        lines.append(text(f"Weeks with no bookings: {some(empty)}.", "yellow"))
    return lines


def _round_trip_lines(scenario: Scenario) -> list[Text]:
    """Describe a rotation's round trip, and the ships that its interval needs."""
    service = scenario.service
    if not service:
        return []
    trips_h = Schedule(scenario).round_trips_h(scenario.sailings)
    mean_h, unqueued_h = fmean(trips_h), fmean(_unqueued(scenario).round_trips_h(scenario.sailings))
    words = f"A round trip takes about {mean_h:,.0f} h ({mean_h / 24:,.1f} days)"
    if max(trips_h) - min(trips_h) > 1:
        words += f", from {min(trips_h):,.0f} to {max(trips_h):,.0f} h"
    if mean_h - unqueued_h > 1:
        words += f", with {mean_h - unqueued_h:,.0f} h of mean lock queues"
    lines = [text(f"{words}.")]
    if not (interval := service.interval_days):
        every = f"{mean_h / 24 / service.ships:,.1f}"
        return [*lines, text(f"With {_ships(service.ships)}, one sails every {every} days.")]
    least, needed = ships_needed(unqueued_h, interval), ships_needed(mean_h, interval)
    words = f"A sailing every {interval:g} days takes {_ships(least)}"
    if needed > least:
        words += f" with no queue at the locks, and {needed} with the mean one"
    spare_h = 24 * interval * service.ships - mean_h
    if needed > service.ships:
        has = f"The service has {service.ships}, so each falls {-spare_h:,.0f} h behind"
        return [*lines, text(f"{words}. {has} on every round trip.", "yellow")]
    has = f"The service has {service.ships}, with {abs(spare_h):,.0f} h to spare"
    return [*lines, text(f"{words}. {has} on each round trip.")]


def _unqueued(scenario: Scenario) -> Schedule:
    at_once = {"wait_h": 0.0, "priority_wait_h": None, "periods": (), "booked": ()}
    locks = tuple(lock.model_copy(update=at_once) for lock in scenario.river.locks)
    river = scenario.river.model_copy(update={"locks": locks})
    return Schedule(scenario.model_copy(update={"river": river}))


def _ships(count: int) -> str:
    return f"{count:,} ship{'s' * (count != 1)}"
