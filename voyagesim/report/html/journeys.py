"""Every box's journey through a network, as data for journey.js. Boxes that fared alike share."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from voyagesim.formats.data.words import Words
from voyagesim.model.results.record import Record
from voyagesim.model.ship.slots import slot_code
from voyagesim.report.dates import Calendar
from voyagesim.simulation.accounts.journeys import final_port, journeys

Stage = tuple[float, int, int, str]  # its hour and call; a ride's last call or -1; why it was left


def journey_data(record: Record, looks: Sequence[str], say: Words) -> dict[str, Any]:
    """List the calls, and for each pair of ports its journeys. `looks` are those of the ships."""
    calls, calendar = record.calls, Calendar(record, say)
    stages, slots = _stages(record, say)
    lost = {(n.offered_at, n.to) for n in journeys(record.scenario, calls) if n.fate == "lost"}
    pairs: dict[tuple[str, str], dict[Any, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for number in sorted(range(len(calls)), key=lambda n: calls[n].berth_h):
        for box in calls[number].draw.offered:
            to = final_port(record.scenario, calls, box.destination, box.onward)
            steps = tuple(stage[1:] for stage in sorted(stages.get(box.id, ())))
            rides = [end for _, end, _ in steps if end >= 0]
            fate = "lost" if (number, to) in lost and not rides else "waiting"
            fate = "delivered" if len(rides) > len(box.onward) else fate
            own = [box.id, box.size, box.weight_t, *(code for _, code in sorted(slots[box.id]))]
            pairs[calls[number].port, to][number, steps, fate].append(own)
    return {
        "calls": [
            [
                *(say.place(call.port), call.service, call.ship + 1, looks[call.ship]),
                *(call.berth_h, calendar.moment(call.berth_h)),
            ]
            for call in calls
        ],
        "pairs": [
            {
                "name": f"{say.place(origin)} → {say.place(to)}",
                "journeys": [[*journey, boxes] for journey, boxes in alike.items()],
            }
            for (origin, to), alike in pairs.items()
        ],
    }


def _stages(
    record: Record, say: Words
) -> tuple[dict[str, list[Stage]], dict[str, list[tuple[float, str]]]]:
    """For each box, its rides and the calls that left it ashore; and its slot on each ride."""
    stages, slots = defaultdict(list), defaultdict(list)
    last, reasons = len(record.calls) - 1, dict[str, str]()
    for number, call in enumerate(record.calls):
        vessel = record.vessel_at(number)
        for box, bay, row, level in (each for each in call.stow if each.box.origin == number):
            stages[box.id].append((call.berth_h, number, min(box.destination, last), ""))
            slots[box.id].append((call.berth_h, slot_code(vessel.as_numbered((bay, row, level)))))
        for box, reason in call.rolled:
            if reason not in reasons:
                reasons[reason] = say.sentence(reason) or say("no reason given")
            stages[box.id].append((call.berth_h, number, -1, reasons[reason]))
    return stages, slots
