"""Policies that misbehave, importable by worker processes."""

import os
from pathlib import Path

from tests.builders import RollsAll
from voyagesim import Decision, Stowed


class FailsOnSeedTwo(RollsAll):
    def __init__(self, settings, seed):
        if seed == 2:
            raise ZeroDivisionError("no luck")


class DiesOnSeedTwo(RollsAll):
    def __init__(self, settings, seed):
        if seed == 2:
            os._exit(1)


class DiesOnce(RollsAll):
    def __init__(self, settings, seed):
        mark = Path(os.environ["DIED_MARK"])
        if seed == 2 and not mark.exists():
            mark.touch()
            os._exit(1)


class StowsInTheAir(RollsAll):
    def decide(self, situation):
        return Decision(tuple(Stowed(box, 1, 1, 4) for box in situation.quay))
