"""Sharing the threads of a search between its arms, each in proportion to its weight."""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from balancing.core import jit
from balancing.core.search import Search

_IDLE_SECONDS = 0.002
_SECONDS_ALONE = 0.002
_SMALL_LINE = 200  # tasks
_MOST_FAVOUR = 4  # more follows a winning arm faster, but starves the one that will find the proof
_FADING = 0.6  # what a fruitless turn leaves of an arm's favour


class Share(NamedTuple):
    weight: float = 1.0
    delay: float = 0.0  # seconds before its first turn, for arms that easy lines never need


@dataclass
class Strategy:
    """One way to search. Each turn of `turns` is a short piece of work, and yields whether it made progress."""

    turns: Iterator[bool]
    share: Share = field(default_factory=Share)
    spent: float = 0.0
    success: float = 0.0  # how recent turns went, from 0 to 1
    is_busy: bool = False


def idle() -> bool:
    """A turn for an arm that has nothing to work on yet."""
    time.sleep(_IDLE_SECONDS)
    return False


def run_strategies(search: Search, strategies: list[Strategy]) -> None:
    """Give the arms turns until the search halts. One that has not yielded by then is left behind."""
    began, lock, slowness = time.monotonic(), threading.Lock(), jit.slowness()

    def take_next() -> Strategy | None:
        with lock:
            ready = [
                strategy
                for strategy in strategies
                if not strategy.is_busy and began + strategy.share.delay * slowness <= time.monotonic()
            ]
            strategy = min(ready, key=lambda strategy: strategy.spent / strategy.share.weight, default=None)
            if strategy:
                strategy.is_busy = True
            return strategy

    def work(until: float) -> None:
        while search.is_running and strategies and time.monotonic() < until:
            strategy = take_next()
            if strategy is None:
                time.sleep(_IDLE_SECONDS)
                continue
            started = time.monotonic()
            progressed = next(strategy.turns, None)
            with lock:
                # Time is cheaper for an arm that has been making progress, so it drifts to what works on this line.
                strategy.success = max(float(bool(progressed)), strategy.success * _FADING)
                strategy.spent += (time.monotonic() - started) / (1 + _MOST_FAVOUR * strategy.success)
                strategy.is_busy = False
                if progressed is None:
                    strategies.remove(strategy)

    # A small line's first turns are mostly Python, where a second thread would only contend for the GIL.
    work(began + _SECONDS_ALONE * (search.problem.size < _SMALL_LINE))
    if search.is_running:
        search.in_threads(lambda _: work(search.deadline))
