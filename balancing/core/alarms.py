"""Deadlines, kept by one thread. Starting a timer thread for each would take longer than solving a small line."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache


class _Clock:
    def __init__(self) -> None:
        self.alarms: dict[object, tuple[float, Callable[[], None]]] = {}
        self.changed = threading.Condition()
        self.wakes_at = 0.0
        threading.Thread(target=self._ring, name="alarms", daemon=True).start()

    def _ring(self) -> None:
        with self.changed:
            while True:
                for token, (moment, action) in list(self.alarms.items()):
                    if moment <= time.monotonic():
                        del self.alarms[token]
                        action()
                self.wakes_at = min((moment for moment, _ in self.alarms.values()), default=time.monotonic() + 60)
                self.changed.wait(self.wakes_at - time.monotonic())


@cache
def _clock_of(process: int) -> _Clock:
    """A forked child has none of its parent's threads."""
    return _Clock()


@contextmanager
def alarm(moment: float, action: Callable[[], None]) -> Iterator[None]:
    """Call `action` at this `time.monotonic()`, unless the block has ended by then. It must be quick."""
    clock, token = _clock_of(os.getpid()), object()
    with clock.changed:
        clock.alarms[token] = moment, action
        if moment < clock.wakes_at:
            clock.changed.notify()
    try:
        yield
    finally:
        with clock.changed:
            clock.alarms.pop(token, None)
