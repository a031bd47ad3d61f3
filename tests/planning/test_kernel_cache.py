"""The compile cache, on a toy package that is imported afresh as a new process would."""

import importlib
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from types import ModuleType

import numpy as np
import pytest

from voyagesim.planning.common import jit
from voyagesim.planning.common.kernel_cache import baked_in, read_whole, write_whole

TOY = {
    "limits.py": "TIERS = 4\n",
    "search/parts/rows.py": """
from toy.limits import TIERS
from voyagesim.planning.common.jit import kernel

@kernel
def slots(rows):
    return rows * TIERS
""",
    "search/count.py": """
from toy.search.parts.rows import slots
from voyagesim.planning.common.jit import entry

@entry
def teu(rows):
    return 2 * slots(rows)
""",
}


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    for name, text in TOY.items():
        path = tmp_path / "first" / "toy" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return tmp_path / "first"


def run(checkout):
    """The TEU of three rows, and whether the kernel had to be compiled."""
    sys.path.insert(0, str(checkout))
    try:
        teu = importlib.import_module("toy.search.count").teu
        answer, hits = teu(3), teu._compiled(jit._use_linker).stats.cache_hits
        return answer, "cached" if hits else "compiled"
    finally:
        sys.path.remove(str(checkout))
        for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
            del sys.modules[name]


def test_another_copy_of_the_source_shares_the_compiled_kernel(checkout, tmp_path):
    assert run(checkout) == (24, "compiled")
    copy = shutil.copytree(checkout, tmp_path / "second", copy_function=shutil.copyfile)
    assert run(copy) == (24, "cached")


@pytest.mark.parametrize(
    ("name", "old", "new", "teu"),
    [("limits.py", "4", "5", 30), ("search/parts/rows.py", "rows * TIERS", "rows + TIERS", 14)],
)
def test_a_changed_constant_or_callee_compiles_again(checkout, name, old, new, teu):
    run(checkout)
    (checkout / "toy" / name).write_text(TOY[name].replace(old, new))
    assert run(checkout) == (teu, "compiled")


@pytest.mark.parametrize(("old", "new"), [(4, 5), (np.array([4]), np.array([5]))])
def test_a_constant_that_is_named_through_its_module_counts_too(old, new):
    scope = {"limits": ModuleType("limits")}
    tiers = eval("lambda: limits.TIERS", scope)
    scope["limits"].TIERS = old
    before = baked_in(tiers)
    scope["limits"].TIERS = new
    assert baked_in(tiers) != before


def test_a_damaged_file_compiles_again_and_is_mended(checkout, tmp_path):
    run(checkout)
    (stored,) = (tmp_path / "cache").rglob("*.bin")
    whole = stored.read_bytes()
    for damaged in (b"", whole[:500], whole[:500] + bytes(100) + whole[600:]):
        stored.write_bytes(damaged)
        assert run(checkout) == (24, "compiled")
    assert run(checkout) == (24, "cached")


def test_nothing_is_cached_elsewhere_when_the_folder_cannot_be_written(checkout, tmp_path):
    (tmp_path / "cache").write_text("a file in the folder's place stops even root")
    assert [run(checkout), run(checkout)] == [(24, "compiled")] * 2
    assert not list(checkout.rglob("__pycache__"))


def let_anyone_write(path):
    path.chmod(0o777)


def give_to_another_user(path):
    if os.geteuid():
        pytest.skip("only root can give a file away")
    os.chown(path, 4321, -1)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
@pytest.mark.parametrize("expose", [let_anyone_write, give_to_another_user])
@pytest.mark.parametrize("pattern", ["cache", "cache/*", "cache/*/*", "cache/*/*/*.bin"])
def test_nothing_is_run_that_another_user_could_have_written(checkout, tmp_path, expose, pattern):
    run(checkout)
    expose(*tmp_path.glob(pattern))
    assert run(checkout) == (24, "compiled")


def test_a_loose_umask_does_not_spoil_our_own_cache(checkout):
    umask = os.umask(0)
    try:
        assert [run(checkout), run(checkout)] == [(24, "compiled"), (24, "cached")]
    finally:
        os.umask(umask)


def test_plain_numba_has_a_cache_of_its_own(checkout, monkeypatch):
    monkeypatch.setattr(jit, "_use_linker", True)
    run(checkout)
    monkeypatch.setattr(jit, "_use_linker", False)
    assert [run(checkout), run(checkout)] == [(24, "compiled"), (24, "cached")]


def test_a_reader_sees_a_whole_file_while_others_write(tmp_path):
    path = tmp_path / "kernel.bin"
    versions = [bytes([number]) * 200_000 for number in range(4)]

    def write_then_read(content):
        write_whole(path, content)
        return read_whole(path)

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write_then_read, versions * 10)) <= set(versions)
    assert list(tmp_path.iterdir()) == [path]
