"""What a worker does with a job. Each write after the claim is guarded by the attempt that the claim began."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, func, select, update

from app.store import completion, requests
from app.store.database import Database
from app.store.fair_scheduling import current_turn
from app.store.tables import jobs, studies
from app.store.workspaces import Fenced
from balancing.model.result import Result

Standing = Literal["held", "stop_requested", "lost"]


@dataclass(frozen=True)
class Lease:
    job_id: str
    attempt: int
    duration: timedelta
    workspace: str
    line_id: str
    request: dict[str, Any]
    saved: Result | None  # what an earlier attempt had reached

    @property
    def is_held(self) -> ColumnElement[bool]:
        return (jobs.c.id == self.job_id) & (jobs.c.attempts == self.attempt) & (jobs.c.status == "running")


def claim(database: Database, job_id: str, seconds: float) -> Lease | None:
    """Take a queued job. None if it is gone, or another worker was first."""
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
        if not claimed.rowcount:
            return None
        known = jobs.c["attempts", "workspace", "line_id", "study_id", "request"]
        job = connection.execute(select(*known).where(jobs.c.id == job_id)).one()
        if job.study_id:
            first = update(studies).where(studies.c.id == job.study_id, studies.c.status == "queued")
            connection.execute(first.values(status="running", started_at=now, version=studies.c.version + 1))
        saved = completion.saved_result(connection, job_id) if job.attempts > 1 else None
        request = requests.as_submitted(Fenced(connection, job.workspace), job)
    return Lease(job_id, job.attempts, duration, job.workspace, job.line_id, request, saved)


def standing(database: Database, lease: Lease) -> Standing:
    with database.read() as connection:
        stop_requested = connection.execute(select(jobs.c.stop_requested).where(lease.is_held)).scalar()
    return "lost" if stop_requested is None else "stop_requested" if stop_requested else "held"


def renew(database: Database, lease: Lease, progress: Result | None) -> bool:
    with database.write() as connection:
        renewed = {"lease_expires_at": database.now(connection) + lease.duration}
        version = jobs.c.version + (1 if progress else 0)
        if not connection.execute(update(jobs).where(lease.is_held).values(version=version, **renewed)).rowcount:
            return False
        if progress:
            completion.save_result(connection, lease.job_id, progress)
    return True


def finish(
    database: Database, lease: Lease, status: str, result: Result | None, error: dict[str, str] | None = None
) -> bool:
    with database.write() as connection:
        if connection.execute(select(jobs.c.id).where(lease.is_held).with_for_update()).first() is None:
            return False
        completion.end(database, connection, lease.job_id, status, result, error)
    return True


def hand_back(database: Database, lease: Lease, progress: Result | None) -> bool:
    """Give the job up with its best balance, for another worker to go on with. This is no crash."""
    with database.write() as connection:
        stop_requested = connection.execute(
            select(jobs.c.stop_requested).where(lease.is_held).with_for_update()
        ).scalar()
        if stop_requested is None:
            return False
        if progress:
            completion.save_result(connection, lease.job_id, progress)
        if stop_requested:
            completion.end_with_saved_result(database, connection, lease.job_id, "stopped")
        else:
            requeue(database, connection, lease.job_id)
    return True


def requeue(database: Database, connection: Connection, job_id: str) -> None:
    waiting = {
        "status": "queued",
        "lease_expires_at": None,
        "published_at": None,
        "turn": current_turn(connection),
        "requeued_at": database.now(connection),
    }
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(version=jobs.c.version + 1, **waiting))
