"""This module puts jobs in the queue, singly or as a study, which has one job for each of its variants.

A caller may send an idempotency key, so that a submission which is sent twice is stored only once. The key's column is
unique, which settles a race between two such submissions. Each job is also given its `turn` here: the queued job with
the lowest turn runs first, as `fair_scheduling` explains.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Table, case, exc, func, insert, select

from app.store import deliveries, views
from app.store.fair_scheduling import current_turn
from app.store.ids import next_ids
from app.store.lines import NewLine, ensure_line_stored
from app.store.lookup import fetch_one, not_found, singular
from app.store.requests import NewRequest, View
from app.store.tables import jobs, lines, studies
from app.store.workspaces import Workspace, WorkspaceConnection
from balancing.model.faults import refusal


class QueueFull(Exception):
    """A submission would take its workspace over the limit on queued jobs."""


@dataclass(frozen=True)
class JobOrder:
    """What a caller has specified for one job or study: the request, its labels and the URL for its webhook."""

    request: NewRequest
    name: str | None
    external_id: str | None
    callback_url: str | None

    def as_row(self, row_id: str, line_id: str, now: datetime) -> dict[str, Any]:
        """Return the column values of a newly queued job or study, apart from those that only jobs have."""
        return {
            "id": row_id,
            "status": "queued",
            "version": 1,
            "line_id": line_id,
            "created_at": now,
            "name": self.name,
            "external_id": self.external_id,
            "callback_url": self.callback_url,
            "callback": deliveries.WAITING_STATE if self.callback_url else None,
            **self.request.column_values(line_id),
        }


@dataclass(frozen=True)
class Submission:
    """A job or a study that has been checked and is ready to be stored. It is a study if it has variants."""

    line: str | NewLine  # This is the id of a stored line, or a line that came within the request.
    order: JobOrder
    variants: Sequence[JobOrder] = ()

    @property
    def table(self) -> Table:
        """Return the table in which the submission's own row belongs."""
        return studies if self.variants else jobs


@dataclass(frozen=True)
class IdempotencyKey:
    """A caller's `Idempotency-Key` header, with a hash of the body that came with it."""

    text: str
    fingerprint: str


def submit(
    workspace: Workspace, submission: Submission, key: IdempotencyKey | None, max_queued: int, view: View
) -> tuple[views.RenderedRow, bool]:
    """Queue a job or a study, and return it as the API serves it, together with whether it is new.

    If an earlier submission holds the same idempotency key, return that one instead, even if the queue is full.
    Otherwise raise `QueueFull` if the workspace would have more than `max_queued` queued jobs.
    """
    try:
        with workspace.write() as connection:
            row_id = _insert_submission(workspace, connection, submission, key, max_queued)
            return _fetch_served(connection, submission.table, row_id, view), True
    except (exc.IntegrityError, QueueFull) as error:
        earlier = find_by_key(workspace, submission.table, key, view) if key else None
        if earlier:
            return earlier, False
        if isinstance(error, exc.IntegrityError) and isinstance(submission.line, str):
            # The key is not taken, so the line must have been deleted since the request was checked.
            raise not_found(lines, submission.line) from None
        raise


def _insert_submission(
    workspace: Workspace,
    connection: WorkspaceConnection,
    submission: Submission,
    key: IdempotencyKey | None,
    max_queued: int,
) -> str:
    """Store a job, or a study with its jobs, and return its id."""
    first_turn = _admit_to_queue(connection, submission, max_queued)
    line_id = ensure_line_stored(connection, submission.line)
    (row_id,) = next_ids(connection, submission.table)
    now = workspace.database.now(connection.unfiltered)
    row = submission.order.as_row(row_id, line_id, now)
    if key:
        row["idempotency_key"] = workspace.stored_idempotency_key(key.text)
        row["fingerprint"] = key.fingerprint

    if submission.variants:
        connection.execute(insert(studies), row)
        job_ids = next_ids(connection, jobs, len(submission.variants))
        job_rows = [
            variant.as_row(job_ids[index], line_id, now) | {"study_id": row_id, "variant": index}
            for index, variant in enumerate(submission.variants)
        ]
    else:
        job_rows = [row]
    for turn, job_row in enumerate(job_rows, start=first_turn):
        job_row.update(turn=turn, attempts=0, crashes=0, stop_requested=False)
    connection.execute(insert(jobs), job_rows)
    return row_id


def _admit_to_queue(connection: WorkspaceConnection, submission: Submission, max_queued: int) -> int:
    """Return the turn of the submission's first job, or raise `QueueFull` if the workspace has no room for its jobs.

    A study starts at the current turn. A single job goes behind the queued single jobs of its own workspace, if any.
    """
    turn_if_single = case((jobs.c.study_id.is_(None), jobs.c.turn))
    query = select(func.count(), func.max(turn_if_single)).where(jobs.c.status == "queued")
    queued_count, last_single_turn = connection.execute(query).one()
    new_job_count = len(submission.variants) if submission.variants else 1
    if queued_count + new_job_count > max_queued:
        raise QueueFull(f"the limit of {max_queued:,} queued jobs is reached")
    if submission.variants or last_single_turn is None:
        return current_turn(connection.unfiltered)
    return int(last_single_turn) + 1


def find_by_key(workspace: Workspace, table: Table, key: IdempotencyKey, view: View) -> views.RenderedRow | None:
    """Return the job or study in `table` that was submitted with this idempotency key, or None if there is none.

    Refuse the request as invalid if the key was first used with a different body.
    """
    stored_key = workspace.stored_idempotency_key(key.text)
    query = select(table.c.id, table.c.fingerprint).where(table.c.idempotency_key == stored_key)
    with workspace.read() as connection:
        row = connection.execute(query).first()
        if row is None:
            return None
        if row.fingerprint != key.fingerprint:
            detail = f"this Idempotency-Key belongs to {singular(table)} {row.id}, which had another body"
            raise refusal("idempotency_key_reused", detail)
        return _fetch_served(connection, table, row.id, view)


def _fetch_served(connection: WorkspaceConnection, table: Table, row_id: str, view: View) -> views.RenderedRow:
    """Return a job or a study as the API serves it."""
    if table is jobs:
        job = fetch_one(connection, views.WHOLE_JOB_QUERIES[view], jobs, row_id)
        return views.render_whole_job(connection, job, view)
    study = fetch_one(connection, views.STUDY_QUERIES[view], studies, row_id)
    return views.render_whole_study(connection, study, view)
