"""This module keeps the queue moving: it finds the jobs to publish, and recovers the jobs whose worker has died.

The jobs table is the queue. To publish a job is to send the broker a message, which only wakes a worker. The broker may
lose messages, so jobs are published again when it holds too few. A worker holds a running job under a lease, and a
lease that runs out without being renewed counts as a crash.
"""

from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, func, select, tuple_, update

from app.store.completion import end_job_with_saved_result
from app.store.database import Database
from app.store.leases import requeue
from app.store.tables import jobs

MAX_CRASHES = 3
_BATCH_SIZE = 500
_IS_QUEUED = jobs.c.status == "queued"
_CRASH_ERROR = {
    "code": "worker_crashed",
    "detail": f"The job's worker crashed or fell silent {MAX_CRASHES} times, so the job was given up. "
    "Check the workers' logs and memory. The best balance saved is kept.",
}


class Ticket(NamedTuple):
    """One stay of a job in the queue. A job that is claimed and requeued has the same id, but one attempt more."""

    id: str
    attempts: int


class RecoveredJob(NamedTuple):
    """A job whose lease ran out, with the status that it was then given."""

    id: str
    status: str


def unpublished(database: Database) -> list[Ticket]:
    """Return a batch of the queued jobs for which the broker has not been sent a message, oldest first."""
    query = select(jobs.c.id, jobs.c.attempts).where(_IS_QUEUED, jobs.c.published_at.is_(None)).order_by(jobs.c.id)
    with database.read() as connection:
        return [Ticket(*row) for row in connection.execute(query.limit(_BATCH_SIZE))]


def presumed_lost(database: Database, backlog: int, grace: timedelta) -> list[Ticket]:
    """Return a batch of the jobs to publish again, because the broker seems to have lost their messages.

    `backlog` is the number of messages that the broker holds. It should hold one for each queued job that was published
    more than `grace` ago. For each message that it is short of, one job is returned, the earliest published first. So a
    queue that is merely long returns none.
    """
    with database.read() as connection:
        is_overdue = _IS_QUEUED & (jobs.c.published_at < database.now(connection) - grace)
        overdue_count = connection.execute(select(func.count()).where(is_overdue)).scalar_one()
        shortfall = overdue_count - backlog
        if shortfall <= 0:
            return []
        query = select(jobs.c.id, jobs.c.attempts).where(is_overdue).order_by(jobs.c.published_at, jobs.c.id)
        rows = connection.execute(query.limit(min(shortfall, _BATCH_SIZE)))
        return [Ticket(*row) for row in rows]


def mark_published(database: Database, tickets: list[Ticket]) -> None:
    """Record that the broker has been sent a message for each of these jobs.

    A job that has been claimed and requeued in the meantime is left unmarked, because it needs a new message.
    """
    if not tickets:
        return
    with database.write() as connection:
        is_still_waiting = _IS_QUEUED & tuple_(jobs.c.id, jobs.c.attempts).in_(tickets)
        # A locked row is being claimed, stopped or marked by someone else, and waiting for it could deadlock.
        unlocked_ids = select(jobs.c.id).where(is_still_waiting).with_for_update(skip_locked=True)
        now = database.now(connection)
        connection.execute(update(jobs).where(jobs.c.id.in_(unlocked_ids)).values(published_at=now))


def recover_expired(database: Database) -> list[RecoveredJob]:
    """Requeue, stop or fail a batch of the jobs whose lease has run out, and return them with their new statuses."""
    with database.read() as connection:
        is_expired = (jobs.c.status == "running") & (jobs.c.lease_expires_at < database.now(connection))
        expired_ids = connection.execute(select(jobs.c.id).where(is_expired).limit(_BATCH_SIZE)).scalars().all()
    recovered = []
    for job_id in expired_ids:
        new_status = _recover_job(database, job_id, is_expired)
        if new_status is not None:
            recovered.append(RecoveredJob(job_id, new_status))
    return recovered


def _recover_job(database: Database, job_id: str, is_expired: ColumnElement[bool]) -> str | None:
    """Count a crash against a job, requeue or end the job, and return its new status.

    Return None if the job no longer matches the condition `is_expired`, or if someone else has locked its row.
    """
    with database.write() as connection:
        query = select(jobs.c.crashes, jobs.c.stop_requested).where(is_expired, jobs.c.id == job_id)
        job = connection.execute(query.with_for_update(skip_locked=True)).first()
        if job is None:
            return None
        crashes = job.crashes + 1
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(crashes=crashes))
        if job.stop_requested:
            end_job_with_saved_result(database, connection, job_id, "stopped")
            return "stopped"
        if crashes >= MAX_CRASHES:
            end_job_with_saved_result(database, connection, job_id, "failed", _CRASH_ERROR)
            return "failed"
        requeue(database, connection, job_id)
        return "queued"
