"""Keeping the queue moving: what to publish, and what to recover."""

from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import func, select, tuple_, update

from app.store.completion import end_with_saved_result
from app.store.database import Database
from app.store.leases import requeue
from app.store.tables import jobs

MOST_CRASHES = 3
_BATCH = 500
_IS_QUEUED = jobs.c.status == "queued"
_CRASHED = {
    "code": "worker_crashed",
    "detail": f"The job's worker crashed or fell silent {MOST_CRASHES} times, so the job was given up. "
    "Check the workers' logs and memory. The best balance saved is kept.",
}


class Ticket(NamedTuple):
    id: str
    attempts: int


def unpublished(database: Database) -> list[Ticket]:
    query = select(jobs.c.id, jobs.c.attempts).where(_IS_QUEUED, jobs.c.published_at.is_(None)).order_by(jobs.c.id)
    with database.read() as connection:
        return [Ticket(*row) for row in connection.execute(query.limit(_BATCH))]


def presumed_lost(database: Database, backlog: int, grace: timedelta) -> list[Ticket]:
    """As many of the longest-published jobs as the broker is short of messages. A mere backlog gives none."""
    with database.read() as connection:
        is_overdue = _IS_QUEUED & (jobs.c.published_at < database.now(connection) - grace)
        shortfall = connection.execute(select(func.count()).where(is_overdue)).scalar_one() - backlog
        query = select(jobs.c.id, jobs.c.attempts).where(is_overdue).order_by(jobs.c.published_at, jobs.c.id)
        return (
            [Ticket(*row) for row in connection.execute(query.limit(min(shortfall, _BATCH)))] if shortfall > 0 else []
        )


def mark_published(database: Database, tickets: list[Ticket]) -> None:
    if not tickets:
        return
    with database.write() as connection:
        # A locked row is being claimed, stopped or marked by someone else; waiting for it could deadlock.
        is_same_wait = _IS_QUEUED & tuple_(jobs.c.id, jobs.c.attempts).in_(tickets)
        unlocked = select(jobs.c.id).where(is_same_wait).with_for_update(skip_locked=True)
        connection.execute(update(jobs).where(jobs.c.id.in_(unlocked)).values(published_at=database.now(connection)))


def recover_expired(database: Database) -> list[tuple[str, str]]:
    """Requeue, stop or fail each job whose lease ran out. Returns their ids and new statuses."""
    with database.read() as connection:
        is_expired = (jobs.c.status == "running") & (jobs.c.lease_expires_at < database.now(connection))
        expired = connection.execute(select(jobs.c.id).where(is_expired).limit(_BATCH)).scalars().all()
    recovered = []
    for job_id in expired:
        with database.write() as connection:
            query = select(jobs.c.crashes, jobs.c.stop_requested).where(is_expired, jobs.c.id == job_id)
            if (job := connection.execute(query.with_for_update(skip_locked=True)).first()) is None:
                continue
            connection.execute(update(jobs).where(jobs.c.id == job_id).values(crashes=job.crashes + 1))
            status = "stopped" if job.stop_requested else "failed" if job.crashes + 1 >= MOST_CRASHES else "queued"
            if status == "queued":
                requeue(database, connection, job_id)
            else:
                end_with_saved_result(database, connection, job_id, status, _CRASHED if status == "failed" else None)
        recovered.append((job_id, status))
    return recovered
