"""Policies that misbehave, importable by worker processes."""

import os
from pathlib import Path

from tests.builders import RollsAll
from voyagesim import Decision, Stowed, make_policy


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


class WaitsForNoon:
    """Loads nothing before noon of the first day, so its stows depend on the clock."""

    def __init__(self, settings, seed):
        self._idle, self._busy = RollsAll(settings, seed), make_policy(settings, seed)

    def decide(self, situation):
        return (self._idle if situation.now_h < 12 else self._busy).decide(situation)


class StowsInTheAir(RollsAll):
    def decide(self, situation):
        return Decision(tuple(Stowed(box, 1, 1, 4) for box in situation.quay))
