"""Deleting jobs and studies that ended long ago."""

from datetime import timedelta

from sqlalchemy import delete, exists, or_, select

from app.store.database import Database
from app.store.tables import balances, jobs, lines, studies

_BATCH = 200


def delete_old_jobs(database: Database, age: timedelta) -> int:
    """Delete one batch, with their balances and the lines that came within them and that nothing else uses.

    A study's jobs go with the study.
    """
    with database.write() as connection:
        since = database.now(connection) - age
        old_study = select(studies.c.id, studies.c.line_id).where(studies.c.finished_at < since).limit(1)
        old_jobs = select(jobs.c.id, jobs.c.line_id).where(jobs.c.finished_at < since, jobs.c.study_id.is_(None))
        batch = connection.execute(old_jobs.limit(_BATCH).with_for_update(skip_locked=True)).all()
        connection.execute(delete(jobs).where(jobs.c.id.in_([job.id for job in batch])))
        line_ids = [job.line_id for job in batch]
        if study := connection.execute(old_study).first():
            connection.execute(delete(jobs).where(jobs.c.study_id == study.id))
            connection.execute(delete(studies).where(studies.c.id == study.id))
            line_ids.append(study.line_id)
        is_used = or_(*(exists().where(table.c.line_id == lines.c.id) for table in (jobs, studies, balances)))
        connection.execute(delete(lines).where(lines.c.id.in_(line_ids), lines.c.is_inline, ~is_used))
    return len(line_ids)
