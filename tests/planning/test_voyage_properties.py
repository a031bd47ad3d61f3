from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import cargo_lines, line, scenario, vessels
from tests.planning.voyage_builders import awkward_voyages, reasons
from voyagesim import simulate
from voyagesim.planning.voyage.slots import search
from voyagesim.planning.voyage.slots.tasks import ADOPT_PILES, ANNEAL, FILL, run
from voyagesim.studies.instances import generate

MIXINGS = st.sampled_from(["never", "ordered", "restow"])
BALANCE = "the sides differ", "aft less fore"


def broken(record):
    return [violation for call in record.calls for violation in call.violations]


@settings(max_examples=100)
@given(vessels(), cargo_lines(ports=5), MIXINGS, st.sampled_from(["rolling", "static", "greedy"]))
def test_only_balance_can_ever_be_broken_and_the_planner_owns_up(vessel, cargo, mixing, policy):
    planner = {"mixing": mixing, "policy": policy, "solver": "mip"}
    record = simulate(scenario(*cargo, vessel=vessel, ports=5, planner=planner))
    assert all(any(words in violation for words in BALANCE) for violation in broken(record))
    assert record.kpis.offered_teu == record.kpis.carried_teu + record.kpis.rolled_teu
    for call in record.calls:
        if outlook := call.outlook:
            assert outlook.mip != "failed"
            assert outlook.bound <= outlook.occupied
            assert outlook.status == "violated" or not call.violations


@given(vessels(), cargo_lines(ports=6, noisy=False), MIXINGS)
def test_with_a_true_forecast_the_plan_never_gets_worse(vessel, cargo, mixing):
    record = simulate(scenario(*cargo, vessel=vessel, ports=6, planner={"mixing": mixing}))
    assert broken(record) == []
    rolled_teu = restows = 0
    promised = []
    for call in record.calls[:-1]:
        promised.append((rolled_teu + call.outlook.rolled_teu, restows + call.outlook.restows))
        rolled_teu += sum(box.teu for box, _ in call.rolled)
        restows += len(call.restowed)
    assert all(later <= earlier for earlier, later in pairwise([*promised, (rolled_teu, restows)]))


@pytest.mark.parametrize("seed", range(4))
def test_cargo_is_rolled_rather_than_left_to_unbalance_her_later(seed):
    # The two balance each other, but the 14 t box would sail on alone.
    ship = {"bays": 2, "rows": 1, "tiers": 1, "trim_window_t": [-10, 10]}
    cargo = line("AB", 1, 40, weight_t=21), line("AC", 1, 40, weight_t=14)
    kpis = simulate(scenario(*cargo, vessel=ship), seed=seed).kpis
    assert (kpis.rolled_teu, kpis.violations) == (4, 0)


@given(vessels(), cargo_lines(ports=4), st.integers(0, 20))
def test_actual_cargo_at_a_later_port_changes_no_earlier_stow(vessel, cargo, actual):
    changed = [line | {"actual": actual} if line["from"] == "C" else line for line in cargo]
    chance = {"demand_cv": 0.2, "no_show": 0.1, "weight_cv": 0.1}
    one, other = (
        simulate(scenario(*lines, vessel=vessel, ports=4, uncertainty=chance))
        for lines in (cargo, changed)
    )
    assert one.calls[:2] == other.calls[:2]


@pytest.mark.parametrize("name", ["S1P4R2W3", "S2P6R1W1"])
def test_a_ship_at_80_percent_needs_no_roll_or_restow(name):
    kpis = simulate(generate(name, seed=7).with_planner(effort="low")).kpis
    assert (kpis.rolled_teu, kpis.restows, kpis.violations) == (0, 0, 0)


def test_the_same_seed_gives_the_same_voyage():
    sailed = generate("S1P4R1W2", noise=0.3, load=0.9, mixing="restow").with_planner(effort="low")
    assert simulate(sailed, seed=3) == simulate(sailed, seed=3)


AWKWARD = awkward_voyages(5, most_stacks=9, most_tiers=4, most_lines=9, most_boxes=5, noisy=True)
AIMS = st.sampled_from(["seaworthy", "occupancy"])


@settings(max_examples=60)
@given(AWKWARD, MIXINGS, AIMS, st.sampled_from(["rolling", "rolling", "static", "greedy"]))
def test_awkward_ships_and_cargo_break_no_rule(sailed, mixing, aim, policy):
    record = simulate(sailed.with_planner(solver="mip", mixing=mixing, aim=aim, policy=policy))
    assert broken(record) == []
    assert record.kpis.offered_teu == record.kpis.carried_teu + record.kpis.rolled_teu
    assert "no place found" not in reasons(record)
    for outlook in filter(None, (call.outlook for call in record.calls)):
        assert outlook.mip in ("optimal", "budget spent")
        assert outlook.bound <= outlook.occupied


@given(AWKWARD, MIXINGS, AIMS, st.sampled_from([None, 1]))
def test_the_running_score_equals_one_worked_out_afresh(sailed, mixing, aim, granularity):
    def checked(task, state):
        answer = run(task, state)
        if task in (ANNEAL, FILL):
            running = state.terms.tolist(), state.placement.tolist()
            run(ADOPT_PILES, state)
            assert (state.terms.tolist(), state.placement.tolist()) == running
        return answer

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "run", checked)
        simulate(sailed.with_planner(mixing=mixing, aim=aim, granularity=granularity))
