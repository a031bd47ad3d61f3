"""The results of an unfinished study: a heading, then one line of JSON for each."""

import json
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

from voyagesim.formats.atomic import write_atomically
from voyagesim.model.errors import InputError

Result = TypeVar("Result")
_SUFFIX = ".partial"


class Journal(Generic[Result]):
    """Keeps results in a file beside the study's `output`. With none, only `rescue` writes."""

    def __init__(self, output: str | Path | None, fingerprint: str, kind: type[Result]) -> None:
        self.output = Path(output) if output else None
        self._path = self.output and self.output.with_name(self.output.name + _SUFFIX)
        self._heading = json.dumps({"format": 1, "fingerprint": fingerprint}).encode() + b"\n"
        pair: Any = tuple
        self._adapter: TypeAdapter[tuple[str, Result]] = TypeAdapter(pair[str, kind])

    def resume(self) -> dict[str, Result]:
        """Return the results saved so far, and rewrite the file without any half-written line."""
        if not (path := self._path):
            return {}
        results = dict(self._saved(path)) if path.exists() else {}
        self._write(path, results)
        return results

    def add(self, key: str, result: Result) -> None:
        if not (path := self._path):
            return
        try:
            with path.open("ab") as file:
                file.write(self._line(key, result))
        except OSError as error:
            raise InputError(
                f"{path}: cannot be written ({error.strerror}); mend that and run again"
            ) from None

    def rescue(self, results: Mapping[str, Result]) -> Path:
        """Save the results in a new temporary folder. Returns the output that resumes them."""
        output = Path(tempfile.mkdtemp(prefix="voyagesim-"), "study.json")
        self._write(output.with_name(output.name + _SUFFIX), results)
        return output

    def discard(self) -> None:
        """Delete the journal, once the output itself has been saved."""
        if self._path:
            self._path.unlink(missing_ok=True)

    def _write(self, path: Path, results: Mapping[str, Result]) -> None:
        write_atomically(path, self._heading + b"".join(map(self._line, results, results.values())))

    def _line(self, key: str, result: Result) -> bytes:
        return self._adapter.dump_json((key, result)) + b"\n"

    def _saved(self, path: Path) -> Iterator[tuple[str, Result]]:
        with path.open("rb") as file:
            if file.readline(1000) != self._heading:
                raise InputError(
                    f"{path}: holds an unfinished study with another scenario, seed or "
                    "release; finish that one, delete the file, or choose another output"
                )
            for line in file:
                try:
                    yield self._adapter.validate_json(line)
                except ValueError:
                    continue  # that voyage is sailed again
