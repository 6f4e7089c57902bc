"""Putting jobs in the queue, singly or as a study."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Table, case, exc, func, insert, select

from app.store import deliveries, views
from app.store.database import new_id
from app.store.lines import LineOverview, insert_line
from app.store.lookup import missing, one, singular
from app.store.tables import jobs, lines, studies
from app.store.turns import current_turn
from app.store.workspaces import Fenced, Workspace
from balancing.model.faults import refusal
from balancing.model.line import Line


class QueueFull(Exception):
    pass


@dataclass(frozen=True)
class Order:
    """What is stored of one request."""

    request: str
    name: str | None
    external_id: str | None
    callback_url: str | None

    def as_row(self) -> dict[str, Any]:
        callback = deliveries.WAITING if self.callback_url else None
        return vars(self) | {"id": new_id(), "status": "queued", "version": 1, "callback": callback}


@dataclass(frozen=True)
class Submission:
    line_id: str
    new_line: tuple[Line, LineOverview] | None
    order: Order
    variants: Sequence[Order] = ()  # they make it a study


@dataclass(frozen=True)
class IdempotencyKey:
    text: str
    fingerprint: str  # of the body


def submit(
    workspace: Workspace, submission: Submission, key: IdempotencyKey | None, most_queued: int
) -> tuple[views.Served, bool]:
    """Returns the job or the study, and whether it is new: another may hold the key already."""
    table = studies if submission.variants else jobs
    try:
        with workspace.write() as connection:
            turn = _first_turn(connection, submission, most_queued)
            if submission.new_line:
                insert_line(connection, *submission.new_line, is_inline=True)
            shared = {"line_id": submission.line_id, "created_at": workspace.database.now(connection.unfenced)}
            row = submission.order.as_row() | shared
            row |= {"idempotency_key": workspace.own_key(key.text), "fingerprint": key.fingerprint} if key else {}
            queued = [
                order.as_row() | shared | {"study_id": row["id"], "variant": place}
                for place, order in enumerate(submission.variants)
            ]
            if queued:
                connection.execute(insert(studies), row)
            fresh = {"attempts": 0, "crashes": 0, "stop_requested": False}
            connection.execute(
                insert(jobs), [job | fresh | {"turn": turn + place} for place, job in enumerate(queued or [row])]
            )
            return _served(connection, table, row["id"]), True
    except (exc.IntegrityError, QueueFull) as error:
        if key and (earlier := find_by_key(workspace, table, key)):
            return earlier, False
        raise error if isinstance(error, QueueFull) else missing(lines, submission.line_id) from None


def _first_turn(connection: Fenced, submission: Submission, most_queued: int) -> int:
    """A study starts at the present turn. A single job goes behind the single jobs of its own workspace."""
    last_single = func.max(case((jobs.c.study_id.is_(None), jobs.c.turn)))
    queued, last = connection.execute(select(func.count(), last_single).where(jobs.c.status == "queued")).one()
    if queued + max(1, len(submission.variants)) > most_queued:
        raise QueueFull(f"the limit of {most_queued:,} queued jobs is reached")
    return current_turn(connection.unfenced) if submission.variants or last is None else int(last) + 1


def find_by_key(workspace: Workspace, table: Table, key: IdempotencyKey) -> views.Served | None:
    query = select(table.c.id, table.c.fingerprint).where(table.c.idempotency_key == workspace.own_key(key.text))
    with workspace.read() as connection:
        row = connection.execute(query).first()
        if row and row.fingerprint != key.fingerprint:
            detail = f"this Idempotency-Key belongs to {singular(table)} {row.id}, which had another body"
            raise refusal("idempotency_key_reused", detail)
        return _served(connection, table, row.id) if row else None


def _served(connection: Fenced, table: Table, row_id: str) -> views.Served:
    if table is jobs:
        return views.whole_job(one(connection, views.WHOLE_JOBS, jobs, row_id))
    return views.whole_study(connection, one(connection, views.STUDIES, studies, row_id))
