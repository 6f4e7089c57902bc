"""Getting rid of a search thread that works on after its job has ended."""

import os
from collections.abc import Callable

import structlog

from balancing.core.watchdog import wait_for_late_threads

_SECONDS_TO_WAIT = 5  # about as long as a new process takes to load the solvers
_EXIT_CODE = 75  # EX_TEMPFAIL


def exit_if_a_thread_is_stuck(before_exit: Callable[[], None]) -> None:
    """End this process if a thread of its last job does not end, so that its supervisor starts a fresh one.

    A thread cannot be killed, and would take a processor from every later job.
    """
    locations = wait_for_late_threads(_SECONDS_TO_WAIT)
    if locations:
        structlog.get_logger().warning("worker_retired", pid=os.getpid(), stuck_in=locations)
        before_exit()
        os._exit(_EXIT_CODE)  # an ordinary exit would wait for that very thread
