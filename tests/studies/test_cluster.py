"""A real Dask scheduler and real workers, each a process of its own on loopback."""

import json
import re
import shutil
import socket
import sys
from contextlib import contextmanager

import pytest

from tests.builders import RollsAll, feeder_and_trunk, line, scenario
from tests.studies.policies import FailsOnSeedTwo
from tests.waiting import LIMIT_S, ROOT, python, wait_until
from voyagesim import InputError, __version__, stress

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="kills process groups")

TIGHT = scenario(line("AB", 5), line("AC", 4, size=40), uncertainty={"demand_cv": 0.4})
QUICK = {"runs": 12, "policies": [RollsAll]}
LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


@contextmanager
def scheduler_in(folder):
    card = folder / "scheduler.json"
    flags = "--port", 0, "--scheduler-file", card
    with python("-m", "distributed.cli.dask_scheduler", *LOOPBACK, *flags) as process:
        wait_until(lambda: card.exists() and card.read_text().endswith("}"))
        process.address = json.loads(card.read_text())["address"]
        yield process


def worker_of(scheduler, *first_on_path):
    flags = scheduler.address, *LOOPBACK, "--no-nanny", "--nthreads", 1
    return python("-m", "distributed.cli.dask_worker", *flags, first_on_path=first_on_path)


def another_release(folder):
    """This code under another number, so that only the number can give it away."""
    package = shutil.copytree(ROOT / "voyagesim", folder / "voyagesim")
    (package / "_version.py").write_text('__version__ = "0.0.9"\n')
    return folder


def test_a_cluster_gives_the_same_result_and_may_die(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with scheduler_in(tmp_path) as scheduler, worker_of(scheduler):
        study = {"runs": 3, "policies": ["rolling", FailsOnSeedTwo]}
        assert stress(TIGHT, **study, scheduler=scheduler.address) == stress(TIGHT, **study)
        cases = [
            feeder_and_trunk(line("AC", 9), due_h=h, uncertainty={"demand_cv": 0.3})
            for h in (5, 20)
        ]
        assert stress(cases, runs=2, scheduler=scheduler.address) == stress(cases, runs=2)

        def kill_after_three(done, total, label):
            if done == 3:
                scheduler.kill()

        with pytest.raises(InputError, match="has stopped answering") as stopped:
            stress(TIGHT, **QUICK, scheduler=scheduler.address, progress=kill_after_three)
    assert "Traceback" not in caplog.text
    saved, out = re.search(r"saved \((\d+)\): add --out (.*)", str(stopped.value)).groups()
    sailed = []
    resumed = stress(TIGHT, **QUICK, out=out, progress=lambda done, *_: sailed.append(done))
    assert resumed == stress(TIGHT, **QUICK)
    assert sailed[0] - 1 == int(saved) >= 3


def test_workers_that_leave_or_come_with_another_release_are_named(tmp_path, caplog):
    out, journal = tmp_path / "study.json", tmp_path / "study.json.partial"
    with scheduler_in(tmp_path) as scheduler:
        study = QUICK | {"scheduler": scheduler.address, "out": out}
        with worker_of(scheduler) as worker:

            def kill_after_three(done, total, label):
                if done == 3:
                    worker.kill()

            with distributed.Client(scheduler.address, set_as_default=False) as client:
                client.wait_for_workers(1, timeout=LIMIT_S)
            with (
                dask.config.set({"voyagesim.worker-wait": "0s"}),
                caplog.at_level("INFO", "voyagesim"),
                pytest.raises(InputError, match=r"has had no workers.*the same command goes on"),
            ):
                stress(TIGHT, **study, progress=kill_after_three)
        assert "has no workers; waiting" in caplog.text
        saved = journal.read_text()
        assert saved.count("\n") > 3

        refusal = rf"tcp://127.0.0.1:\d+ has voyagesim 0.0.9; install {__version__}"
        with (
            worker_of(scheduler, another_release(tmp_path)),
            pytest.raises(InputError, match=refusal),
        ):
            stress(TIGHT, **study)
    assert journal.read_text() == saved
    assert stress(TIGHT, **QUICK, out=out) == stress(TIGHT, **QUICK)


def test_an_address_where_nothing_answers_is_bad_input():
    with socket.socket() as ours, dask.config.set({"voyagesim.scheduler-wait": "100ms"}):
        ours.bind(("127.0.0.1", 0))  # and never listens
        with pytest.raises(InputError, match="nothing answers at"):
            stress(TIGHT, **QUICK, scheduler="tcp://{}:{}".format(*ours.getsockname()))
