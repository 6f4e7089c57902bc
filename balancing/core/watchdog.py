"""Keeping threads to their deadlines, whether or not their loops look at the clock."""

import atexit
import ctypes
import sys
import threading
import time
import traceback
from collections.abc import Callable, Sequence

_LOOK_SECONDS = 0.02
_SECONDS_TO_UNWIND = 0.1
# An exception could leave these half done for the whole process. They all end by themselves.
_NEVER_BROKEN_INTO = ("importlib", "_frozen_importlib", "numba", "ortools", "highspy")

_abandoned: list[threading.Thread] = []


class Overdue(BaseException):
    """Raised within a thread that has outstayed its deadline."""


class Overseen(threading.Thread):
    def __init__(self, work: Callable[[], object], on_failure: Callable[[], object]) -> None:
        super().__init__(daemon=True)
        self._work, self._on_failure = work, on_failure
        self.failure: BaseException | None = None
        self.start()

    def run(self) -> None:
        try:
            self._work()
        except Overdue:
            pass
        except BaseException as failure:
            self.failure = failure
            self._on_failure()


def oversee(threads: Sequence[Overseen], is_due: Callable[[], bool], grace: float) -> list[str]:
    """Wait for the threads, but only until `is_due()` has held for `grace` seconds. Raises the first one's failure.

    Then each is broken off or, while it is within native code, left behind. Returns where those were that it broke off.
    """
    due_since, places = None, []
    while alive := [thread for thread in threads if thread.is_alive()]:
        if due_since is not None and time.monotonic() > due_since + grace:
            places = _break_off(alive)
            break
        alive[0].join(_LOOK_SECONDS)
        if alive[0].is_alive() and is_due():
            due_since = due_since or time.monotonic()
    for thread in threads:
        if thread.failure:
            raise thread.failure
    return places


def _break_off(threads: Sequence[Overseen]) -> list[str]:
    places: dict[Overseen, str] = {}
    deadline = time.monotonic() + _SECONDS_TO_UNWIND
    while (alive := [thread for thread in threads if thread.is_alive()]) and time.monotonic() < deadline:
        places |= {thread: place for thread in alive if thread not in places and (place := _interrupt(thread))}
        alive[0].join(_LOOK_SECONDS / 4)
    for thread in alive:
        abandon(thread)
    return list(places.values())


def _interrupt(thread: threading.Thread) -> str | None:
    innermost = sys._current_frames().get(thread.ident or 0)
    frames = [frame for frame, _ in traceback.walk_stack(innermost)] if innermost else []
    modules = [str(frame.f_globals.get("__name__")) for frame in frames]
    if not modules or modules[0] == "threading" or any(name.startswith(_NEVER_BROKEN_INTO) for name in modules):
        return None
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(Overdue))
    return " < ".join(frame.f_code.co_qualname for frame in frames[:4])


def abandon(thread: threading.Thread) -> None:
    _abandoned[:] = [*(other for other in _abandoned if other.is_alive()), thread]


@atexit.register
def _wait_for_abandoned() -> None:
    """The interpreter crashes if it shuts down under a running solver."""
    for thread in _abandoned:
        thread.join()
