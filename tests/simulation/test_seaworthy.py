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
    ended = voyagesim("run", CASES / "feb.toml", "--effort", "low")
    [deepest] = [row for row in ended.out.splitlines() if "Deepest draft" in row]
    assert ended.status == 0
    assert deepest.rstrip().endswith("≤ 3.50")
