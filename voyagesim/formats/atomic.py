"""Write a file whole or not at all."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from voyagesim.model.errors import InputError


def write_atomically(path: Path, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}); choose another place"
        ) from error


def check_writable(*outputs: Path | None, inputs: Iterable[str | Path | None] = ()) -> None:
    """Refuse an output that is also an input or has no folder, before any work is done."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path in filter(None, outputs):
        real = os.path.realpath(path)
        if real in taken and real != os.devnull:
            raise InputError(f"{path}: is already an input or an output here; choose another name")
        if os.path.isdir(real) or not os.path.isdir(Path(real).parent):  # noqa: PTH112 (no raise)
            raise InputError(f"{path}: is not a file in an existing folder; choose another place")
        taken.add(real)


def _replace(path: Path, data: bytes) -> None:
    before = path.stat() if path.exists() else None
    draft = path.with_name(f".voyagesim-{os.urandom(6).hex()}.tmp")
    try:
        # Until it has the old file's rights, nobody else may open it.
        draft.touch(0o600 if before else 0o666, exist_ok=False)
        with draft.open("wb") as file:
            if before and os.name == "posix":
                _copy_rights(before, file.fileno())
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _copy_rights(before: os.stat_result, descriptor: int) -> None:
    """Give the open file the old file's owner, group and mode, as far as the system allows."""
    for owner, group in (-1, before.st_gid), (before.st_uid, -1):
        with suppress(OSError):
            os.fchown(descriptor, owner, group)
    with suppress(OSError):
        os.fchmod(descriptor, stat.S_IMODE(before.st_mode))
