"""The Celery worker. Its children import this module anew, and each runs one job at a time."""

import os
import signal
import threading
from contextlib import suppress
from functools import cache
from typing import Any

import billiard
import structlog
from celery import signals

from app.broker import TASK, Broker, make_celery
from app.housekeeping import Housekeeper
from app.logs import cause, configure_logging
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, fair_scheduling
from worker.heartbeat import Pulse
from worker.late_threads import exit_if_a_thread_is_stuck

settings = Settings()
celery = make_celery(settings.broker_url or "")
_is_leaving = threading.Event()
_pulses: list[Pulse] = []
_LEAVE = getattr(
    signal, "SIGUSR2", None
)  # Windows has neither this nor Celery's processes, so there jobs run on threads


@cache
def _database() -> Database:
    return Database(settings.database)


def _run(job_id: str) -> None:
    """A message pays for one job: whichever has its turn. One that has no message yet is run for nothing."""
    from worker.job_runner import run_job  # the parent process only supervises, and loads no solver

    try:
        while not _is_leaving.is_set() and (job := fair_scheduling.next_up(_database())):
            has_run = run_job(_database(), settings, job.id, _is_leaving)
            if _LEAVE:  # on threads there is no child process to replace
                exit_if_a_thread_is_stuck(before_exit=_end_pulse)
            if has_run and job.published_at:
                return
    except DATABASE_ERRORS as error:  # the job is still queued, so it will be published again
        structlog.get_logger().warning("database_away", cause=cause(error), job_id=job_id)


def _prepare_child(**_: Any) -> None:
    from worker.job_runner import prepare

    configure_logging(settings)
    prepare()
    _pulses.append(Pulse(_database(), settings))
    if _LEAVE:
        signal.signal(_LEAVE, lambda *_: threading.Thread(target=_is_leaving.set).start())


def _end_pulse(**_: Any) -> None:
    while _pulses:
        _pulses.pop().close()


def _ask_children_to_leave(**_: Any) -> None:
    """Celery would wait for the jobs to finish, which may take an hour."""
    if _LEAVE is None:
        threading.Thread(target=_is_leaving.set).start()
        return
    for child in billiard.active_children():
        with suppress(ProcessLookupError):
            os.kill(child.pid, _LEAVE)


def _configure_logging(**_: Any) -> None:
    configure_logging(settings)


celery.task(name=TASK)(_run)
celery.conf.include = [__name__]
signals.setup_logging.connect(_configure_logging)
signals.worker_process_init.connect(_prepare_child)
signals.worker_process_shutdown.connect(_end_pulse)
signals.worker_shutting_down.connect(_ask_children_to_leave)


def run_worker(concurrency: int) -> None:
    """Work until told to end. Workers sweep too, so that jobs recover while the API is down."""
    assert settings.broker_url
    housekeeper = Housekeeper(_database(), Broker(settings.broker_url), settings)
    housekeeper.start()
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    pool = "--pool=prefork" if _LEAVE else "--pool=threads"
    try:
        for _ in range(0 if _LEAVE else concurrency):
            _prepare_child()
        celery.start(["--quiet", "worker", pool, f"--concurrency={concurrency}", *quiet])
    finally:
        _end_pulse()
        housekeeper.close()
