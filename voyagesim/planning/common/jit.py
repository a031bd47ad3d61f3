"""How kernels are compiled and cached, and their random numbers."""

import hashlib
import logging
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
Rng = NDArray[np.uint64]
_njit: Any = numba.njit
signed: Any = np.int64  # a cast that kernels may use

# Without reference counting, passing arrays between small functions costs nothing.
# The price is that a kernel cannot allocate: its caller brings the scratch space.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, _njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A kernel on the hot path, merged into its callers."""
    compiler = _njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)
    return cast(Function, compiler(function))


def entry(function: Function) -> Function:
    """A kernel that Python calls, cached on disk. Ctrl-C waits for it, so keep calls short."""
    config: Any = numba.config
    default, config.CACHE_DIR = config.CACHE_DIR, str(_cache_folder(function))
    try:
        return cast(Function, _njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder can be written
        return cast(Function, _njit(**_OPTIONS)(function))
    finally:
        config.CACHE_DIR = default


def _cache_folder(function: Callable[..., Any]) -> Path:
    """Named after the sources, because Numba misses a change in a callee's file."""
    sources = [Path(__file__), *sorted(Path(function.__code__.co_filename).parent.glob("*.py"))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    root = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    return Path(os.path.expanduser(root), "voyagesim", digest[:16])  # noqa: PTH111 (never raises)


class _Compiling(event.Listener):  # type: ignore[misc, unused-ignore]
    """Says when our kernels are compiled, and has LLVM go easy on them.

    Their loops are short and branchy: its full effort takes half as long again and gains nothing.
    """

    def __init__(self) -> None:
        self._said = False
        self._levels: list[Any] = []

    def on_start(self, started: Any) -> None:
        config: Any = numba.config
        self._levels.append(config.OPT)
        if started.data["dispatcher"].py_func.__module__.startswith("voyagesim."):
            config.OPT = type(config.OPT)(1)
            if not self._said:
                self._said = True
                logging.getLogger("voyagesim").info("Compiling the planner; later runs skip this.")

    def on_end(self, ended: Any) -> None:
        config: Any = numba.config
        config.OPT = self._levels.pop()


event.register("numba:compile", _Compiling())


def new_rng(*seeds: int) -> Rng:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64) | np.uint64(1)


@inlined
def _random_bits(rng: Rng) -> int:
    """32 bits from xorshift64*."""
    state = rng[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    rng[0] = state
    return signed((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(32))


@inlined
def below(rng: Rng, count: int) -> int:
    """A whole number from 0 to count - 1."""
    return (_random_bits(rng) * count) >> 32


@inlined
def uniform(rng: Rng) -> float:
    """A number strictly between 0 and 1."""
    return (_random_bits(rng) + 0.5) / 2.0**32
