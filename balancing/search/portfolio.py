"""Sharing the threads of a search between its arms, each in proportion to its weight."""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass

from balancing.incumbent import Search

_IDLE_SECONDS = 0.002


@dataclass
class Arm:
    """One way to search. Each turn of `turns` is a short piece of work, and yields whether it made progress."""

    turns: Iterator[bool]
    weight: float = 1.0
    delay: float = 0.0  # seconds before its first turn, for arms that easy lines never need
    spent: float = 0.0
    is_busy: bool = False


def run_arms(search: Search, arms: list[Arm]) -> None:
    began, lock = time.monotonic(), threading.Lock()

    def take_next() -> Arm | None:
        with lock:
            ready = [arm for arm in arms if not arm.is_busy and began + arm.delay <= time.monotonic()]
            arm = min(ready, key=lambda arm: arm.spent / arm.weight, default=None)
            if arm:
                arm.is_busy = True
            return arm

    def work(_: int) -> None:
        while search.is_running and arms:
            arm = take_next()
            if arm is None:
                time.sleep(_IDLE_SECONDS)
                continue
            started = time.monotonic()
            progressed = next(arm.turns, None)
            with lock:
                # A turn that made progress is half price, so that time drifts to what works on this line.
                arm.spent += (time.monotonic() - started) * (0.5 if progressed else 1.0)
                arm.is_busy = False
                if progressed is None:
                    arms.remove(arm)

    search.in_threads(work)
