"""Watching a search from the caller's thread: its progress, a stop, and the time limit."""

import threading
import time
from collections.abc import Callable

from balancing.core import watchdog
from balancing.model.result import Result
from balancing.solving.reporting import Reporter

_GRACE_SECONDS = 0.25  # longer than that of a search's own threads and of HiGHS, which go first
# However short the time limit, a search with no balance yet has this long from its start for a priority rule.
_SECONDS_FOR_A_FIRST_BALANCE = 1.2
_PROGRESS_SECONDS = 0.2
_MOST_SHARE_FOR_PROGRESS = 0.1  # checking a long line holds the GIL


class Watch:
    """Runs a search on a thread of its own, so that the time limit and a stop hold whatever the search does."""

    def __init__(self, reporter: Reporter, on_progress: Callable[[Result], None] | None, stop: threading.Event) -> None:
        self._reporter = reporter
        self._search = reporter.search  # the outermost, whose end is every stage's
        self._on_progress = on_progress
        self._stop = stop
        self._reported: object = None
        self._next_report = 0.0
        self._first_balance_due = time.monotonic() + _SECONDS_FOR_A_FIRST_BALANCE

    def run(self, work: Callable[[], None]) -> None:
        """Do `work`, and return when it ends or soon after the search has ended."""
        search = self._search
        if self._stop.is_set():
            search.end()
        thread = watchdog.WatchedThread(work, on_failure=search.end)
        try:
            watchdog.wait_for([thread], self._look, _GRACE_SECONDS)
        except BaseException:  # Ctrl-C, or a failure of `on_progress`
            search.end()
            search.final_halt[0] = 1
            watchdog.wait_for([thread], lambda: True, _GRACE_SECONDS)
            raise

    def _look(self) -> bool:
        """Pass on a stop, and report progress. Return True once the work should have ended."""
        now = time.monotonic()
        if self._stop.is_set():
            self._search.end()
        if not self._search.is_ended:
            self._report(now)
            return False
        if self._reporter.search.best is None and now < self._first_balance_due:
            return False
        self._search.final_halt[0] = 1
        return True

    def _report(self, now: float) -> None:
        current = self._reporter.search
        state = (id(current), current.best and current.best.key, current.bound, id(current.front))
        if self._on_progress and now >= self._next_report and state != self._reported:
            self._on_progress(self._reporter.result(now))
            pause = max(_PROGRESS_SECONDS, (time.monotonic() - now) / _MOST_SHARE_FOR_PROGRESS)
            self._reported, self._next_report = state, now + pause
