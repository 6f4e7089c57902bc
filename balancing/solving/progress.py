"""This module watches a search from the caller's thread, to report progress and to enforce a stop and the time limit.

The work runs on a thread of its own. No thread is ever interrupted: a search is asked to end, and a thread that has not
returned after a short grace period is left behind.
"""

import threading
import time
from collections.abc import Callable

from balancing.core import watchdog
from balancing.model.result import Result
from balancing.solving.reporting import Reporter

# This is longer than the grace periods of a search's own threads and of HiGHS, so that those run out first.
_GRACE_SECONDS = 0.25
# However short the time limit, a search with no balance yet has this long from its start for a priority rule.
_SECONDS_FOR_A_FIRST_BALANCE = 1.2
_MIN_SECONDS_BETWEEN_REPORTS = 0.2
# Reports may take this share of the time at most, because checking the balance of a long line holds the GIL.
_MAX_SHARE_FOR_REPORTS = 0.1


class SearchRunner:
    """Runs a search on a thread of its own, so that the time limit and a stop hold whatever the search does."""

    def __init__(self, reporter: Reporter, on_progress: Callable[[Result], None] | None, stop: threading.Event) -> None:
        self._reporter = reporter
        self._search = reporter.search  # This is the outermost search. Ending it ends all its stages.
        self._on_progress = on_progress
        self._stop = stop
        self._reported_state: object = None
        self._next_report_time = 0.0
        self._first_balance_deadline = time.monotonic() + _SECONDS_FOR_A_FIRST_BALANCE

    def run(self, work: Callable[[], None]) -> None:
        """Call `work` on another thread, and return when it ends or soon after the search has ended."""
        search = self._search
        if self._stop.is_set():
            search.end()
        thread = watchdog.WatchedThread(work, on_failure=search.end)
        try:
            watchdog.wait_for([thread], self._poll, _GRACE_SECONDS)
        except BaseException:  # The user pressed Ctrl-C, or `on_progress` failed.
            search.end()
            self._give_up_on_first_balance()
            watchdog.wait_for([thread], lambda: True, _GRACE_SECONDS)
            raise

    def _poll(self) -> bool:
        """Pass on a stop, and report progress. Return True once the work should have ended."""
        now = time.monotonic()
        if self._stop.is_set():
            self._search.end()
        if not self._search.is_ended:
            self._report_if_due(now)
            return False
        if self._reporter.search.best is None and now < self._first_balance_deadline:
            return False
        self._give_up_on_first_balance()
        return True

    def _give_up_on_first_balance(self) -> None:
        """Halt the kernels that look for a first balance, which go on after the search has ended."""
        self._search.final_halt[0] = 1

    def _report_if_due(self, now: float) -> None:
        """Call `on_progress` if the search has changed and the previous report is long enough ago."""
        search = self._reporter.search
        best = search.best
        best_key = best.key if best else None
        # A front is replaced whenever it changes, so its identity shows a change.
        state = (id(search), best_key, search.bound, id(search.front))
        if self._on_progress and now >= self._next_report_time and state != self._reported_state:
            self._on_progress(self._reporter.result(now))
            seconds_taken = time.monotonic() - now
            pause = max(_MIN_SECONDS_BETWEEN_REPORTS, seconds_taken / _MAX_SHARE_FOR_REPORTS)
            self._reported_state = state
            self._next_report_time = now + pause
