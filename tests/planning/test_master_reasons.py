"""The master plan's bounds, reasons and refusals, on problems that are written out by hand."""

import pytest

from tests.planning.master_builders import small
from voyagesim import InputError
from voyagesim.planning.master import baseline
from voyagesim.planning.master.bounds.counting import count_needs
from voyagesim.planning.master.bounds.obstacles import counted_obstacle
from voyagesim.planning.master.bounds.proofs import explain
from voyagesim.planning.master.isolated import call_isolated
from voyagesim.planning.master.levels import Request, export
from voyagesim.planning.master.problem import NO_LIMIT, OPEN, Batch, Problem, Room
from voyagesim.planning.master.solution import Solution


def room(teu=2, forties=1, grams=1000, bay=0, side=0, fore_aft=0):
    return Room(teu, forties, grams, bay, side, fore_aft)


def boxes(count, grams=10, teu=1, to=1):
    return Batch(0, to, teu, grams, count)


def problem(units, cargo, side_grams=NO_LIMIT, trim=OPEN):
    legs = max(batch.destination for batch in cargo)
    return Problem(tuple(units), tuple(cargo), side_grams, (trim,) * legs)


def test_counting_knows_that_whole_boxes_leave_weight_unused():
    """A unit that bears 25 takes two boxes of 10, so five boxes need three units."""
    assert count_needs(problem([room(teu=9, grams=25)] * 3, [boxes(5)])).total == 3


def test_counting_gives_the_one_large_unit_to_one_destination():
    """Three boxes take the large unit or two small ones."""
    cargo = [boxes(3), boxes(3, to=2), boxes(3, to=3)]
    assert count_needs(problem([room(teu=4), *[room()] * 5], cargo)).by_leg[0] == 1 + 2 + 2


@pytest.mark.parametrize(
    ("posed", "words"),
    [
        (problem([room(), room(forties=0)], [boxes(2, teu=2)]), "2 boxes of 40 ft"),
        (problem([room(fore_aft=1)], [boxes(1)], trim=(0, 5)), "aft less fore is at least"),
    ],
)
def test_counting_names_what_rules_out_a_plan(posed, words):
    assert words in counted_obstacle(posed, count_needs(posed)).detail


def test_two_limits_that_clash_only_together_are_named_together():
    """The two boxes must share a bay to be upright, and must not if she is to be in trim."""
    units = [room(bay=bay, side=side, fore_aft=2 * bay - 1) for bay in (0, 1) for side in (-1, 1)]
    assert explain(problem(units, [boxes(2)], 0, (0, 0)), work=1).limit == "balance"


def test_a_proof_at_mean_weights_is_not_passed_on(monkeypatch):
    posed = problem([room(teu=12)], [boxes(1, grams) for grams in range(1, 13)])
    monkeypatch.setattr(baseline, "call_isolated", lambda *_: (Solution(9, infeasible=True), 0))
    solution, _ = baseline.solve_published(posed, count_needs(posed), "cp-sat", 1, False, 0)
    assert solution == Solution(1)


def test_a_published_model_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(baseline, "MOST_TERMS", 1)
    with pytest.raises(InputError, match="2 box counts"):
        baseline.published_text(problem([room()] * 2, [boxes(1)]), "lp", relaxed=False)


def test_the_finest_level_is_exported_unless_one_is_named():
    scenario = small([(0, 1, 20, 10, 1)])
    assert "x_1_0" in export(scenario, Request("paper"), "lp")
    assert "x_1_0" not in export(scenario, Request("paper", granularity=1), "lp")


def test_an_error_in_a_solvers_process_is_raised_here():
    with pytest.raises(ValueError, match="forty"):
        call_isolated(int, "forty")
