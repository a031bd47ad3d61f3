from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import cargo_lines, line, scenario, vessels
from voyagesim import load_record, load_scenario, replay, save_record, simulate
from voyagesim.formats.data.builtin import bundled_names

ONE_SLOT = {"bays": 1, "bay_length": 20, "rows": 1, "tiers": 1}
SERVICES = st.fixed_dictionaries(
    {"ships": st.integers(1, 3), "cycles": st.integers(1, 3)},
    optional={
        "interval_days": st.sampled_from([0.1, 2]),
        "patience_days": st.sampled_from([0.5, 2]),
    },
)


@settings(max_examples=25)
@given(vessels(), cargo_lines(ports=3, loop=True), SERVICES, st.integers(0, 99))
def test_each_box_is_delivered_lost_or_waiting_exactly_once(
    tmp_path_factory, vessel, cargo, service, seed
):
    lock = {"name": "Lock", "km": 150, "passage_h": 3, "wait_h": 5}
    chance = {"demand_cv": 0.4, "port_time_cv": 0.5}
    sailed = scenario(
        *cargo, vessel=vessel, service=service, river={"locks": [lock]}, uncertainty=chance
    )
    record = simulate(sailed, seed=seed)
    offered = {box.id: box for call in record.calls for box in call.draw.offered}
    assert len(offered) == sum(len(call.draw.offered) for call in record.calls)
    delivered = Counter()
    for before, call in zip(record.calls, record.calls[1:], strict=False):
        assert before.ship == call.ship or not before.stow
        for box_id in {s.box.id for s in before.stow} - {s.box.id for s in call.stow}:
            assert call.port == record.calls[offered[box_id].destination].port
            delivered[box_id] += 1
    assert not record.calls[-1].stow
    assert set(delivered.values()) <= {1}
    kpis = record.kpis
    assert kpis.carried_teu == sum(offered[box_id].teu for box_id in delivered)
    assert kpis.offered_teu == kpis.carried_teu + kpis.lost_teu + kpis.backlog_teu

    def waiting_teu(at_h):
        calls = (c for c in record.calls if at_h - c.berth_h <= 24 * sailed.patience_days)
        return sum(b.teu for call in calls for b in call.draw.offered if b.id not in delivered)

    last = max(record.calls, key=lambda call: call.berth_h)
    assert last.backlog_teu == waiting_teu(last.berth_h)
    assert kpis.backlog_teu == waiting_teu(kpis.hours)

    path = tmp_path_factory.mktemp("fleet") / "record.json"
    save_record(record, path)
    again = replay(load_record(path))
    assert (again.record, again.differences) == (record, ())


def test_cargo_rides_across_the_end_of_a_cycle():
    record = simulate(scenario(line("CB", 1), service={"cycles": 2}))
    assert "".join(call.port for call in record.calls) == "ABCABCAB"
    assert [len(call.stow) for call in record.calls] == [0, 0, 1, 1, 0, 1, 1, 0]


def test_a_rolled_box_goes_first_on_the_next_ship():
    service = {"ships": 2, "interval_days": 2}
    record = simulate(scenario(line("AB", 2), ports=2, vessel=ONE_SLOT, service=service))
    first, second = (call for call in record.calls if call.loaded)
    assert second.ship == 1
    assert second.stow[0].box.id == first.rolled[0].box.id
    assert (record.kpis.rolled_teu, record.kpis.backlog_teu) == (3, 2)


def test_a_ship_is_offered_only_the_head_of_a_long_queue():
    record = simulate(scenario(line("AB", 3), ports=2, vessel=ONE_SLOT, service={"cycles": 10}))
    assert record.kpis.backlog_teu == 20
    assert max(len(call.rolled) for call in record.calls) == 5


def quickly(name, **overrides):
    return simulate(load_scenario(name, overrides).with_planner(solver="search", effort="low"))


@pytest.mark.parametrize("name", bundled_names())
def test_bundled_scenarios_sail_within_limits(name):
    loaded = load_scenario(name)
    shorter = {"service.cycles": 1} if loaded.service else {}
    shorter |= {"network.weeks": 1} if loaded.lines[1:] else {}
    kpis = quickly(name, **shorter).kpis
    assert kpis.violations == 0
    assert kpis.carried_teu > 0.8 * kpis.offered_teu


def test_low_water_carries_fewer_tonnes_and_names_the_reach():
    summer, winter = quickly("chongqing-shanghai"), quickly("low-water")
    assert winter.kpis.carried_t < 0.88 * summer.kpis.carried_t
    assert any("Jingzhou" in reason for call in winter.calls for _, reason in call.rolled)


@pytest.mark.parametrize(
    ("preset", "teu"),
    [
        ("river-100", 104),
        ("river-260", 260),
        ("gorges-320", 320),
        ("river-sea-700", 696),
        ("river-sea-1140", 1140),
    ],
)
def test_presets_have_about_the_slots_in_their_names(preset, teu):
    assert load_scenario("low-water", {"vessel.preset": preset}).vessel.teu == teu
