"""Run kernels as Python, with the arithmetic that they have when compiled.

Compiled code widens each narrow field to 64 bits, and drops the bits that do not fit when it stores
one. NumPy's scalars stay narrow, and raise. So kernels get views that hand out Python's numbers.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """Make a kernel see its arguments through views."""

    @wraps(function)
    def call(*args: Any) -> Any:
        with np.errstate(over="ignore"):  # random numbers overflow on purpose
            return function(*map(_viewed, args))

    return call


class _View:
    """An array or a record. A record's fields are also its attributes."""

    def __init__(self, data: Any) -> None:
        vars(self)["_data"] = data

    def __repr__(self) -> str:
        return repr(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def __getitem__(self, key: Any) -> Any:
        return _viewed(self._data[key])

    def __setitem__(self, key: Any, value: Any) -> None:
        if isinstance(value, _View):
            value = value._data
        elif isinstance(value, int):
            value = np.uint64(value % 2**64).astype(self._data[key].dtype)
        self._data[key] = value

    def __getattr__(self, name: str) -> Any:
        return self[name] if name in (self._data.dtype.fields or ()) else getattr(self._data, name)

    __setattr__ = __setitem__


def _viewed(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.void):
        return _View(value)
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, tuple):  # a named one
        return type(value)(*map(_viewed, value))
    return value
