from dataclasses import replace
from datetime import date

import pytest

from tests.builders import RollsAll, line, network, scenario, service
from tests.cli.running import json_of, voyagesim
from voyagesim import Decision, Stowed, load_scenario, simulate
from voyagesim.bench.soak import suite
from voyagesim.bench.soak.cases import soak_case
from voyagesim.bench.soak.causes import DELAYED, TOO_DEEP, TOO_HIGH
from voyagesim.bench.soak.ledger import lost_boxes
from voyagesim.bench.soak.suite import examine
from voyagesim.simulation.voyage import sail

# She draws 1 m when empty, with her mast 9 m above the water, and 1 cm more for each tonne.
HULL = {"length_m": 20, "beam_m": 5, "depth_m": 3, "lightship_t": 100, "lightship_z_m": 1}
PUNT = {"bays": 1, "rows": 1, "tiers": 1, "hull": HULL | {"top_z_m": 10}}


class LoadsAll(RollsAll):
    def decide(self, situation):
        return Decision(tuple(Stowed(box, 2, 0, 2) for box in situation.quay))


def voyage(river, **tables):
    """One box of 30 t from A to B."""
    river = {"under_keel_m": 0, "under_bridge_m": 0} | river
    return scenario(line("AB", 1, 40, 30), vessel=PUNT, ports=2, river=river, **tables)


def shoal(depth_m):
    return {"reaches": [{"name": "Shoal", "from_km": 100, "to_km": 110, "depth_m": depth_m}]}


def bridge(clearance_m):
    return {"bridges": [{"name": "Bridge", "km": 150, "clearance_m": clearance_m}]}


def verdicts(finding):
    return [(violation.rule, violation.unavoidable) for violation in finding.violations]


@pytest.mark.parametrize(
    ("river", "policy", "verdict"),
    [
        (shoal(0.9), RollsAll, ("draft", TOO_DEEP)),
        (shoal(1.1), LoadsAll, ("draft", None)),  # she could have left the box
        (bridge(8.6), RollsAll, ("air_draft", TOO_HIGH)),
        (bridge(8.8), RollsAll, ("air_draft", None)),  # she could have taken it
    ],
)
def test_a_violation_is_excused_only_if_no_stow_avoids_it(river, policy, verdict):
    assert verdicts(examine(voyage(river), 0, policy)) == [verdict]


@pytest.mark.parametrize(("day", "wait_h", "excuse"), [(25, 500, DELAYED), (31, 50, None)])
def test_a_delay_is_an_excuse_only_if_it_was_not_to_be_expected(day, wait_h, excuse, monkeypatch):
    def held_at_the_lock(scenario, seed, policy):
        draws = [call.draw for call in simulate(scenario, policy=RollsAll).calls]
        draws[0] = replace(draws[0], lock_waits_h=(wait_h,))
        return sail(scenario, seed, draws, (), policy, None)

    monkeypatch.setattr(suite, "simulate", held_at_the_lock)
    lock = {"locks": [{"name": "Lock", "km": 150, "passage_h": 1, "wait_h": 10}]}
    falls_in_february = voyage(shoal([2] + [1.1] * 11) | lock, start_date=date(2026, 1, day))
    assert verdicts(examine(falls_in_february, 0, LoadsAll)) == [("draft", excuse)]


def test_the_ledger_finds_each_way_of_losing_a_box():
    record = simulate(scenario(line("AC", 1, 40, ids=["X"]), vessel=PUNT))
    first, second, last = record.calls
    assert not list(lost_boxes(record))
    for stows, loss in [
        ((first.stow, (), ()), "X for C is landed at B"),
        ((first.stow,) * 3, "X is never landed"),
        (((), (), ()), "X is neither loaded nor rolled"),
        (((), second.stow, ()), "X is loaded at B, where it was not waiting"),
    ]:
        calls = [replace(c, stow=s) for c, s in zip((first, second, last), stows, strict=True)]
        assert list(lost_boxes(replace(record, calls=calls))) == [loss]


def test_the_cases_are_valid_and_cover_the_ground():
    cases = [soak_case(1, number) for number in range(150)]
    cargo = [line for case in cases for line in case.cargo]
    assert (
        len({each.vessel.name for case in cases for each in case.lines}) == 6
    )  # one has a booklet
    assert len({case.start_date.month for case in cases}) == 12
    assert {case.service.ships for case in cases if case.service} == {1, 2, 3}
    assert {len(case.lines) for case in cases} == {1, 2, 3}
    for special in "imdg", "reefer", "over_width_m", "over_height_m", "empty", "high_cube":
        assert any(getattr(line, special) for line in cargo)


def test_a_case_that_is_written_out_is_the_one_that_was_sailed(tmp_path):
    ended = voyagesim("bench", "soak", "--seed", 2, "--case", 7, "--out", tmp_path / "c.toml")
    assert ended.out.endswith("c.toml --seed 7\n")
    assert load_scenario(tmp_path / "c.toml") == soak_case(2, 7)


def test_a_short_soak_is_clean():
    found = json_of("bench", "soak", "--voyages", 8, "--workers", 1)
    assert (found["crashes"], found["lost_boxes"], found["unexplained"]) == (0, 0, 0)
    assert found["departures"] >= found["voyages"] == 8


def test_a_network_is_examined_ship_by_ship():
    """The second service's ship could have left its box, and so passed the shoal."""
    calls = [{"port": "A", "km": 200}, {"port": "B", "km": 100}]
    services = [service("sea", "CD"), {"name": "river", "vessel": PUNT, "calls": calls}]
    case = network(services, line("AB", 1, 40, 30), river={"under_keel_m": 0} | shoal(1.1))
    finding = examine(case, 0, LoadsAll)
    assert (verdicts(finding), finding.lost, finding.departures) == ([("draft", None)], (), 4)


def test_a_crash_is_counted_and_comes_with_its_case(monkeypatch):
    monkeypatch.setattr(suite, "built_in_policy", lambda: 1 / 0)
    ended = voyagesim("bench", "soak", "--voyages", 2, "--workers", 1)
    assert ended.status == 1
    assert "Crashes 2" in ended.out
    assert "Case 1: ZeroDivisionError" in ended.out
