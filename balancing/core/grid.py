"""Putting exact numbers on a grid of whole ones that 64 bits can hold."""

import math
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from balancing.core.problem import Ints

MOST_WORK = 2 * 10**9  # its square stays below INFINITE


class Grid(NamedTuple):
    values: Ints
    capacity: int
    unit: Fraction
    is_exact: bool

    @classmethod
    def fit(cls, rows: list[list[int]], tick: Fraction, cap: Fraction | None) -> "Grid":
        """Divide by the common divisor or, if that is too fine, round times up and the cap down."""
        if not rows[0]:
            return cls(np.zeros((len(rows), 0), np.int64), 1, tick, True)
        divisor = math.gcd(*chain.from_iterable(rows)) or 1
        work = max(map(sum, zip(*rows, strict=True)), default=0)
        is_exact = work // divisor <= MOST_WORK
        unit = divisor * tick if is_exact else _finest_unit(work * tick, MOST_WORK - len(rows))
        top, bottom = (tick / unit).as_integer_ratio()
        values = np.array([[-(-time * top // bottom) for time in row] for row in rows], dtype=np.int64)
        capacity = max(1, int(values.sum(axis=0).max(initial=0)))
        if cap is not None and cap < work * tick:
            capacity = math.floor(cap / unit)
            # A time that rounding alone pushed past the cap fills its station, which still fits the caller's cap.
            values = np.minimum(values, capacity)
        return cls(values, capacity, unit, is_exact)


def _finest_unit(work: Fraction, most: int) -> Fraction:
    """Multiples of 25,200 a power of ten, so that thirds, sevenths and sixtieths lie on the grid."""
    steps = Fraction(25_200)
    while work * steps > most:
        steps /= 10
    while work * steps * 10 <= most:
        steps *= 10
    return 1 / (steps * (most // (work * steps)))
