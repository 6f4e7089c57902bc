"""Publishing new jobs, recovering lost ones, deleting old ones and sending webhooks. Any number may run at once."""

import threading
import time
from collections.abc import Callable
from datetime import timedelta

import structlog

from app.broker import BROKER_ERRORS, Broker
from app.logs import cause
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, deliveries, queue, retention
from app.webhooks.sender import Courier

log = structlog.get_logger()

_MOST_SECONDS_BETWEEN_SWEEPS = 2.0
_SECONDS_BETWEEN_PURGES = 60.0


class Housekeeper:
    def __init__(self, database: Database, broker: Broker | None, settings: Settings) -> None:
        self._database, self._broker, self._settings = database, broker, settings
        self._interval = min(_MOST_SECONDS_BETWEEN_SWEEPS, settings.lease_seconds / 3)
        self._is_wanted, self._is_closed = threading.Event(), threading.Event()
        self._next_sweep = self._next_purge = 0.0
        self._thread = threading.Thread(target=self._keep_house, name="housekeeper", daemon=True)
        self._courier = Courier(database, settings)

    def start(self) -> None:
        self._courier.start()
        self._thread.start()

    def wake(self) -> None:
        """Publish what was just queued. The caller never waits for the broker."""
        self._is_wanted.set()

    def close(self) -> None:
        self._is_closed.set()
        self._is_wanted.set()
        self._courier.close()
        self._thread.join(5)

    def _keep_house(self) -> None:
        while not self._is_closed.is_set():
            self._is_wanted.clear()
            chores = [self._publish_new]
            if time.monotonic() >= self._next_sweep:
                self._next_sweep = time.monotonic() + self._interval
                chores = [self._recover, self._publish_new, self._publish_lost, self._purge]
            if sum(not _is_done(chore) for chore in chores):
                self._is_closed.wait(self._interval)
            self._is_wanted.wait(max(0.0, self._next_sweep - time.monotonic()))

    def _recover(self) -> None:
        for job_id, status in queue.recover_expired(self._database):
            log.warning("lease_expired", job_id=job_id, status=status)

    def _publish_new(self) -> None:
        if self._broker:
            self._publish(self._broker, queue.unpublished(self._database))

    def _publish_lost(self) -> None:
        if self._broker:
            grace = timedelta(seconds=2 * self._interval)
            self._publish(self._broker, queue.presumed_lost(self._database, self._broker.backlog(), grace))

    def _publish(self, broker: Broker, jobs: list[queue.Ticket]) -> None:
        for job in jobs:
            broker.publish(job.id)
        queue.mark_published(self._database, jobs)

    def _purge(self) -> None:
        days = self._settings.retention_days
        if time.monotonic() >= self._next_purge:
            self._next_purge = time.monotonic() + _SECONDS_BETWEEN_PURGES
            deliveries.give_up_foreign(self._database, self._settings.webhook_origins)
            if days and (deleted := retention.delete_old_jobs(self._database, timedelta(days=days))):
                log.info("old_jobs_deleted", count=deleted)
                self._next_purge = 0.0  # there may be more


def _is_done(chore: Callable[[], None]) -> bool:
    try:
        chore()
    except (*DATABASE_ERRORS, *BROKER_ERRORS) as error:
        log.warning("housekeeping_delayed", chore=chore.__name__.strip("_"), cause=cause(error))
    except Exception:
        log.exception("housekeeping_failed", chore=chore.__name__.strip("_"))
    else:
        return True
    return False
