"""Convert NumPy and pandas values to plain Python ones, so that results can be saved."""

import functools
import sys
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, time
from typing import TYPE_CHECKING, Any, ParamSpec, TypeGuard, TypeVar

from voyagesim.formats.faults import quoted
from voyagesim.model.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_WHOLE_NUMBERS = "seed", "runs", "workers", "granularity", "call"


def takes_numpy(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Wrap a function so that it gets plain Python values, and an int for each seed or count."""

    optional = [name for name, value in (function.__kwdefaults__ or {}).items() if value is None]

    @functools.wraps(function)
    def with_plain_values(*args: Any, **kwargs: Any) -> Returned:
        kwargs = plain(kwargs)
        for name in _WHOLE_NUMBERS:
            if name in kwargs and not (kwargs[name] is None and name in optional):
                kwargs[name] = whole(name, kwargs[name])
        return function(*map(plain, args), **kwargs)

    return with_plain_values


def plain(value: Any) -> Any:
    """Copy a value, converting all NumPy and pandas values in it except DataFrames."""
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(plain, value))
    if type(value).__module__.partition(".")[0] not in ("numpy", "pandas") or is_frame(value):
        return value
    is_0d = getattr(value, "ndim", None) == 0
    if isinstance(value, Iterable) and not isinstance(value, str) and not is_0d:
        return [plain(item) for item in value]
    return _scalar(value)


def whole(name: str, value: object) -> int:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if not isinstance(value, int):
        raise InputError(f"{name}: {quoted(value)} is not a whole number; give one, such as 1")
    return int(value)


def several(value: Any) -> list[Any]:
    """Return the values as a list. A single value becomes a list of one."""
    is_one = isinstance(value, str | Mapping) or not isinstance(value, Iterable)
    return [value] if is_one else [plain(item) for item in value]


def is_frame(value: object) -> "TypeGuard[DataFrame]":
    """Whether the value is a DataFrame. This does not import pandas."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def rows_of(frame: "DataFrame") -> list[list[Any]]:
    """Return a frame's header and rows, with None for a blank. A named index counts as columns."""
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = ([_cell(cell) for cell in column.array] for _, column in frame.items())
    return [[str(name) for name in frame.columns], *map(list, zip(*columns, strict=True))]


def _cell(value: Any) -> Any:
    return None if sys.modules["pandas"].isna(value) is True else plain(value)


def _scalar(value: Any) -> Any:
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind == "f":
        number = float(str(value))  # so that 0.3 in 32 bits stays 0.3
        # One blank is enough to turn a column of counts into floats.
        return int(number) if number.is_integer() else number
    if kind == "M":
        value = value.astype("datetime64[s]")
    if kind is not None:
        value = value.item()
    is_day = isinstance(value, datetime) and str(value) != "NaT" and value.time() == time()
    return value.date() if is_day else value
