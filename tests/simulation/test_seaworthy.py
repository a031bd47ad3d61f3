"""Small voyages that a chief mate would once have refused, through the planner."""

from pathlib import Path

from tests.cli.running import voyagesim
from voyagesim import load_scenario, simulate

CASES = Path(__file__).parents[1] / "cases" / "voyages"
QUICK = {"planner.effort": "low"}


def sailed(name):
    record = simulate(load_scenario(CASES / f"{name}.toml", QUICK))
    assert [violation for call in record.calls for violation in call.violations] == []
    return record


def test_cargo_is_rolled_in_september_for_a_reach_that_is_passed_in_october():
    kpis = sailed("month-end").kpis
    assert kpis.draft_limit_m == 3.5
    assert 3.45 < kpis.max_draft_m <= 3.5
    assert kpis.rolled_teu > 0


def test_the_draft_is_shown_against_the_limit_that_bound_it():
    ended = voyagesim("run", CASES / "feb.toml", "--effort", "low", "--plans")
    [deepest] = [row for row in ended.out.splitlines() if "Deepest draft" in row]
    assert ended.status == 0
    assert deepest.rstrip().endswith("≤ 3.50")


def test_no_forty_is_put_on_a_high_cube_and_a_standard_box():
    assert sailed("unlevel").kpis.carried_teu == 2


def test_a_few_boxes_lie_low_and_spread_with_nothing_on_an_empty():
    record = sailed("empties")
    stow = record.calls[0].stow
    assert (len(stow), record.kpis.on_empties, record.kpis.towers) == (10, 0, 0)
    assert max(stowed.tier for stowed in stow) <= 4
    assert len({record.scenario.vessel.stack_at[s.bay, s.row].bay for s in stow}) >= 6


def test_special_cargo_sails_as_it_was_listed():
    record = sailed("special")
    boxes = {s.box.id: s.box for call in record.calls for s in call.stow}
    rows = [row.split(",") for row in (CASES / "special.csv").read_text("utf-8").splitlines()[1:]]
    assert len(boxes) == len(rows)
    for number, _, _, iso_type, _, _, temperature, imdg, un_number in rows:
        box = boxes[number]
        assert (box.iso_type, box.imdg or "", box.un_number or "") == (iso_type, imdg, un_number)
        assert box.temperature_c == (float(temperature) if temperature else None)
    assert any(box.bears_nothing for box in boxes.values())
    assert any(box.is_45ft for box in boxes.values())
