"""Putting jobs in the queue, singly or as a study."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Table, case, exc, func, insert, select

from app.store import deliveries, views
from app.store.fair_scheduling import current_turn
from app.store.ids import next_ids
from app.store.lines import NewLine, id_for
from app.store.lookup import missing, one, singular
from app.store.requests import NewRequest, View
from app.store.tables import jobs, lines, studies
from app.store.workspaces import Fenced, Workspace
from balancing.model.faults import refusal


class QueueFull(Exception):
    pass


@dataclass(frozen=True)
class Order:
    """What is stored of one request."""

    request: NewRequest
    name: str | None
    external_id: str | None
    callback_url: str | None

    def as_row(self, row_id: str, line_id: str, now: datetime) -> dict[str, Any]:
        return {
            "id": row_id,
            "status": "queued",
            "version": 1,
            "line_id": line_id,
            "created_at": now,
            "name": self.name,
            "external_id": self.external_id,
            "callback_url": self.callback_url,
            "callback": deliveries.WAITING if self.callback_url else None,
            **self.request.columns(line_id),
        }


@dataclass(frozen=True)
class Submission:
    line: str | NewLine  # the id of a stored line, or one that came within the request
    order: Order
    variants: Sequence[Order] = ()  # they make it a study


@dataclass(frozen=True)
class IdempotencyKey:
    text: str
    fingerprint: str  # of the body


def submit(
    workspace: Workspace, submission: Submission, key: IdempotencyKey | None, most_queued: int, view: View
) -> tuple[views.Served, bool]:
    """Returns the job or the study, and whether it is new: another may hold the key already."""
    table = studies if submission.variants else jobs
    try:
        with workspace.write() as connection:
            row_id = _insert(workspace, connection, submission, key, most_queued)
            return _served(connection, table, row_id, view), True
    except (exc.IntegrityError, QueueFull) as error:
        if key and (earlier := find_by_key(workspace, table, key, view)):
            return earlier, False
        if isinstance(error, exc.IntegrityError) and isinstance(submission.line, str):  # it was deleted meanwhile
            raise missing(lines, submission.line) from None
        raise


def _insert(
    workspace: Workspace, connection: Fenced, submission: Submission, key: IdempotencyKey | None, most_queued: int
) -> str:
    """Store a job, or a study with its jobs, and return its id."""
    first_turn = _first_turn(connection, submission, most_queued)
    line_id = id_for(connection, submission.line)
    (row_id,) = next_ids(connection, studies if submission.variants else jobs)
    now = workspace.database.now(connection.unfenced)
    row = submission.order.as_row(row_id, line_id, now)
    if key:
        row |= {"idempotency_key": workspace.own_key(key.text), "fingerprint": key.fingerprint}

    job_rows = [row]
    if submission.variants:
        connection.execute(insert(studies), row)
        job_ids = next_ids(connection, jobs, len(submission.variants))
        job_rows = [
            order.as_row(job_ids[place], line_id, now) | {"study_id": row_id, "variant": place}
            for place, order in enumerate(submission.variants)
        ]
    for place, job_row in enumerate(job_rows):
        job_row |= {"turn": first_turn + place, "attempts": 0, "crashes": 0, "stop_requested": False}
    connection.execute(insert(jobs), job_rows)
    return row_id


def _first_turn(connection: Fenced, submission: Submission, most_queued: int) -> int:
    """A study starts at the present turn. A single job goes behind the single jobs of its own workspace."""
    last_single = func.max(case((jobs.c.study_id.is_(None), jobs.c.turn)))
    queued, last = connection.execute(select(func.count(), last_single).where(jobs.c.status == "queued")).one()
    if queued + max(1, len(submission.variants)) > most_queued:
        raise QueueFull(f"the limit of {most_queued:,} queued jobs is reached")
    return current_turn(connection.unfenced) if submission.variants or last is None else int(last) + 1


def find_by_key(workspace: Workspace, table: Table, key: IdempotencyKey, view: View) -> views.Served | None:
    query = select(table.c.id, table.c.fingerprint).where(table.c.idempotency_key == workspace.own_key(key.text))
    with workspace.read() as connection:
        row = connection.execute(query).first()
        if row and row.fingerprint != key.fingerprint:
            detail = f"this Idempotency-Key belongs to {singular(table)} {row.id}, which had another body"
            raise refusal("idempotency_key_reused", detail)
        return _served(connection, table, row.id, view) if row else None


def _served(connection: Fenced, table: Table, row_id: str, view: View) -> views.Served:
    if table is jobs:
        return views.whole_job(connection, one(connection, views.WHOLE_JOBS[view], jobs, row_id), view)
    return views.whole_study(connection, one(connection, views.STUDIES[view], studies, row_id), view)
