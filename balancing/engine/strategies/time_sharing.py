"""Sharing the threads of a search between its strategies, each in proportion to its weight.

A strategy is a generator. Each of its turns does a short piece of work, and yields whether that made progress. A free
thread always takes the strategy that has been charged the least time for its weight.
"""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from balancing.core.search import Search

THREADS_FOR_BEAMS = 2  # each further thread gets one more of the strategies that can run side by side

_IDLE_SECONDS = 0.002
_SECONDS_ON_ONE_THREAD = 0.002
_TASKS_OF_A_SMALL_LINE = 200
# A strategy that has just made progress is charged its time divided by one plus this. A larger value follows a winning
# strategy faster, but starves the one that will find the proof.
_MAX_DISCOUNT = 4
_SUCCESS_DECAY = 0.6  # what a fruitless turn leaves of a strategy's recent success


class Share(NamedTuple):
    """How much of the time a strategy gets, and from when."""

    weight: float = 1.0  # a beam has 1
    delay: float = 0.0  # the seconds before its first turn, for strategies that easy lines never need


@dataclass
class Strategy:
    """One way to search, with the account of its time."""

    turns: Iterator[bool]
    share: Share = field(default_factory=Share)
    spent: float = 0.0  # the seconds that it has been charged
    success: float = 0.0  # how its recent turns went, from 0 to 1
    is_busy: bool = False

    def charge(self, seconds: float, made_progress: bool) -> None:
        """Account for one turn. Recent progress makes time cheaper, so that it drifts to what works on this line."""
        self.success = 1.0 if made_progress else self.success * _SUCCESS_DECAY
        self.spent += seconds / (1 + _MAX_DISCOUNT * self.success)


def idle() -> bool:
    """Wait briefly and report no progress. This is the turn of a strategy that has nothing to work on yet."""
    time.sleep(_IDLE_SECONDS)
    return False


def run_strategies(search: Search, strategies: list[Strategy]) -> None:
    """Give the strategies turns until the search halts or all have ended. A turn that overruns is left behind."""
    turns = _TurnTaking(search, strategies)
    if search.problem.size < _TASKS_OF_A_SMALL_LINE:
        # A small line's first turns are mostly Python, where a second thread would only contend for the GIL.
        turns.work_until(turns.began + _SECONDS_ON_ONE_THREAD)
    if search.is_running:
        search.in_threads(lambda _: turns.work_until(search.deadline))


class _TurnTaking:
    """The strategies that have not ended, from which any number of threads take turns."""

    def __init__(self, search: Search, strategies: list[Strategy]) -> None:
        self.began = time.monotonic()
        self._search = search
        self._strategies = strategies
        self._lock = threading.Lock()

    def work_until(self, moment: float) -> None:
        """Run turns on the calling thread until this moment, or until there is nothing left to do."""
        while self._search.is_running and self._strategies and time.monotonic() < moment:
            strategy = self._claim_next()
            if strategy is None:
                time.sleep(_IDLE_SECONDS)
            else:
                self._run_turn(strategy)

    def _claim_next(self) -> Strategy | None:
        """Mark as busy and return the free strategy that is furthest behind its share, among those past their delay."""
        elapsed = (time.monotonic() - self.began) / self._search.slowdown
        with self._lock:
            ready = [
                strategy for strategy in self._strategies if not strategy.is_busy and strategy.share.delay <= elapsed
            ]
            if not ready:
                return None
            chosen = min(ready, key=lambda strategy: strategy.spent / strategy.share.weight)
            chosen.is_busy = True
            return chosen

    def _run_turn(self, strategy: Strategy) -> None:
        started = time.monotonic()
        made_progress = next(strategy.turns, None)
        with self._lock:
            if made_progress is None:  # its generator has ended
                self._strategies.remove(strategy)
                return
            strategy.charge(time.monotonic() - started, made_progress)
            strategy.is_busy = False
