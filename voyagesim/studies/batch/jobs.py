"""The jobs that workers are given, and the outcomes that they return."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from voyagesim.model.errors import InputError

Result = TypeVar("Result")
_Gives = TypeVar("_Gives", covariant=True)

QUEUED_A_WORKER = 2  # enough to keep it busy, so memory does not grow with the batch


@dataclass(frozen=True)
class Failure:
    error: str


@dataclass(frozen=True)
class Job(Generic[_Gives]):
    key: str
    task: Callable[..., _Gives]
    arguments: tuple[Any, ...]

    def do(self) -> _Gives | Failure:
        try:
            return self.task(*self.arguments)
        except InputError:
            raise  # every job would fail alike
        except Exception as error:
            return Failure(f"{type(error).__name__}: {error}")


Outcomes = Generator[tuple[str, Result | Failure], None, None]  # by key, as they end
