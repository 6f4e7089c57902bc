"""How a beam search goes from one pass to the next: how wide it is, and from which side it starts.

A *pass* fills the stations one after another, and its *width* is the number of partial balances that it keeps. A *side*
is the end of the line at which it begins.
"""

import math
import time

import numpy as np

from balancing.core.search import Search

_MAX_WIDTH = 2**20
_GROWTH = 2.5  # faster growth reaches a proof's width sooner; slower gives more passes, each with other preferences
_SLOW_GROWTH = 1.25  # for a second beam on the same side, which tries its luck while the first works on a proof
_SHARE_OF_TIME_LEFT = 0.85  # the most that a pass should take, since one that the deadline cuts off gives nothing
_FIRST_CREDIT = 4.0  # of each side. It equals the reward for a balance found at a width of 55


class WidthSchedule:
    """Widths that grow from pass to pass, held to what can still finish before the deadline."""

    def __init__(self, search: Search, is_slow: bool = False) -> None:
        self._search = search
        self._growth = _SLOW_GROWTH if is_slow else _GROWTH
        self._width = 1.0
        self._started = time.monotonic()
        self._seconds_per_width = 0.0  # in the latest pass

    def begin(self) -> int:
        """Start timing a pass, and return the width that it should have."""
        if self._seconds_per_width > 0:
            affordable_width = _SHARE_OF_TIME_LEFT * self._search.seconds_left / self._seconds_per_width
            self._width = max(1.0, min(self._width, affordable_width))
        self._started = time.monotonic()
        return int(self._width)

    def end(self, grow: bool = True) -> None:
        """Note how long the pass took, and widen the next one unless `grow` is False."""
        self._seconds_per_width = (time.monotonic() - self._started) / self._width
        if grow:
            self._width = min(self._width * self._growth, _MAX_WIDTH)


class SideChooser:
    """Chooses where a pass begins. One end is often far easier, so sides that found balances are preferred."""

    def __init__(self, sides: tuple[int, ...], random: np.random.Generator) -> None:
        self._credit = dict.fromkeys(sides, _FIRST_CREDIT)
        self._random = random

    def draw(self) -> int:
        """Return a random side, with a chance in proportion to the square of its credit."""
        sides = list(self._credit)
        if len(sides) == 1:
            return sides[0]
        weights = np.array(list(self._credit.values())) ** 2
        return int(self._random.choice(sides, p=weights / weights.sum()))

    def reward(self, side: int, width: int) -> None:
        """Credit a side for finding a balance. A wider pass earns more, since narrower ones had failed by then."""
        self._credit[side] += math.log(width)
