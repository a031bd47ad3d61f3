"""Where compiled kernels are kept, and what tells one from another."""

import contextlib
import hashlib
import os
import stat
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def source_digest(package: Path, *others: Path) -> str:
    """Hash the text of these source files. Paths are left out, so that copies share one cache."""
    paths = [*others, *sorted(package.rglob("*.py"))]
    return _short_digest(b"\0".join(path.read_bytes() for path in paths if path.is_file()))


def baked_in(function: Callable[..., Any]) -> list[tuple[str, str]]:
    """List the code and constants that a kernel reaches, in whichever module they are defined."""
    found: dict[str, str] = {}
    waiting = [function]
    while waiting:
        caller = waiting.pop()
        name = f"{caller.__module__}.{caller.__qualname__}"
        if name in found:
            continue
        found[name] = repr((_instructions(caller.__code__), caller.__defaults__))
        for used, value in _globals_used(caller):
            if hasattr(value, "py_func"):
                waiting.append(value.py_func)
            elif isinstance(value, np.ndarray):
                found[f"{name}:{used}"] = repr((value.dtype, value.tolist()))
            elif isinstance(value, int | float | str | tuple | np.generic | np.dtype):
                found[f"{name}:{used}"] = repr(value)
    return sorted(found.items())


def cache_path(sources: str, name: str, key: str) -> Path:
    """Name a kernel's file, and make its folders. Raise OSError if they cannot be trusted."""
    root = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    folder = Path(os.path.expanduser(root), "voyagesim", sources)  # noqa: PTH111 (never raises)
    for each in folder.parent.parent, folder.parent, folder:
        each.mkdir(0o755, parents=True, exist_ok=True)
        _refuse_unless_ours(each.stat(), stat.S_IWOTH)
    return folder / f"{name}-{_short_digest(key.encode())}.bin"


def read_whole(path: Path) -> bytes | None:
    """Read what `write_whole` stored. Return None if it is missing, damaged or not ours."""
    try:
        with path.open("rb") as file:
            _refuse_unless_ours(os.fstat(file.fileno()), stat.S_IWOTH | stat.S_IWGRP)
            stored = file.read()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if hashlib.sha256(content).digest() == checksum else None


def write_whole(path: Path, content: bytes) -> None:
    """Write a file with a checksum, or fail silently. Several processes may write at once."""
    draft = path.with_suffix(f".{uuid.uuid4().hex}.tmp")
    with contextlib.suppress(OSError):
        try:
            draft.touch(0o644)
            draft.write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def _refuse_unless_ours(status: os.stat_result, barred_modes: int) -> None:
    """Raise unless this user or root owns it, and it has none of these permissions.

    Loading a cached kernel runs its code. Windows keeps its permissions elsewhere.
    """
    if os.name == "posix" and (
        status.st_uid not in (0, os.geteuid()) or status.st_mode & barred_modes
    ):
        raise PermissionError("another user could have written it")


def _short_digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _instructions(code: CodeType) -> tuple[Any, ...]:
    """Return a function's bytecode, names and constants, without the path of its file."""
    constants = [_instructions(c) if isinstance(c, CodeType) else c for c in code.co_consts]
    return code.co_code, code.co_names, constants


def _globals_used(function: Callable[..., Any]) -> Iterator[tuple[str, Any]]:
    """Yield the globals that a function names, as `NAME` or as `module.NAME`."""
    names = function.__code__.co_names
    for name in names:
        value = function.__globals__.get(name)
        if isinstance(value, ModuleType):
            yield from ((f"{name}.{part}", vars(value).get(part)) for part in names)
        else:
            yield name, value
