"""A local worker process: it claims jobs straight from the database.

Its standard input ties it to the API: a byte there means that a job was queued, and its end that the API is gone.
A byte on its standard output tells the API that it has not frozen.
"""

import os
import signal
import threading
import time
from contextlib import suppress

import structlog

from app.logs import cause, configure_logging
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, fair_scheduling
from worker.heartbeat import Pulse
from worker.job_runner import prepare, run_job
from worker.late_threads import exit_if_a_thread_is_stuck

_POLL_SECONDS = 0.5


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the API's, which lets each worker hand its job back
    # On Windows, a pending read of standard input blocks the loading of libraries.
    from_the_api = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    to_the_api = os.dup(1)
    os.dup2(2, 1)  # whatever a library prints belongs in the log
    threading.Thread(target=_give_signs_of_life, args=[to_the_api], daemon=True).start()
    settings = Settings()
    configure_logging(settings)
    is_woken, is_leaving = threading.Event(), threading.Event()

    def follow_the_api() -> None:
        while os.read(from_the_api, 4096):
            is_woken.set()
        is_leaving.set()
        is_woken.set()

    threading.Thread(target=follow_the_api, daemon=True).start()
    prepare()
    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=is_leaving.set).start())
    database = Database(settings.database)
    pulse = Pulse(database, settings)
    while not is_leaving.is_set():
        is_woken.clear()
        try:
            if job := fair_scheduling.next_up(database):
                run_job(database, settings, job.id, is_leaving)
                exit_if_a_thread_is_stuck(before_exit=pulse.close)
                continue
        except DATABASE_ERRORS as error:
            structlog.get_logger().warning("database_away", cause=cause(error))
        is_woken.wait(_POLL_SECONDS)
    pulse.close()
    database.close()


def _give_signs_of_life(pipe: int) -> None:
    with suppress(OSError):  # the API is gone
        while True:
            os.write(pipe, b".")
            time.sleep(_POLL_SECONDS)


if __name__ == "__main__":
    main()
