"""What callers do with jobs: submit, read, list, stop and delete."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Row, Select, bindparam, delete, exc, func, insert, select, update

from app.store.database import Database, new_id
from app.store.ending import end_with_saved_result
from app.store.lines import LineOverview, insert_line
from app.store.lookup import checked_id, missing, one, page
from app.store.tables import jobs, lines, results
from balancing.model.faults import refusal
from balancing.model.line import Line

ENDED = ("completed", "stopped", "failed")
_IDS_A_QUERY = 5000


class QueueFull(Exception):
    pass


class Changed(Exception):
    pass


@dataclass(frozen=True)
class Submission:
    line_id: str
    new_line: tuple[Line, LineOverview] | None
    request: str
    external_id: str | None = None
    idempotency_key: str | None = None
    fingerprint: str | None = None


def _view(result: Any) -> Select[Any]:
    shown = ("id", "status", "line_id", "external_id", "version", "attempts", "error", "request")
    times = ("created_at", "started_at", "finished_at")
    return select(*jobs.c[*shown, *times], result.label("result"), results.c.format).select_from(
        jobs.outerjoin(results)
    )


_ONE_JOB = _view(results.c.document).where(jobs.c.id == bindparam("job_id"))  # built once: polling is the hot path


def submit(database: Database, submission: Submission, most_queued: int) -> tuple[Row[Any], bool]:
    """Queue a job, or find the one that holds its idempotency key already. Returns it, and whether it is new."""
    job_id = new_id()
    try:
        with database.write() as connection:
            if connection.execute(select(func.count()).where(jobs.c.status == "queued")).scalar_one() >= most_queued:
                raise QueueFull(f"the limit of {most_queued:,} queued jobs is reached")
            if submission.new_line:
                insert_line(connection, *submission.new_line, is_inline=True)
            fields = {name: value for name, value in vars(submission).items() if name != "new_line"}
            fresh = {"status": "queued", "version": 1, "attempts": 0, "crashes": 0, "stop_requested": False}
            connection.execute(insert(jobs), {"id": job_id, "created_at": database.now(connection)} | fields | fresh)
            return connection.execute(_ONE_JOB, {"job_id": job_id}).one(), True
    except (exc.IntegrityError, QueueFull) as error:
        if earlier := find_by_key(database, submission.idempotency_key, submission.fingerprint):
            return earlier, False
        raise error if isinstance(error, QueueFull) else missing(lines, submission.line_id) from None


def find_by_key(database: Database, key: str | None, fingerprint: str | None) -> Row[Any] | None:
    if key is None:
        return None
    with database.read() as connection:
        query = _view(results.c.document).add_columns(jobs.c.fingerprint)
        row = connection.execute(query.where(jobs.c.idempotency_key == key)).first()
    if row and row.fingerprint != fingerprint:
        raise refusal("idempotency_key_reused", f"this Idempotency-Key belongs to job {row.id}, which had another body")
    return row


def get(database: Database, job_id: str) -> Row[Any]:
    with database.read() as connection:
        row = connection.execute(_ONE_JOB, {"job_id": checked_id(jobs, job_id)}).first()
    if row is None:
        raise missing(jobs, job_id)
    return row


def listed(
    database: Database, filters: dict[str, str], limit: int, cursor: str | None
) -> tuple[Sequence[Row[Any]], str | None]:
    query = _view(results.c.overview).where(*(jobs.c[name] == value for name, value in filters.items()))
    with database.read() as connection:
        return page(connection, query, jobs, limit, cursor)


def open_versions(database: Database, job_ids: Collection[str]) -> dict[str, int]:
    """The version of each of these jobs that still exists and has not ended."""
    ids, versions = list(job_ids), dict[str, int]()
    with database.read() as connection:
        for start in range(0, len(ids), _IDS_A_QUERY):
            query = select(jobs.c.id, jobs.c.version, jobs.c.status).where(
                jobs.c.id.in_(ids[start : start + _IDS_A_QUERY])
            )
            versions |= {row.id: row.version for row in connection.execute(query) if row.status not in ENDED}
    return versions


def stop(database: Database, job_id: str, versions: Collection[int] | None = None) -> None:
    """A queued job ends at once; a running one when its worker next looks."""
    with database.write() as connection:
        status = _locked(connection, job_id, versions).status
        if status == "queued":
            end_with_saved_result(database, connection, job_id, "stopped")
        elif status == "running":
            connection.execute(update(jobs).where(jobs.c.id == job_id).values(stop_requested=True))


def remove(database: Database, job_id: str, versions: Collection[int] | None = None) -> None:
    """A worker that is running the job finds its row gone, and gives it up."""
    with database.write() as connection:
        _locked(connection, job_id, versions)
        connection.execute(delete(jobs).where(jobs.c.id == job_id))


def _locked(connection: Connection, job_id: str, versions: Collection[int] | None) -> Row[Any]:
    job = one(connection, select(jobs.c.status, jobs.c.version).with_for_update(), jobs, job_id)
    if versions is not None and job.version not in versions:
        raise Changed("the job has changed since that ETag; read it again")
    return job
