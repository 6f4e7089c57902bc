"""Which job runs next. Each study, and each workspace's single jobs, is a lane, and the lanes take turns.

A job's `turn` is one more than that of the job before it in its lane, and a new lane starts at the present turn.
"""

from typing import Any

from sqlalchemy import Connection, Row, func, select

from app.store.database import Database
from app.store.tables import jobs

_IS_QUEUED = jobs.c.status == "queued"


def current_turn(connection: Connection) -> int:
    return connection.execute(select(func.min(jobs.c.turn)).where(_IS_QUEUED)).scalar() or 0


def next_up(database: Database) -> Row[Any, Any] | None:
    query = select(jobs.c.id, jobs.c.published_at).where(_IS_QUEUED).order_by(jobs.c.turn, jobs.c.id)
    with database.read() as connection:
        return connection.execute(query.limit(1)).first()
