"""This module gets rid of late threads, which are search threads that keep working after their job has ended.

A solve returns on time even if one of its threads ignores the request to stop. Python cannot kill that thread, and it
would take a processor from every later job, so the only remedy is to replace the whole worker process.
"""

import os
from collections.abc import Callable

import structlog

from balancing.core.watchdog import wait_for_late_threads

_SECONDS_TO_WAIT = 5  # A new process takes about this long to load the solvers.
_EXIT_CODE = 75  # This is EX_TEMPFAIL, the conventional code for a temporary failure.


def exit_if_a_thread_is_stuck(before_exit: Callable[[], None]) -> None:
    """End this process if a thread of its last job does not end soon, so that its supervisor starts a fresh one.

    The exit skips all of Python's own cleanup, so `before_exit` is called first to do what is needed.
    """
    stuck_locations = wait_for_late_threads(_SECONDS_TO_WAIT)
    if stuck_locations:
        structlog.get_logger().warning("worker_retired", pid=os.getpid(), stuck_in=stuck_locations)
        before_exit()
        os._exit(_EXIT_CODE)  # An ordinary exit would wait for the stuck thread.
