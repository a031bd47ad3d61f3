import os
import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command has it

# Between them, these call every compiled kernel.
COMPILERS = (
    "from voyagesim.planning.policies import warm_up; warm_up()",
    "import voyagesim as v; v.plan(v.load_scenario('wuhan-shanghai'), solver='search')",
)
COMPILE_LIMIT_S = 300


def pytest_addoption(parser):
    manual = parser.getgroup("manual", "the test of the manual")
    manual.addoption(
        "--refresh-figures", action="store_true", help="rewrite the figures that have changed"
    )
    manual.addoption(
        "--full-size", action="store_true", help="run studies and quoted benchmarks as written"
    )


def pytest_configure(config):
    # A shell's background job ignores Ctrl-C, and so would every process that a test starts.
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(config, items):
    if config.getoption("full_size"):
        for item in items:
            item.add_marker(pytest.mark.timeout(4 * 3600))


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes(config):
    """Compile each planner once, side by side, or every worker would compile them all."""
    children = [
        subprocess.Popen([sys.executable, "-c", code], cwd=config.rootpath) for code in COMPILERS
    ]
    try:
        for child in children:
            if child.wait(COMPILE_LIMIT_S):  # every test would try again, for a long time
                pytest.exit("a planner fails on its first run; the traceback is above", 1)
    finally:
        for child in children:
            child.kill()
