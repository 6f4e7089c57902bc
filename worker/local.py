"""This module is the program of a local worker, a process that claims jobs straight from the database.

The API starts such processes when it has no broker, and talks to each through two pipes. A byte on the worker's
standard input means that a job was queued. The end of that input means that the API is shutting down or has died, so
the worker hands its job back to the queue and leaves. The worker writes bytes to its standard output as signs of life,
and the API replaces a worker that falls silent.
"""

import os
import signal
import threading
import time
from contextlib import suppress

import structlog

from app.logs import configure_logging, describe_error
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, fair_scheduling
from worker.heartbeat import Heartbeat
from worker.job_runner import load_solvers, run_job
from worker.late_threads import exit_if_a_thread_is_stuck

_POLL_SECONDS = 0.5
_SECONDS_BETWEEN_SIGNS_OF_LIFE = 0.5
_BYTES_PER_READ = 4096
_STDIN = 0
_STDOUT = 1
_STDERR = 2


def main() -> None:
    """Set up this process as a worker, and run jobs until the API closes its input or SIGTERM arrives."""
    # Ctrl-C is left to the API, which then lets each worker hand its job back.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    pipe_from_api = _take_over_stdin()
    pipe_to_api = _take_over_stdout()
    threading.Thread(target=_send_signs_of_life, args=[pipe_to_api], daemon=True).start()

    settings = Settings()
    configure_logging(settings)
    is_woken = threading.Event()
    is_leaving = threading.Event()
    threading.Thread(target=_listen_to_api, args=[pipe_from_api, is_woken, is_leaving], daemon=True).start()
    load_solvers()
    # The handler may interrupt code that holds the event's lock, so it sets the event on another thread.
    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=is_leaving.set).start())

    database = Database(settings.database)
    _run_jobs(database, settings, is_woken, is_leaving)
    database.close()


def _run_jobs(database: Database, settings: Settings, is_woken: threading.Event, is_leaving: threading.Event) -> None:
    """Keep up a heartbeat and run queued jobs, one after another, until `is_leaving` is set.

    An idle worker looks at the queue when `is_woken` is set, and also at intervals, because nothing wakes it for a job
    that is queued again or that another process has queued.
    """
    heartbeat = Heartbeat(database, settings)
    while not is_leaving.is_set():
        is_woken.clear()
        try:
            if job := fair_scheduling.next_job_in_turn(database):
                run_job(database, settings, job.id, is_leaving)
                exit_if_a_thread_is_stuck(before_exit=heartbeat.close)
                continue
        except DATABASE_ERRORS as error:
            structlog.get_logger().warning("database_away", cause=describe_error(error))
        is_woken.wait(_POLL_SECONDS)
    heartbeat.close()


def _take_over_stdin() -> int:
    """Return a private descriptor of the pipe from the API, and point standard input at the null device.

    On Windows, a pending read of standard input itself would block the loading of libraries.
    """
    pipe = os.dup(_STDIN)
    null_device = os.open(os.devnull, os.O_RDONLY)
    os.dup2(null_device, _STDIN)
    return pipe


def _take_over_stdout() -> int:
    """Return a private descriptor of the pipe to the API, and send whatever a library prints to the log on stderr."""
    pipe = os.dup(_STDOUT)
    os.dup2(_STDERR, _STDOUT)
    return pipe


def _listen_to_api(pipe: int, is_woken: threading.Event, is_leaving: threading.Event) -> None:
    """Wake the worker whenever the API writes to the pipe, and tell it to leave once the pipe is closed."""
    while os.read(pipe, _BYTES_PER_READ):
        is_woken.set()
    is_leaving.set()
    is_woken.set()


def _send_signs_of_life(pipe: int) -> None:
    """Write a byte to the API at intervals, to show that this process has not frozen, until the API is gone."""
    with suppress(OSError):
        while True:
            os.write(pipe, b".")
            time.sleep(_SECONDS_BETWEEN_SIGNS_OF_LIFE)


if __name__ == "__main__":
    main()
