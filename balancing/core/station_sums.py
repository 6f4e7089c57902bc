"""Sums that a station caps, in whole numbers."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

MOST_WORK = 2 * 10**9  # its square stays below INFINITE


class Measure(NamedTuple):
    values: list[int]  # by task
    caps: list[int]  # by crew; at most the values' sum
    unit: Fraction

    @classmethod
    def of(cls, ticks: list[int], tick: Fraction, caps: Sequence[Fraction | None]) -> "Measure":
        """In the largest unit that loses nothing."""
        divisor = math.gcd(*ticks) or 1
        values, unit = [value // divisor for value in ticks], divisor * tick
        total = max(1, sum(values))
        return cls(values, [total if cap is None else min(total, math.floor(cap / unit)) for cap in caps], unit)

    @property
    def is_too_fine(self) -> bool:
        return sum(self.values) > MOST_WORK
