import pytest

from tests.builders import RollsAll, line, scenario
from voyagesim import Box, load_record, replay, save_record, simulate
from voyagesim.model.cargo.stow import WITHDRAWN
from voyagesim.simulation.itinerary import itinerary
from voyagesim.simulation.quays import Quays

ONE_SLOT = {"bays": 1, "bay_length": 20, "rows": 1, "tiers": 1}
STOP = itinerary(scenario())[0]


def boxes(names, **traits):
    return [Box(name, 20, 10, 0, 1, **traits) for name in names]


def offered(quays):
    return "".join(box.id for box in quays.waiting(STOP))


def test_a_newly_rolled_box_waits_behind_those_that_were_not_even_offered():
    quays = Quays(head=1)
    quays.settle(STOP, 0, [], boxes("PQRST"))
    assert offered(quays) == "P"
    quays.settle(STOP, 1, quays.waiting(STOP), boxes("U"))
    assert (offered(quays), quays.backlog_teu) == ("QRS", 5)  # more, because such boxes sail


@pytest.mark.parametrize(
    "other", [{"reefer": True}, {"imdg": "3"}, {"over_width_m": 0.3}, {"freight": 1.0}]
)
def test_boxes_that_no_ship_takes_hide_none_that_differ_from_them(other):
    quays = Quays(head=4)
    quays.settle(STOP, 0, [], [*boxes("ABCDEFGH", **other), *boxes("xyz")])
    assert offered(quays) == "ABCDxy"


def weekly(patience_days, **tables):
    """Two boxes a week for one slot, for four weeks. She is back at A 44 h after she berths."""
    service = {"cycles": 4, "interval_days": 7, "patience_days": patience_days}
    calls = [{"port": "A", "km": 320}, {"port": "B", "km": 0}]
    calls = [call | {"mooring_h": 2, "moves_per_hour": 1e6} for call in calls]
    river = {"current_kmh": 0} | tables.pop("river", {})
    return scenario(
        line("AB", 2), vessel=ONE_SLOT, calls=calls, service=service, river=river, **tables
    )


@pytest.mark.parametrize(
    ("patience_days", "lost", "waiting_days", "transit_days"),
    [
        (None, 0, (7 + 7 + 14) + 2 * 7 + 4 * 46 / 24, (0 + 7 + 7 + 14) / 4),
        (7, 2, 3 * 7 + 2 * 7 + 2 * 46 / 24, (0 + 7 + 7 + 7) / 4),  # a ship on the day is in time
        (5, 3, 3 * 5 + 46 / 24, 0),
    ],
)
def test_a_box_waits_until_it_is_loaded_or_withdrawn_or_the_run_ends(
    patience_days, lost, waiting_days, transit_days
):
    kpis = simulate(weekly(patience_days, costs={"per_waiting_day": 24})).kpis
    assert (kpis.carried_teu, kpis.lost_teu, kpis.backlog_teu) == (4, lost, 4 - lost)
    assert kpis.waiting_cost == kpis.cost == pytest.approx(24 * waiting_days)
    assert kpis.mean_transit_days == pytest.approx(transit_days + 22 / 24, abs=0.005)


@pytest.mark.parametrize(("closed_days", "sailings_lost"), [(4, 0), (30, 1)])
def test_a_closure_that_outlasts_patience_loses_cargo(closed_days, sailings_lost, tmp_path):
    closure = {"name": "Lock", "from_km": 100, "to_km": 101, "start_day": 0}
    river = {"closures": [closure | {"hours": 24 * closed_days}]}
    record = simulate(weekly(14, river=river), policy=RollsAll)
    reasons = [reason for call in record.calls for _, reason in call.rolled]
    assert (reasons.count(WITHDRAWN), record.kpis.violations) == (2 * sailings_lost, 0)
    assert record.kpis.lost_teu == 2 + 2 * sailings_lost + 2 * (not sailings_lost)
    save_record(record, tmp_path / "record.json")
    assert replay(load_record(tmp_path / "record.json")).differences == ()


def test_transit_times_go_by_pair():
    table = simulate(weekly(7)).table("transit")
    assert table.values.tolist() == [["A", "B", 8, 4, 2, 6.17, 7.92]]
