"""Kernels give the same results however they are run, and leave a user's Numba code alone."""

import os
import subprocess
import sys
from unittest.mock import patch

import numba
import numpy as np
import pytest
from numba.experimental import jitclass

from tests.builders import line, scenario
from tests.planning.voyage_builders import FLAT, HULL, LONG, aboard, bridge
from voyagesim import plan, simulate
from voyagesim.api.outputs import record_json
from voyagesim.planning.common import jit, linking, no_jit
from voyagesim.planning.master.settings import EFFORTS
from voyagesim.planning.voyage.settings import BUDGETS
from voyagesim.studies.instances import generate


def results():
    """A crowded voyage with a hull and special cargo, and a master plan that needs repair."""
    voyage = scenario(
        line("AC", 2, 40, 24, reefer=True),
        line("AB", 3, 20, 18, actual=4),
        line("AC", 1, imdg="3"),
        line("BC", 1, imdg="5.1"),
        line("AC", 1, over_width_m=0.3, **FLAT),
        line("BC", 1, weight_t=12, **LONG),
        line("BC", 3, 20, 3, empty=True),
        line("AB", 1, slot="0010102"),
        *(line("AB", 1, 20, weight_t) for weight_t in range(5, 30, 4)),
        vessel={"bays": 3, "rows": 3, "hull": HULL, "stack_limit_t": 50, "plugs_per_stack": 1},
        river=bridge(6),
        on_board=[aboard("C", 9, 1, 2)],
    )
    forecast = generate("S1P3R2W2", load=0.6, vessel={"bays": 4, "rows": 4})
    few_moves = BUDGETS["low"]._replace(annealing=0.06)  # since Python is slow
    with patch.dict(BUDGETS, low=few_moves), patch.dict(EFFORTS, normal=0.003):
        master = plan(forecast, solver="search", granularity=4)
        return ascii((record_json(simulate(voyage)), master.best.assignment))


# NUMBA_OPT=0 only shortens plain Numba's compiling, which is most of this test's time.
@pytest.mark.parametrize("switch", ["NUMBA_DISABLE_JIT", "VOYAGESIM_DISABLE_LINKER"])
def test_results_are_the_same_without_the_linker_and_without_any_jit(switch, request):
    code = "from tests.planning.test_jit import results; print(results(), end='')"
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", code]
    options = {"cwd": request.config.rootpath, "env": os.environ | {switch: "1", "NUMBA_OPT": "0"}}
    assert subprocess.check_output(command, text=True, **options) == results()


def test_a_users_jitclass_compiles_after_a_voyage():
    simulate(scenario(line("AC", 3)))

    @jitclass([("teu", numba.int64)])
    class Tally:
        def __init__(self, teu):
            self.teu = teu

    assert Tally(3).teu == 3


def test_without_jit_narrow_fields_widen_and_wrap_as_compiled_ones_do():
    def multiply(records):
        record = records[0]
        record.wide = record.narrow * 100 * record.wide
        record.narrow *= 3

    compiled, viewed = (np.array([(100, 2**60 + 1)], "i1,i8") for _ in range(2))
    compiled.dtype.names = viewed.dtype.names = "narrow", "wide"
    numba.njit(multiply)(compiled)
    no_jit.entry(multiply)(viewed)
    assert viewed.tolist() == compiled.tolist() == [(44, 10_000)]


@jit.kernel
def slots(rows):
    return 4 * rows


def teu(rows):
    return 2 * slots(rows)


def refuse(counts):
    counts[0] += 1
    raise ValueError


@pytest.fixture
def linker(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(jit, "_use_linker", True)


@pytest.mark.parametrize("missing", [(linking, "whole"), (linking._Whole, "finalize")])
def test_plain_numba_takes_over_when_the_linker_fails(linker, monkeypatch, missing):
    monkeypatch.setattr(*missing, None)
    assert jit.entry(teu)(3) == 24
    assert not jit._use_linker


def test_a_kernel_that_raises_is_not_run_again(linker):
    counts = np.zeros(1)
    with pytest.raises(ValueError):
        jit.entry(refuse)(counts)
    assert (counts[0], jit._use_linker) == (1, True)
