"""This module decides which job runs next, so that no study and no workspace can stall another.

Each study is a lane of the queue, and so are the single jobs of each workspace. The queued job with the lowest `turn`
runs first. On submission, a job gets the turn after that of the job before it in its lane, and a new lane starts at the
current turn. So the lanes take turns, however many jobs each of them holds.
"""

from typing import Any

from sqlalchemy import Connection, Row, func, select

from app.store.database import Database
from app.store.tables import jobs

_IS_QUEUED = jobs.c.status == "queued"


def current_turn(connection: Connection) -> int:
    """Return the lowest turn of any queued job, or 0 if the queue is empty."""
    return connection.execute(select(func.min(jobs.c.turn)).where(_IS_QUEUED)).scalar() or 0


def next_job_in_turn(database: Database) -> Row[Any, Any] | None:
    """Return the `id` and `published_at` of the job that should run next, or None if the queue is empty.

    The job is not claimed, so another worker may still take it first.
    """
    query = select(jobs.c.id, jobs.c.published_at).where(_IS_QUEUED).order_by(jobs.c.turn, jobs.c.id)
    with database.read() as connection:
        return connection.execute(query.limit(1)).first()
