"""Policies of known habits stand in for the planner wherever the account is the subject."""

from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import cargo_lines, line, scenario
from tests.report.voyages import InRows, in_blocks, two_ports
from voyagesim import (
    Decision,
    InputError,
    Rolled,
    Stowed,
    keep,
    load_record,
    load_scenario,
    replay,
    save_record,
    simulate,
    skip,
)
from voyagesim.formats.export.desk import amendments

CASES = Path(__file__).parents[1] / "cases" / "voyages"
ROW = {"bays": 6, "rows": 1, "tiers": 1}  # 40 ft slots in bays 2, 6, 10 and so on


class FromTheBow:
    """Heeds no earlier plan, so one box fewer moves all those behind it."""

    def __init__(self, settings, seed):
        pass

    def decide(self, situation):
        stow = [s for s in situation.arrival if s.box.destination > situation.call]
        free = [s.bay for s in situation.vessel.stacks if s.bay not in {s.bay for s in stow}]
        stow += [Stowed(box, bay, 0, 2) for box, bay in zip(situation.quay, free, strict=False)]
        return Decision(tuple(stow), tuple(Rolled(b, "full") for b in situation.quay[len(free) :]))


def forties(trip, ids, **more):
    return line(trip, len(ids), size=40, ids=list(ids), **more)


def again(before, after, **keys):
    record = simulate(scenario(*before, vessel=ROW), policy=FromTheBow)
    return keep(scenario(*after, vessel=ROW), record, policy=FromTheBow, **keys)


def changes(record):
    return [
        (a.change, a.id, a.was and a.was[0], a.now and a.now[0]) for a in record.kept.amendments
    ]


def slots(call):
    return {stowed.box.id: stowed[1:] for stowed in call.stow}


def test_numbered_boxes_are_followed_by_their_numbers():
    record = again([forties("AC", "PQR")], [forties("AC", "PRS")])
    assert changes(record) == [
        ("cancelled", "Q", 6, None),
        ("moved", "R", 10, 6),
        ("added", "S", None, 10),
    ]
    assert (record.kept.moved, record.kept.boxes) == (1, 2)


def test_a_box_with_no_number_keeps_its_label_when_another_is_cancelled():
    light, heavy = (line("AC", 1, size=40, weight_t=weight_t) for weight_t in (10, 20))
    record = again([light, heavy], [heavy])
    assert changes(record) == [("cancelled", "B1-1", 2, None), ("moved", "B1-2", 6, 2)]
    assert replay(record).differences == ()


def test_a_new_box_takes_no_label_that_the_terminal_knows():
    record = again([line("AC", 1, size=40)], [line("AB", 1, size=40)])
    assert changes(record) == [("cancelled", "B1-1", 2, None), ("added", "B1-2", None, 2)]


def test_a_forecast_box_that_gets_a_number_and_a_weight_is_amended():
    record = again([line("AC", 1, size=40)], [forties("AC", "P", weight_t=11)])
    assert changes(record) == [("amended", "P", 2, 2)]
    assert record.kept.amendments[0].note == "number was B1-1; weight was 10 t"


@pytest.mark.parametrize(
    ("before", "after", "note"),
    [
        ({"imdg": "3"}, {"imdg": "8"}, "class was 3"),
        ({"imdg": "3"}, {"imdg": "3(6.1)"}, "subsidiary class was not given"),
        ({"imdg": "3(6.1, 8)"}, {"imdg": "3"}, "subsidiary class was 6.1+8"),
        ({"un_number": "1170"}, {}, "UN number was 1170"),
        ({"iso_type": "42G1"}, {"iso_type": "42U1"}, "type was 42G1"),
        ({}, {"high_cube": True}, "high cube was no"),
        ({"empty": True}, {}, "empty was yes"),
        ({"temperature_c": -18}, {}, "live reefer was yes; temperature was -18"),
        ({"over_height_m": 0.5}, {"over_width_m": 0.2}, "over height was 0.5; over width was 0"),
    ],
)
def test_a_box_with_other_particulars_is_amended(before, after, note):
    [found] = again([forties("AC", "P", **before)], [forties("AC", "P", **after)]).kept.amendments
    assert (found.change, found.note) == ("amended", note)


def test_a_box_that_loses_its_place_is_rolled_with_the_reason():
    record = again([forties("AC", "PQRSTU")], [forties("AC", "PQRSTXU")])
    assert changes(record) == [("rolled", "U", 22, None), ("added", "X", None, 22)]
    assert record.kept.amendments[0].note == "full"


def test_the_planner_is_told_the_old_slots_in_the_new_calls_without_labels():
    cargo = line("AD", 1, size=40), forties("BD", "P"), forties("CD", "Q")
    whole, told = scenario(*cargo, vessel=ROW, ports=4), []

    class Listens(FromTheBow):
        def decide(self, situation):
            told.append(
                [
                    [(s.box.id, s.box.origin, s.box.destination, s.bay) for s in stow]
                    for stow in situation.kept
                ]
            )
            return super().decide(situation)

    record = keep(skip(whole, "B"), simulate(whole, policy=FromTheBow), policy=Listens)
    assert told[0] == [[("", 0, 2, 2)], [("", 0, 2, 2), ("Q", 1, 2, 10)]]
    assert changes(record) == [("cancelled", "P", 6, None), ("moved", "Q", 10, 6)]
    assert [row[:4] for row in amendments(record, [1])] == [(2, "C", "moved", "Q")]


def test_an_unchanged_voyage_needs_no_planner(monkeypatch):
    booked = scenario(line("AC", 5), line("BC", 2, size=40), service={"ships": 2})
    record = simulate(booked, seed=3)
    monkeypatch.setattr("voyagesim.desk.keep.voyage.built_in_policy", None)
    same = keep(booked.with_planner(effort="high"), record)
    assert (same.calls, same.kept.amendments, same.seed) == (record.calls, (), 3)


def test_a_frozen_call_keeps_its_cargo_and_says_so(caplog, tmp_path):
    before = [forties("AC", "PQ"), forties("BC", "R")]
    record = again(before, [forties("AC", "Q"), forties("BC", "S")], freeze="a")
    assert changes(record) == [("cancelled", "R", 10, None), ("added", "S", None, 10)]
    assert "call 1 (A) is frozen" in caplog.text
    save_record(record, tmp_path / "r.json")
    checked = replay(load_record(tmp_path / "r.json"))
    assert (checked.differences, checked.record.kept) == ((), record.kept)


@pytest.mark.parametrize(("send_to", "landed"), [(None, "C"), ("D", "D"), ("A", "C")])
def test_boxes_that_have_sailed_for_a_skipped_port_are_delivered(send_to, landed):
    whole = scenario(forties("AB", "P"), vessel=ROW, ports=4)
    record = keep(skip(whole, "B", send_to), simulate(whole), freeze=1)
    assert [call.port for call in record.calls if call.discharged] == [landed]
    assert [(a.change, a.to, a.note) for a in record.kept.amendments] == [
        ("amended", landed, "was for B")
    ]
    (skipped,) = record.scenario.skipped
    assert (skipped.not_served, skipped.sent_to, record.kpis.violations) == ((), landed, 0)


@pytest.mark.parametrize(
    ("change", "freeze", "cause"),
    [
        (lambda s: s, "Z", "is not in the record"),
        (lambda s: skip(s, "A"), 1, "does not make it"),
        (lambda s: skip(s, "C"), 2, "ends there"),
        (lambda s: scenario(vessel=ROW | {"closed": [{"bay": 2}]}), 1, "no slot for it"),
        (lambda s: scenario(forties("BC", "P"), vessel=ROW), 1, "'P' is booked at B"),
    ],
)
def test_what_has_sailed_cannot_be_undone(change, freeze, cause):
    whole = scenario(forties("AC", "P"), vessel=ROW)
    with pytest.raises(InputError, match=cause):
        keep(change(whole), simulate(whole, policy=FromTheBow), freeze=freeze)


def test_a_record_of_another_route_is_refused():
    other = scenario(calls=[{"port": "X", "km": 9}, {"port": "Y", "km": 1}])
    with pytest.raises(InputError, match="no call of this voyage"):
        keep(other, simulate(scenario()))


def test_a_record_with_a_box_off_its_trip_is_refused():
    record = simulate(scenario(line("AC", 1)))
    (stowed,) = record.calls[0].stow
    edited = replace(
        record.calls[0], stow=(stowed._replace(box=replace(stowed.box, destination=9)),)
    )
    with pytest.raises(InputError, match="off its trip"):
        keep(record.scenario, replace(record, calls=(edited, *record.calls[1:])))


@settings(max_examples=15)
@given(cargo_lines(4), cargo_lines(4), st.integers(1, 3), st.sampled_from([None, {"ships": 2}]))
def test_frozen_calls_never_move(before, after, freeze, service):
    ship = {"bays": 3, "rows": 3, "tiers": 3}
    record = simulate(scenario(*before, vessel=ship, ports=4, service=service))
    new = keep(scenario(*after, vessel=ship, ports=4, service=service), record, freeze=freeze)
    assert set(range(freeze)) <= set(new.kept.frozen)
    assert all(slots(new.calls[n]) == slots(record.calls[n]) for n in new.kept.frozen)
    assert (new.kpis.violations, replay(new).differences) == (0, ())


def test_one_cancellation_moves_a_handful_at_most():
    quick = {"planner.solver": "search", "planner.effort": "low"}
    record = simulate(load_scenario(CASES / "special.toml", quick))
    less_one = load_scenario(
        CASES / "special.toml", quick | {"files.forecast": "special-less-one.csv"}
    )
    new = keep(less_one, record)
    assert [each.change for each in new.kept.amendments if each.change != "moved"] == ["cancelled"]
    assert (new.kept.moved <= 5, new.kpis.violations) == (True, 0)


def test_a_frozen_calls_blocks_follow_their_boxes_when_a_call_is_dropped():
    kept = keep(skip(two_ports(), "B", "C"), in_blocks(), freeze="A", policy=InRows)
    assert [block.to for block in kept.calls[0].outlook.blocks] == [(1,)] * 3
    assert kept.kpis.off_block == 0
