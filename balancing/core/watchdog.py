"""Waiting for a search's threads, but not beyond its deadline.

Every loop of a search checks the clock itself. A thread that is late all the same, such as one within a long step of an
outside solver, is left behind to end in its own time. It is never interrupted: an exception that is injected into a
thread can land anywhere, and within a compiled kernel it crashes the process.
"""

import atexit
import logging
import sys
import threading
import time
import traceback
from collections.abc import Callable, Sequence

log = logging.getLogger("balancing")

_POLL_SECONDS = 0.02
_FRAMES_IN_A_LOCATION = 4
_SECONDS_TO_WAIT_AT_EXIT = 30

_late_threads: set[threading.Thread] = set()
_late_threads_lock = threading.Lock()


class WatchedThread(threading.Thread):
    """A thread that starts at once, and keeps its failure for whoever waits for it."""

    def __init__(self, work: Callable[[], object], on_failure: Callable[[], object]) -> None:
        super().__init__(daemon=True)
        self._work = work
        self._on_failure = on_failure
        self.failure: BaseException | None = None
        self.start()

    def run(self) -> None:
        """Do the work, and on a failure note it and call `on_failure`."""
        try:
            self._work()
        except BaseException as failure:
            self.failure = failure
            self._on_failure()
            if self in _late_threads:  # nobody waits for it any more
                log.exception("A search thread failed after its search had ended.")


def wait_for(threads: Sequence[WatchedThread], is_due: Callable[[], bool], grace: float) -> None:
    """Wait until the threads end, or until `grace` seconds after `is_due()` first holds.

    Any thread that is still working then is left behind. If a thread has failed, its exception is raised here.
    """
    give_up_at = None
    while working := [thread for thread in threads if thread.is_alive()]:
        if give_up_at is not None and time.monotonic() >= give_up_at:
            for thread in working:
                leave_behind(thread)
            break
        working[0].join(_POLL_SECONDS)
        if give_up_at is None and working[0].is_alive() and is_due():
            give_up_at = time.monotonic() + grace
    for thread in threads:
        if thread.failure:
            raise thread.failure


def leave_behind(thread: threading.Thread) -> None:
    """Log and remember a thread that works on after its search has ended, so that it can be waited for later."""
    log.info("A search thread was left behind in %s.", _location_of(thread))
    with _late_threads_lock:
        _late_threads.difference_update([late for late in _late_threads if not late.is_alive()])
        _late_threads.add(thread)


def wait_for_late_threads(seconds: float) -> list[str]:
    """Wait up to `seconds` for the threads that were left behind. Return the locations of those that still work."""
    deadline = time.monotonic() + seconds
    with _late_threads_lock:
        threads = list(_late_threads)
    for thread in threads:
        thread.join(max(0.0, deadline - time.monotonic()))
    return [_location_of(thread) for thread in threads if thread.is_alive()]


def _location_of(thread: threading.Thread) -> str:
    """Name the functions that a thread is in, the innermost first."""
    innermost = sys._current_frames().get(thread.ident or 0)
    if innermost is None:
        return "no function, since it has just ended"
    names = [frame.f_code.co_qualname for frame, _ in traceback.walk_stack(innermost)]
    return " < ".join(names[:_FRAMES_IN_A_LOCATION])


# The interpreter may crash if it shuts down under a running solver.
atexit.register(wait_for_late_threads, _SECONDS_TO_WAIT_AT_EXIT)
