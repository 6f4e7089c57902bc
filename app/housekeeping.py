"""This module runs the service's background chores: it publishes, recovers and deletes jobs, and sends webhooks.

To publish a job is to tell the Celery workers about it through the broker. A service with local workers has no broker,
and skips that. A worker holds a job under a lease, which runs out if the worker dies or freezes.

New jobs are published as soon as the housekeeper is woken. A sweep does all the chores, every two seconds or sooner.
All shared state is in the database, so any number of processes may each run a housekeeper at the same time.
"""

import threading
import time
from collections.abc import Callable
from datetime import timedelta

import structlog

from app.broker import BROKER_ERRORS, Broker
from app.logs import describe_error
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, deliveries, queue, retention
from app.webhooks.sender import WebhookSender

log = structlog.get_logger()

_MAX_SECONDS_BETWEEN_SWEEPS = 2.0
_MIN_SWEEPS_PER_LEASE = 3
_SWEEPS_BEFORE_PRESUMED_LOST = 2
_SECONDS_BETWEEN_PURGES = 60.0
_SECONDS_TO_FINISH_CHORES = 5


class Housekeeper:
    """The background thread that does the chores, together with the sender of webhooks."""

    def __init__(self, database: Database, broker: Broker | None, settings: Settings) -> None:
        self._database = database
        self._broker = broker
        self._settings = settings
        self._sweep_interval = min(_MAX_SECONDS_BETWEEN_SWEEPS, settings.lease_seconds / _MIN_SWEEPS_PER_LEASE)
        self._is_woken = threading.Event()
        self._is_closed = threading.Event()
        # These two are times on the monotonic clock, so zero means at once.
        self._next_sweep_at = 0.0
        self._next_purge_at = 0.0
        self._thread = threading.Thread(target=self._run_until_closed, name="housekeeper", daemon=True)
        self._webhook_sender = WebhookSender(database, settings)

    def start(self) -> None:
        """Start doing the chores and sending webhooks in the background."""
        self._webhook_sender.start()
        self._thread.start()

    def wake(self) -> None:
        """Have newly queued jobs published at once. That happens in the background, so the caller never waits."""
        self._is_woken.set()

    def close(self) -> None:
        """Stop the background work, and wait a few seconds at most for the chores that are under way."""
        self._is_closed.set()
        self._is_woken.set()
        self._webhook_sender.close()
        self._thread.join(_SECONDS_TO_FINISH_CHORES)

    def _run_until_closed(self) -> None:
        """Publish new jobs whenever the housekeeper is woken, and do all the chores whenever a sweep is due."""
        while not self._is_closed.is_set():
            self._is_woken.clear()
            chores = [self._publish_new]
            if time.monotonic() >= self._next_sweep_at:
                self._next_sweep_at = time.monotonic() + self._sweep_interval
                chores = [self._recover, self._publish_new, self._publish_lost, self._purge]

            successes = [_try_chore(chore) for chore in chores]  # One failure must not skip the other chores.
            if not all(successes):
                # Pause even if woken, or each new job would bring another try at a server that is down.
                self._is_closed.wait(self._sweep_interval)
            self._is_woken.wait(max(0.0, self._next_sweep_at - time.monotonic()))

    def _recover(self) -> None:
        """Requeue or end each running job whose lease has run out."""
        for job_id, status in queue.recover_expired(self._database):
            log.warning("lease_expired", job_id=job_id, status=status)

    def _publish_new(self) -> None:
        """Publish the queued jobs for which no message has been sent yet."""
        if self._broker:
            self._publish(self._broker, queue.unpublished(self._database))

    def _publish_lost(self) -> None:
        """Publish jobs again if the broker holds fewer messages than there are jobs that were published a while ago."""
        if self._broker:
            min_age = timedelta(seconds=_SWEEPS_BEFORE_PRESUMED_LOST * self._sweep_interval)
            lost_jobs = queue.presumed_lost(self._database, self._broker.backlog(), min_age)
            self._publish(self._broker, lost_jobs)

    def _publish(self, broker: Broker, jobs: list[queue.Ticket]) -> None:
        """Send a message for each job, and then record in the database that they were sent."""
        for job in jobs:
            broker.publish(job.id)
        queue.mark_published(self._database, jobs)

    def _purge(self) -> None:
        """Once a minute, give up old webhooks to origins that are not allowed, and delete a batch of expired jobs."""
        if time.monotonic() < self._next_purge_at:
            return
        self._next_purge_at = time.monotonic() + _SECONDS_BETWEEN_PURGES
        deliveries.give_up_disallowed(self._database, self._settings.webhook_origins)

        retention_days = self._settings.retention_days
        if not retention_days:
            return
        deleted_count = retention.delete_old_jobs(self._database, timedelta(days=retention_days))
        if deleted_count:
            log.info("old_jobs_deleted", count=deleted_count)
            self._next_purge_at = 0.0  # There may be another batch, so the next sweep purges again.


def _try_chore(chore: Callable[[], None]) -> bool:
    """Do a chore, and return whether it succeeded. A failure is logged under the chore's name, and is not raised."""
    name = chore.__name__.strip("_")
    try:
        chore()
    except (*DATABASE_ERRORS, *BROKER_ERRORS) as error:
        log.warning("housekeeping_delayed", chore=name, cause=describe_error(error))
        return False
    except Exception:
        log.exception("housekeeping_failed", chore=name)
        return False
    return True
