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
class Arm:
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


def run_arms(search: Search, arms: list[Arm]) -> None:
    """Give the arms turns until the search halts. One that has not yielded by then is left behind."""
    began, lock, slowness = time.monotonic(), threading.Lock(), jit.slowness()

    def take_next() -> Arm | None:
        with lock:
            ready = [arm for arm in arms if not arm.is_busy and began + arm.share.delay * slowness <= time.monotonic()]
            arm = min(ready, key=lambda arm: arm.spent / arm.share.weight, default=None)
            if arm:
                arm.is_busy = True
            return arm

    def work(until: float) -> None:
        while search.is_running and arms and time.monotonic() < until:
            arm = take_next()
            if arm is None:
                time.sleep(_IDLE_SECONDS)
                continue
            started = time.monotonic()
            progressed = next(arm.turns, None)
            with lock:
                # Time is cheaper for an arm that has been making progress, so it drifts to what works on this line.
                arm.success = max(float(bool(progressed)), arm.success * _FADING)
                arm.spent += (time.monotonic() - started) / (1 + _MOST_FAVOUR * arm.success)
                arm.is_busy = False
                if progressed is None:
                    arms.remove(arm)

    # A small line's first turns are mostly Python, where a second thread would only contend for the GIL.
    work(began + _SECONDS_ALONE * (search.problem.size < _SMALL_LINE))
    if search.is_running:
        search.in_threads(lambda _: work(search.deadline))
