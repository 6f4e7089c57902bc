"""Watching a search from the caller's thread: its progress, a stop, and the time limit."""

import threading
import time
from collections.abc import Callable

from balancing.core.watchdog import Overseen, oversee
from balancing.model.result import Result
from balancing.solving.reporting import Reporter

_GRACE_SECONDS = 0.5  # longer than that of a search's own threads and of HiGHS, which go first
_SECONDS_FOR_A_FIRST_BALANCE = 0.5  # even with no time left, a priority rule gets its turn
_PROGRESS_SECONDS = 0.2
_MOST_SHARE_FOR_PROGRESS = 0.1  # checking a long line holds the GIL


class Watch:
    def __init__(self, reporter: Reporter, on_progress: Callable[[Result], None] | None, stop: threading.Event) -> None:
        self._reporter, self._search = reporter, reporter.search  # the outermost, whose end is every stage's
        self._on_progress, self._stop = on_progress, stop
        self._reported: object = None
        self._next_report = 0.0
        self._ended_at: float | None = None

    def run(self, work: Callable[[], None]) -> None:
        """Do `work` on a thread of its own, so that the limit and a stop hold whatever it does."""
        search = self._search
        if self._stop.is_set():
            search.end()
        thread = Overseen(work, search.end)
        try:
            search.note_overdue(oversee([thread], self._look, _GRACE_SECONDS))
        except BaseException:  # Ctrl-C, or a failure of `on_progress`
            search.end()
            oversee([thread], lambda: True, _GRACE_SECONDS)
            raise

    def _look(self) -> bool:
        """Pass on a stop, and report progress. True once the work should have ended."""
        search, now = self._search, time.monotonic()
        if self._stop.is_set():
            search.end()
        if not search.is_ended:
            self._report(now)
            return False
        self._ended_at = self._ended_at or now
        return self._reporter.search.best is not None or now > self._ended_at + _SECONDS_FOR_A_FIRST_BALANCE

    def _report(self, now: float) -> None:
        current = self._reporter.search
        state = (id(current), current.best and current.best.key, current.bound, id(current.front))
        if self._on_progress and now >= self._next_report and state != self._reported:
            self._on_progress(self._reporter.result(now))
            pause = max(_PROGRESS_SECONDS, (time.monotonic() - now) / _MOST_SHARE_FOR_PROGRESS)
            self._reported, self._next_report = state, now + pause
