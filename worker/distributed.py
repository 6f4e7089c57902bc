"""This module is the Celery worker, which runs jobs when messages from the Redis broker wake it.

A parent process supervises child processes. Each child imports this module anew, so it has its own copy of the state
below, and runs one job at a time. Windows lacks Celery's child processes, so there jobs run on threads of one process.

A worker that is asked to leave (to shut down) does not finish its job. It hands the job back to the queue with the
best balance so far, for another worker to continue.
"""

import os
import signal
import threading
from contextlib import suppress
from functools import cache
from typing import Any

import billiard
import structlog
from celery import signals

from app.broker import TASK_NAME, Broker, make_celery
from app.housekeeping import Housekeeper
from app.logs import configure_logging, describe_error
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, fair_scheduling
from worker.heartbeat import Heartbeat
from worker.late_threads import exit_if_a_thread_is_stuck

# The signal with which the parent asks a child to leave is SIGUSR2. Windows lacks it, as it lacks the children.
_HAS_CHILD_PROCESSES = hasattr(signal, "SIGUSR2")

settings = Settings()
celery = make_celery(settings.broker_url or "")
_is_leaving = threading.Event()
_heartbeats: list[Heartbeat] = []  # There is one for each job that this process can run at a time.


@cache
def _database() -> Database:
    """Return this process's connections to the database, which are set up on first use."""
    return Database(settings.database)


def _handle_message(job_id: str) -> None:
    """Run queued jobs in the order of fair scheduling, until one has been run for which a message was published.

    This is the Celery task. A message only says that there is one more job to run, so `job_id` serves only the log.
    A job that has not been published yet is run without using up this message. That keeps the number of messages
    equal to the number of published jobs that wait.
    """
    from worker.job_runner import run_job  # The parent process only supervises, and must load no solver.

    try:
        while not _is_leaving.is_set():
            job = fair_scheduling.next_job_in_turn(_database())
            if job is None:
                return
            has_run = run_job(_database(), settings, job.id, _is_leaving)
            if _HAS_CHILD_PROCESSES:  # Only a child process is replaced when it exits.
                exit_if_a_thread_is_stuck(before_exit=_stop_heartbeats)
            if has_run and job.published_at:
                return
    except DATABASE_ERRORS as error:  # The job is still queued, so it will be published again.
        structlog.get_logger().warning("database_away", cause=describe_error(error), job_id=job_id)


def _prepare_for_jobs(**_: Any) -> None:
    """Get a child process, or on Windows a thread, ready for jobs: load the solvers and start a heartbeat."""
    from worker.job_runner import load_solvers

    configure_logging(settings)
    load_solvers()
    _heartbeats.append(Heartbeat(_database(), settings))
    if _HAS_CHILD_PROCESSES:
        signal.signal(signal.SIGUSR2, _start_leaving)


def _start_leaving(*_: Any) -> None:
    """Make this process hand back its running jobs and take no others.

    This runs in a signal handler, which may have interrupted code that holds the event's lock. Setting the event on
    another thread avoids a deadlock.
    """
    threading.Thread(target=_is_leaving.set).start()


def _stop_heartbeats(**_: Any) -> None:
    """Close this process's heartbeats, so that it stops counting as a live worker."""
    while _heartbeats:
        _heartbeats.pop().close()


def _ask_for_jobs_back(**_: Any) -> None:
    """Have every running job handed back as the worker shuts down, since Celery might wait an hour for it to finish."""
    if not _HAS_CHILD_PROCESSES:
        _start_leaving()
        return
    for child in billiard.active_children():
        with suppress(ProcessLookupError):
            os.kill(child.pid, signal.SIGUSR2)


def _configure_logging(**_: Any) -> None:
    """Set up the service's logging in place of Celery's own."""
    configure_logging(settings)


celery.task(name=TASK_NAME)(_handle_message)
celery.conf.include = [__name__]
signals.setup_logging.connect(_configure_logging)
signals.worker_process_init.connect(_prepare_for_jobs)
signals.worker_process_shutdown.connect(_stop_heartbeats)
signals.worker_shutting_down.connect(_ask_for_jobs_back)


def run_worker(concurrency: int) -> None:
    """Run up to `concurrency` jobs at a time, until the process is told to shut down.

    The worker also runs a housekeeper of its own, so that jobs are published and recovered while the API is down.
    """
    assert settings.broker_url
    housekeeper = Housekeeper(_database(), Broker(settings.broker_url), settings)
    housekeeper.start()
    pool = "prefork" if _HAS_CHILD_PROCESSES else "threads"
    arguments = ["--quiet", "worker", f"--pool={pool}", f"--concurrency={concurrency}"]
    # Workers coordinate through the database, so they need none of Celery's messages between workers.
    arguments += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    try:
        if not _HAS_CHILD_PROCESSES:  # Celery sends `worker_process_init` only in child processes.
            for _ in range(concurrency):
                _prepare_for_jobs()
        celery.start(arguments)
    finally:
        _stop_heartbeats()
        housekeeper.close()
