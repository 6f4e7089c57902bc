"""How an arm of the beam goes from one pass to the next: how wide, and from which side."""

import math
import time

import numpy as np

from balancing.core.search import Search

_WIDEST = 2**20
_FIRST_CREDIT = 4.0  # of a side: what a balance found at a width of 55 earns
_GROWTH = 2.5  # faster reaches a proof's width sooner; slower gives more passes, each with other preferences
_SLOW_GROWTH = 1.25  # for a second arm on the same side, which tries its luck while the first works on a proof
_SHARE_OF_TIME_LEFT = 0.85  # a pass that the deadline cuts off gives nothing


class WidthSchedule:
    """Widths that grow from pass to pass, held to what can still finish before the deadline."""

    def __init__(self, search: Search, is_slow: bool = False) -> None:
        self._search, self._growth = search, _SLOW_GROWTH if is_slow else _GROWTH
        self._started = time.monotonic()
        self._seconds = 0.0
        self._width = 1.0

    def begin(self) -> int:
        if self._seconds > 0:
            self._width = max(1.0, min(self._width, _SHARE_OF_TIME_LEFT * self._search.seconds_left / self._seconds))
        self._started = time.monotonic()
        return int(self._width)

    def end(self, grow: bool = True) -> None:
        self._seconds = (time.monotonic() - self._started) / self._width
        if grow:
            self._width = min(self._width * self._growth, _WIDEST)


class SideChooser:
    """Where to begin a pass. One end of a line is often far easier, so those that found balances are preferred."""

    def __init__(self, sides: tuple[int, ...], random: np.random.Generator) -> None:
        self._credit, self._random = dict.fromkeys(sides, _FIRST_CREDIT), random

    def draw(self) -> int:
        if len(self._credit) == 1:
            return next(iter(self._credit))
        chances = np.array(list(self._credit.values())) ** 2
        return int(self._random.choice(list(self._credit), p=chances / chances.sum()))

    def reward(self, side: int, width: int) -> None:
        self._credit[side] += math.log(width)
