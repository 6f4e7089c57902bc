"""This module lets a worker claim a job, hold it while solving, and then finish it or hand it back.

A lease is a worker's hold on a job. It runs out unless it is renewed, and `queue.recover_expired` then takes the job
away. Each claim raises the job's `attempts`, and every later write by the worker requires that number to be unchanged.
So a worker that has lost its lease can write nothing, even if it has not noticed the loss.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, func, select, update

from app.store import completion, requests
from app.store.database import Database
from app.store.fair_scheduling import current_turn
from app.store.tables import jobs, studies
from app.store.workspaces import WorkspaceConnection
from balancing.model.result import Result

LeaseState = Literal["held", "stop_requested", "lost"]


@dataclass(frozen=True)
class Lease:
    """A worker's hold on one attempt at a job, with what the worker needs in order to run the job."""

    job_id: str
    attempt: int
    duration: timedelta  # Each renewal makes the lease last this long from then on.
    workspace: str
    line_id: str
    request: dict[str, Any]
    saved: Result | None  # This is the best result that an earlier attempt saved.

    @property
    def held_condition(self) -> ColumnElement[bool]:
        """Return the SQL condition that matches the job's row for as long as this attempt is the one running."""
        return (jobs.c.id == self.job_id) & (jobs.c.attempts == self.attempt) & (jobs.c.status == "running")


def claim(database: Database, job_id: str, seconds: float) -> Lease | None:
    """Start a queued job under a lease of `seconds`.

    Return None if the job is no longer queued, for example because another worker was first.
    """
    duration = timedelta(seconds=seconds)
    with database.write() as connection:
        now = database.now(connection)
        claimed = connection.execute(
            update(jobs)
            .where(jobs.c.id == job_id, jobs.c.status == "queued")
            .values(
                status="running",
                attempts=jobs.c.attempts + 1,
                version=jobs.c.version + 1,
                started_at=func.coalesce(jobs.c.started_at, now),
                lease_expires_at=now + duration,
            )
        )
        if claimed.rowcount == 0:
            return None
        columns = jobs.c["attempts", "workspace", "line_id", "study_id", "request"]
        job = connection.execute(select(*columns).where(jobs.c.id == job_id)).one()
        if job.study_id:
            _start_study_if_queued(connection, job.study_id, now)
        saved_result = completion.fetch_saved_result(connection, job_id) if job.attempts > 1 else None
        request = requests.fetch_full_request(WorkspaceConnection(connection, job.workspace), job)
    return Lease(job_id, job.attempts, duration, job.workspace, job.line_id, request, saved_result)


def _start_study_if_queued(connection: Connection, study_id: str, now: datetime) -> None:
    """Mark a study as running when the first of its jobs is claimed."""
    connection.execute(
        update(studies)
        .where(studies.c.id == study_id, studies.c.status == "queued")
        .values(status="running", started_at=now, version=studies.c.version + 1)
    )


def fetch_lease_state(database: Database, lease: Lease) -> LeaseState:
    """Return whether the worker still holds the job, holds it but has been asked to stop, or has lost it."""
    with database.read() as connection:
        job = connection.execute(select(jobs.c.stop_requested).where(lease.held_condition)).first()
    if job is None:
        return "lost"
    return "stop_requested" if job.stop_requested else "held"


def renew(database: Database, lease: Lease, progress: Result | None) -> bool:
    """Extend the lease, and save `progress` as the job's result if it is given. Return False if the lease is lost."""
    with database.write() as connection:
        expires_at = database.now(connection) + lease.duration
        # Callers cannot see a mere renewal, so only a new result raises the version.
        version_increase = 1 if progress else 0
        renewed = connection.execute(
            update(jobs)
            .where(lease.held_condition)
            .values(version=jobs.c.version + version_increase, lease_expires_at=expires_at)
        )
        if renewed.rowcount == 0:
            return False
        if progress:
            completion.save_result(connection, lease.job_id, progress)
    return True


def finish(
    database: Database, lease: Lease, status: str, result: Result | None, error: dict[str, str] | None = None
) -> bool:
    """End the job with this status, result and error. Return False, and change nothing, if the lease is lost."""
    with database.write() as connection:
        job = connection.execute(select(jobs.c.id).where(lease.held_condition).with_for_update()).first()
        if job is None:
            return False
        completion.end_job(database, connection, lease.job_id, status, result, error)
    return True


def hand_back(database: Database, lease: Lease, progress: Result | None) -> bool:
    """Save the best result so far and requeue the job, so that another worker can go on with it.

    This does not count as a crash. If a caller has asked the job to stop, it ends as stopped instead. Return False, and
    change nothing, if the lease is lost.
    """
    with database.write() as connection:
        job = connection.execute(select(jobs.c.stop_requested).where(lease.held_condition).with_for_update()).first()
        if job is None:
            return False
        if progress:
            completion.save_result(connection, lease.job_id, progress)
        if job.stop_requested:
            completion.end_job_with_saved_result(database, connection, lease.job_id, "stopped")
        else:
            requeue(database, connection, lease.job_id)
    return True


def requeue(database: Database, connection: Connection, job_id: str) -> None:
    """Put a running job back in the queue, where it gets the current turn and so runs again soon.

    The broker must be sent a new message for it. The caller must have locked the job's row.
    """
    connection.execute(
        update(jobs)
        .where(jobs.c.id == job_id)
        .values(
            status="queued",
            version=jobs.c.version + 1,
            lease_expires_at=None,
            published_at=None,
            turn=current_turn(connection),
            requeued_at=database.now(connection),
        )
    )
