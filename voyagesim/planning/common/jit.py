"""The decorators that make a function a kernel, and the kernels' random numbers.

Kernels run in one of three ways, which all give the same results:

- compiled by our linker (linking.py), which is the quickest;
- compiled by plain Numba, if the linker cannot be used or VOYAGESIM_DISABLE_LINKER=1;
- as Python (no_jit.py), if NUMBA_DISABLE_JIT=1, so that a debugger can step through them.
"""

import contextlib
import logging
import os
import pickle
import sys
from collections.abc import Callable
from functools import cache, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import NullCache
from numpy.typing import NDArray

from voyagesim.planning.common import kernel_cache, no_jit

Function = TypeVar("Function", bound=Callable[..., Any])
Rng = NDArray[np.uint64]

_LINKER_TESTED_WITH = ("0.68.",)  # releases of Numba
_COMPILER = Path(__file__), Path(__file__).with_name("linking.py")
# Without reference counting, passing arrays between small functions costs nothing.
# The price is that a kernel cannot allocate: its caller brings the scratch space.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

_config: Any = numba.config
_log = logging.getLogger("voyagesim")
_linker_is_off = os.environ.get("VOYAGESIM_DISABLE_LINKER", "0") not in ("", "0")
_use_linker = numba.__version__.startswith(_LINKER_TESTED_WITH) and not _linker_is_off


def kernel(function: Function) -> Function:
    """Compile a function that other kernels call."""
    return function if _config.DISABLE_JIT else cast(Function, _Kernel(function))


def inlined(function: Function) -> Function:
    """Compile a kernel into each of its callers, so that calling it costs nothing."""
    return function if _config.DISABLE_JIT else cast(Function, _Kernel(function, forceinline=True))


def entry(function: Function) -> Function:
    """Compile a kernel that Python calls, and cache it on disk. Ctrl-C waits for it to return."""
    return cast(Function, no_jit.entry(function) if _config.DISABLE_JIT else _Entry(function))


class _Kernel:
    """A function that is compiled when it is first needed, with or without the linker."""

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        update_wrapper(self, function)
        self.py_func, self._options = function, _OPTIONS | options
        self._compiled = cache(self._dispatcher)

    def __call__(self, *args: Any) -> Any:
        return self.py_func(*args)

    @property
    def _numba_type_(self) -> Any:
        """What Numba calls when another kernel names this one."""
        return self._compiled(_use_linker)._numba_type_

    def _dispatcher(self, linked: bool) -> Any:
        compile_part: Any = _linker().part if linked else numba.njit
        return compile_part(self.py_func, no_cpython_wrapper=True, **self._options)


class _Entry(_Kernel):
    def __call__(self, *args: Any) -> Any:
        global _use_linker
        dispatcher = None
        try:
            dispatcher = self._compiled(_use_linker)
            return dispatcher(*args)
        except Exception as error:
            if not _use_linker or (dispatcher and dispatcher.signatures):
                raise  # plain Numba has failed, or the kernel ran and raised this itself
            _log.info("Using plain Numba, since our linker failed with %s.", type(error).__name__)
        _use_linker = False
        return self(*args)

    def _dispatcher(self, linked: bool) -> Any:
        compile_whole: Any = _linker().whole if linked else numba.njit
        dispatcher = compile_whole(self.py_func, **self._options)
        dispatcher._cache = _DiskCache(self.py_func, linked)
        return dispatcher


class _Shared(_Kernel):
    @property
    def _numba_type_(self) -> Any:
        return _linker().REFERENCE_TO if _use_linker else super()._numba_type_


@_Shared
def shared(arrays: Any) -> Any:
    """Return an entry's named tuple. The linker gives its address, which is cheaper to pass on."""
    return arrays


def _linker() -> Any:
    from voyagesim.planning.common import linking

    return linking


class _DiskCache(NullCache):  # type: ignore[misc, unused-ignore]
    """Keeps each compiled entry in one file, named after all that went into it.

    Numba's own cache goes by one file's path and date. It misses a change in a callee or a
    constant, compiles again for each checkout, and raises on a damaged file. If a later Numba
    stores its code in another way, the entry is simply compiled in each run.
    """

    def __init__(self, function: Callable[..., Any], linked: bool) -> None:
        self._function, self._linked = function, linked
        package = Path(function.__code__.co_filename).parent
        self._sources = kernel_cache.source_digest(package, *_COMPILER)

    def load_overload(self, signature: Any, context: Any) -> Any:
        path = None
        with contextlib.suppress(Exception):
            context.refresh()
            path = self._path(signature, context.codegen())
            result: Any = numba.core.compiler.CompileResult
            return result._rebuild(context, *pickle.loads(kernel_cache.read_whole(path) or b""))
        _say_once(_COMPILING_ONCE if path else _COMPILING_ALWAYS)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(Exception):
            if not compiled.library.has_dynamic_globals:  # addresses hold in this process only
                content = numba.core.serialize.dumps(compiled._reduce())
                kernel_cache.write_whole(self._path(signature, compiled.codegen), content)

    def _path(self, signature: Any, codegen: Any) -> Path:
        tools = (sys.implementation.cache_tag, numba.__version__, np.__version__, self._linked)
        target = (codegen.magic_tuple(), _config.BOUNDSCHECK, _config.OPT)
        key = repr((tools, target, str(signature), kernel_cache.baked_in(self._function)))
        return kernel_cache.cache_path(self._sources, self._function.__name__, key)


_COMPILING_ONCE = "Compiling the planner; later runs skip this."
_COMPILING_ALWAYS = (
    "Compiling the planner. To keep the result for later runs, "
    "set NUMBA_CACHE_DIR to a folder that only you can write."
)
_say_once = cache(_log.info)

signed: Any = int if _config.DISABLE_JIT else np.int64  # a cast that kernels may use


def new_rng(*seeds: int) -> Rng:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64) | np.uint64(1)


@inlined
def _random_bits(rng: Rng) -> int:
    """Draw 32 bits, by xorshift64*."""
    state = rng[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    rng[0] = state
    return signed((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(32))


@inlined
def below(rng: Rng, count: int) -> int:
    """Draw a whole number from 0 to count - 1."""
    return (_random_bits(rng) * count) >> 32


@inlined
def uniform(rng: Rng) -> float:
    """Draw a number strictly between 0 and 1."""
    return (_random_bits(rng) + 0.5) / 2.0**32
