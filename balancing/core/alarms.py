"""Calling functions at deadlines. One thread keeps them all, since starting one takes longer than a small solve."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

_IDLE_SECONDS = 60


class _AlarmClock:
    """The pending alarms of a process, and the thread that rings them."""

    def __init__(self) -> None:
        self.alarms: dict[object, tuple[float, Callable[[], None]]] = {}
        self.changed = threading.Condition()
        self.wakes_at = 0.0
        threading.Thread(target=self._ring_forever, name="alarms", daemon=True).start()

    def _ring_forever(self) -> None:
        """Call the actions that are due, and sleep until the next one is, or until an earlier one is set."""
        with self.changed:
            while True:
                for token, (moment, action) in list(self.alarms.items()):
                    if moment <= time.monotonic():
                        del self.alarms[token]
                        action()
                moments = [moment for moment, _ in self.alarms.values()]
                self.wakes_at = min(moments, default=time.monotonic() + _IDLE_SECONDS)
                self.changed.wait(self.wakes_at - time.monotonic())


@cache
def _clock_of(process_id: int) -> _AlarmClock:
    """Return this process's clock. A forked child needs its own, because it has none of its parent's threads."""
    return _AlarmClock()


@contextmanager
def alarm(moment: float, action: Callable[[], None]) -> Iterator[None]:
    """Call `action` at this `time.monotonic()`, unless the block has ended by then. The action must be quick."""
    clock = _clock_of(os.getpid())
    token = object()
    with clock.changed:
        clock.alarms[token] = (moment, action)
        if moment < clock.wakes_at:
            clock.changed.notify()
    try:
        yield
    finally:
        with clock.changed:
            clock.alarms.pop(token, None)
