import _thread
import builtins
import runpy
import sys
import threading

import numpy as np
import pytest

from voyagesim.planning.common import cpsat
from voyagesim.planning.common.program import Program


def knapsacks(rows, columns, exact):
    """If each row must be met exactly, branch and bound needs hours for a few of them."""
    program, rng = Program(), np.random.default_rng(1)
    taken = program.add_columns(np.ones(columns), rng.random(columns))
    for weights in rng.integers(1, 100, (rows, columns)):
        half = weights.sum() // 2
        program.add_row(taken, weights, half if exact else 0, half)
    return program, taken


@pytest.mark.timeout(60, method="thread")
def test_ctrl_c_stops_scip_and_leaves_no_thread():
    program, taken = knapsacks(6, 50, exact=True)
    threads, ctrl_c = set(threading.enumerate()), threading.Timer(0.2, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        ctrl_c.start()
        program.solve(taken, nodes=10**9, gap=0)
    ctrl_c.join()
    assert set(threading.enumerate()) <= threads


def test_scip_claims_no_proof_when_its_nodes_are_spent():
    program, taken = knapsacks(6, 50, exact=False)
    cut_short = program.solve(taken, nodes=1, gap=1e-6)
    assert (cut_short.values is None, cut_short.is_proven) == (False, False)
    program, taken = knapsacks(6, 50, exact=True)
    assert program.solve(taken, nodes=1, gap=0) == (None, np.inf, False)


def test_cpsat_is_limited_by_work_on_one_thread():
    limits = cpsat.solve(cpsat.cp_model.CpModel(), work=0.5).solver.parameters
    assert (limits.max_deterministic_time, limits.num_workers) == (0.5, 1)


@pytest.mark.parametrize(("price", "best"), [(0.5, 10), (2, 4)])
def test_a_soft_row_gives_way_only_if_that_pays(price, best):
    program = Program()
    column = program.add_columns([10], 1)
    program.add_rows(column, [[1]], 0, 4, price)
    assert program.solve_relaxed().values[0] == best


@pytest.mark.parametrize("door", ["common.cpsat", "common.program", "master.paper.highs"])
def test_a_clash_with_highspy_is_explained(door, monkeypatch):
    def clashing(name, *args, real=builtins.__import__, **named):
        if name.startswith("ortools"):
            raise ImportError("undefined symbol")
        return real(name, *args, **named)

    monkeypatch.setattr(builtins, "__import__", clashing)
    monkeypatch.delitem(sys.modules, f"voyagesim.planning.{door}", raising=False)
    with pytest.raises(ImportError, match="undefined symbol"):
        runpy.run_module(f"voyagesim.planning.{door}")
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.raises(ImportError, match="does not import highspy"):
        runpy.run_module(f"voyagesim.planning.{door}")
