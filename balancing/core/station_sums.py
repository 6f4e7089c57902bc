"""A quantity that adds up in a station and is capped there, such as time or floor space, in whole numbers."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

MAX_WORK = 2 * 10**9  # the largest total whose square still fits the kernels' 64-bit numbers


class StationSum(NamedTuple):
    """Each task's amount and the caps on a station's total, as whole multiples of `unit`."""

    values: list[int]  # by task
    caps: list[int]  # by staffing option; never more than the sum of all values
    unit: Fraction

    @classmethod
    def of(cls, ticks: list[int], tick: Fraction, caps: Sequence[Fraction | None]) -> "StationSum":
        """Convert amounts that are multiples of `tick` to the largest unit that loses nothing. None means no cap."""
        divisor = math.gcd(*ticks) or 1
        values = [value // divisor for value in ticks]
        unit = divisor * tick
        total = max(1, sum(values))
        whole_caps = [total if cap is None else min(total, math.floor(cap / unit)) for cap in caps]
        return cls(values, whole_caps, unit)

    @property
    def is_too_fine(self) -> bool:
        """Whether the values must be rounded to a coarser unit before a kernel can take them."""
        return sum(self.values) > MAX_WORK
