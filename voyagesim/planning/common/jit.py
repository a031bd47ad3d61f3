"""How kernels are compiled and cached, and their random numbers."""

import logging
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import compiler, event
from numba.core.caching import NullCache
from numba.core.serialize import dumps
from numpy.typing import NDArray

from voyagesim.planning.common import linking
from voyagesim.planning.common.kernel_cache import (
    baked_in,
    cache_path,
    read_whole,
    source_digest,
    write_whole,
)

Function = TypeVar("Function", bound=Callable[..., Any])
Rng = NDArray[np.uint64]
_njit: Any = numba.njit
_CompileResult: Any = compiler.CompileResult
signed: Any = np.int64  # a cast that kernels may use
shared: Any = linking.reference_to  # an entry's named tuple, made cheap to pass to kernels

# Without reference counting, passing arrays between small functions costs nothing.
# The price is that a kernel cannot allocate: its caller brings the scratch space.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_COMPILER = Path(__file__), Path(linking.__file__)
_INNER = {"no_cpython_wrapper": True, "pipeline_class": linking.PartPipeline, **_OPTIONS}


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, linking.with_plain_integers(_njit(**_INNER)(function)))


def inlined(function: Function) -> Function:
    """A kernel on the hot path, merged into its callers."""
    dispatcher = _njit(forceinline=True, **_INNER)(function)
    return cast(Function, linking.with_plain_integers(dispatcher))


def entry(function: Function) -> Function:
    """A kernel that Python calls, cached on disk. Ctrl-C waits for it, so keep calls short."""
    dispatcher = _njit(pipeline_class=linking.WholePipeline, **_OPTIONS)(function)
    dispatcher._cache = _DiskCache(function)
    return cast(Function, dispatcher)


class _DiskCache(NullCache):  # type: ignore[misc, unused-ignore]
    """One file for each compiled entry, named after all that went into it.

    Numba's own cache goes by one file's path and date. It misses a change in a callee or a
    constant, compiles again for each checkout, and raises on a damaged file.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._sources = source_digest(Path(function.__code__.co_filename).parent, *_COMPILER)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        stored = read_whole(self._path(signature, context.codegen()))
        return _CompileResult._rebuild(context, *pickle.loads(stored)) if stored else None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # addresses hold in this process only
            write_whole(self._path(signature, compiled.codegen), dumps(compiled._reduce()))

    def _path(self, signature: Any, codegen: Any) -> Path:
        config: Any = numba.config
        tools = (sys.implementation.cache_tag, numba.__version__, np.__version__)
        target = (codegen.magic_tuple(), config.BOUNDSCHECK)
        key = repr((tools, target, str(signature), baked_in(self._function)))
        return cache_path(self._sources, self._function.__name__, key)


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
