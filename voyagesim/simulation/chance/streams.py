"""One random stream for each source of chance, so that switching one on leaves the rest alone."""

import zlib
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray


class Source(IntEnum):
    """The sources of chance. Their numbers are part of what a seed means, so never change."""

    VOLUME = 0
    MARKET = 1
    SURGE = 2
    ROUNDING = 3
    NO_SHOW = 4
    LATE_BOOKING = 5
    WEIGHT = 6
    PORT_TIME = 7
    LOCK = 8
    CLOSURE = 9
    WEEK = 10


def stream(seed: int, source: Source, *where: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(source, *where)))


def factors(
    seed: int, source: Source, where: tuple[int, ...], cv: float, count: int = 1
) -> NDArray[np.float64]:
    """Draw factors with mean 1. They are gamma variates, so none is negative or cut off."""
    if cv < 1e-6:
        return np.ones(count)
    return stream(seed, source, *where).gamma(cv**-2, cv**2, count)


def key_of(*names: object) -> int:
    """A number for a stream that goes by names, and so by nothing's place in a list."""
    return zlib.crc32(repr(names).encode())
