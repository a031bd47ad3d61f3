"""Our processes end when they should, on each system."""

import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest

from tests.builders import line, scenario
from tests.waiting import LIMIT_S, python, wait_until
from voyagesim import _process
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.studies.batch.pool import pool_size

posix = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")


@posix
def test_ctrl_c_stops_a_study_and_its_workers_cleanly(tmp_path):
    (tmp_path / "s.toml").write_text(scenario_to_toml(scenario(line("AC", 5))))
    study = "stress", "s.toml", "--runs", 99_999, "--demand-cv", 0.1, "--workers", 2
    journal = tmp_path / "s.json.partial"
    options = {"cwd": tmp_path, "stderr": subprocess.PIPE}
    with python("-m", "voyagesim", *study, "--out", "s.json", **options) as child:
        wait_until(lambda: child.poll() or (journal.exists() and journal.stat().st_size > 200))
        os.killpg(child.pid, signal.SIGINT)  # as a terminal does
        _, said = child.communicate(timeout=LIMIT_S)  # which ends when the last worker does
    assert "Traceback" not in said
    assert child.returncode == 130


@posix
def test_a_child_ends_with_its_parent_even_if_that_died_first():
    child = (
        "import sys, time; from voyagesim._process import end_with; time.sleep(0.2); "
        "end_with(int(sys.argv[1])); print('following', flush=True); time.sleep(9999)"
    )
    parent = (
        "import os, subprocess, sys; "
        f"subprocess.Popen([sys.executable, '-c', {child!r}, str(os.getpid())])"
    )
    with python("-c", parent, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as started:
        _, said = started.communicate(timeout=LIMIT_S)  # the child holds the pipes open
    assert not said


def test_on_windows_a_child_waits_on_its_parents_handle(monkeypatch):
    steps = []
    winapi = SimpleNamespace(
        SYNCHRONIZE="synchronize",
        INFINITE="for ever",
        OpenProcess=lambda access, inherit, pid: (access, pid),
        WaitForSingleObject=lambda *given: steps.append(given),
    )
    monkeypatch.setitem(sys.modules, "_winapi", winapi)
    monkeypatch.setattr(_process, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(_process, "os", SimpleNamespace(_exit=steps.append))
    _process._outlive(42)
    assert steps == [(("synchronize", 42), "for ever"), 1]


def test_a_pool_stays_within_what_windows_allows():
    assert [pool_size(n, "win32") for n in (8, 61, 64)] == [8, 61, 61]
    assert pool_size(64, "linux") == 64
