"""Deleting jobs that ended long ago."""

from datetime import timedelta

from sqlalchemy import delete, exists, select

from app.store.database import Database
from app.store.tables import balances, jobs, lines

_BATCH = 200


def delete_old_jobs(database: Database, age: timedelta) -> int:
    """Delete one batch, with their balances and the lines that came within them and that nothing else uses."""
    with database.write() as connection:
        is_old = jobs.c.finished_at < database.now(connection) - age
        old = select(jobs.c.id, jobs.c.line_id).where(is_old).limit(_BATCH).with_for_update(skip_locked=True)
        batch = connection.execute(old).all()
        connection.execute(delete(jobs).where(jobs.c.id.in_([job.id for job in batch])))
        line_ids = [job.line_id for job in batch]
        is_used = exists().where(jobs.c.line_id == lines.c.id) | exists().where(balances.c.line_id == lines.c.id)
        connection.execute(delete(lines).where(lines.c.id.in_(line_ids), lines.c.is_inline, ~is_used))
    return len(line_ids)
