import numpy as np
import pytest
from hypothesis import given

from tests.builders import cargo_lines, line, scenario, vessels
from voyagesim import simulate
from voyagesim.planning.common import cpsat
from voyagesim.planning.voyage import confirm, rolling
from voyagesim.planning.voyage.draft import Draft
from voyagesim.planning.voyage.mip.solve import build
from voyagesim.planning.voyage.mip.window import choose_window
from voyagesim.planning.voyage.search.lay import adopt_piles

MIP = {"solver": "mip", "effort": "normal"}
CARGO = line("AB", 3), line("AC", 2, size=40), line("BC", 3)


def drafts_of(sailed):
    """The search's plan at each call, as the MIP receives it."""
    drafts = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(confirm, "consult_mip", lambda draft, effort: drafts.append(draft))
        simulate(sailed.with_planner(solver="mip"))
    return drafts


@given(vessels(), cargo_lines(ports=4))
def test_the_hint_is_complete_and_feasible(vessel, cargo):
    for draft in drafts_of(scenario(*cargo, vessel=vessel, ports=4)):
        model, _ = build(draft.state, choose_window(draft.state, 300, 0), draft.bound())
        assert len(model.proto.solution_hint.vars) == len(model.proto.variables)
        assert cpsat.solve(model, 1, fix_variables_to_their_hinted_value=True).status == "optimal"


@given(vessels(), cargo_lines(ports=5))
def test_the_running_score_equals_one_worked_out_afresh(vessel, cargo):
    adopt = Draft.adopt

    def checked(draft, piles):
        running, berth = draft.terms, draft.state.berth.copy()
        adopt_piles(draft.state)
        assert draft.terms == running
        assert np.array_equal(draft.state.berth, berth)
        adopt(draft, piles)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Draft, "adopt", checked)
        simulate(scenario(*cargo, vessel=vessel, ports=5))


def test_the_mip_alone_finds_the_optimum_from_an_empty_plan(monkeypatch):
    monkeypatch.setattr(rolling, "_search", lambda draft, handover, effort: draft.lay(None))
    record = simulate(scenario(*CARGO, vessel={"trim_window_t": [0, 20]}, planner=MIP))
    assert (record.kpis.rolled_teu, record.kpis.restows, record.kpis.violations) == (0, 0, 0)
    outlook = record.calls[0].outlook
    assert (outlook.mip, outlook.status, outlook.occupied) == ("improved", "optimal", 4)


def test_the_mip_proves_what_counting_cannot():
    # Three TEU fit one stack by count, but the 40 ft box cannot stand on one 20 ft box.
    cargo = line("AB", 1), line("AB", 1, size=40)
    searched, solved = (simulate(scenario(*cargo, planner=p)).calls[0].outlook for p in ({}, MIP))
    assert (searched.status, searched.bound, searched.occupied) == ("feasible", 1, 2)
    assert (solved.status, solved.bound, solved.mip) == ("optimal", 2, "confirmed")


def _crash(*args, **parameters):
    raise RuntimeError("out of order")


@pytest.mark.parametrize(
    ("solve", "note"), [(_crash, "failed"), (lambda *a, **k: ("not found", None), "no gain")]
)
def test_a_solver_that_fails_or_times_out_leaves_the_plan(monkeypatch, solve, note):
    monkeypatch.setattr(cpsat, "solve", solve)
    record = simulate(scenario(*CARGO, planner=MIP))
    assert (record.kpis.rolled_teu, record.kpis.violations) == (0, 0)
    assert record.calls[0].outlook.mip == note


def test_the_published_solver_falls_back_on_the_search_when_cargo_must_be_rolled():
    notes = [
        simulate(scenario(line("AB", count), planner={"solver": "paper"})).calls[0].outlook.mip
        for count in (16, 17)
    ]
    assert notes == ["published", "no plan"]
