"""The voyages of an unfinished stress test: a heading, then one line of JSON for each."""

import json
from collections.abc import Iterator
from pathlib import Path

from pydantic import TypeAdapter

from voyagesim.formats.atomic import write_atomically
from voyagesim.model.errors import InputError
from voyagesim.model.stress import Run


class Journal:
    def __init__(self, output: Path, fingerprint: str) -> None:
        self.path = output.with_name(f"{output.name}.partial")
        self._heading = json.dumps({"format": 1, "fingerprint": fingerprint}).encode() + b"\n"
        self._adapter = TypeAdapter(Run)

    def resume(self) -> list[Run]:
        """The voyages saved so far. The file is rewritten, to drop a line that a kill tore."""
        runs = list(self._saved()) if self.path.exists() else []
        write_atomically(self.path, self._heading + b"".join(map(self._line, runs)))
        return runs

    def add(self, run: Run) -> None:
        try:
            with self.path.open("ab") as file:
                file.write(self._line(run))
        except OSError as error:
            raise InputError(
                f"{self.path}: cannot be written ({error.strerror}); mend that and run again"
            ) from None

    def _line(self, run: Run) -> bytes:
        return self._adapter.dump_json(run) + b"\n"

    def _saved(self) -> Iterator[Run]:
        with self.path.open("rb") as file:
            if file.readline(1000) != self._heading:
                raise InputError(
                    f"{self.path}: holds an unfinished study with another scenario, seed or "
                    "release; finish that one, delete the file, or choose another output"
                )
            for line in file:
                try:
                    yield self._adapter.validate_json(line)
                except ValueError:
                    continue  # that voyage is sailed again
