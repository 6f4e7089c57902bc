"""This module deletes the jobs and studies that ended long ago, in batches that keep each transaction short.

A line is inline if it came within a request, rather than being posted by itself. Only inline lines are deleted here.
"""

from datetime import datetime, timedelta

from sqlalchemy import Connection, delete, exists, or_, select

from app.store.database import Database
from app.store.tables import balances, jobs, lines, studies

_BATCH_SIZE = 200


def delete_old_jobs(database: Database, age: timedelta) -> int:
    """Delete a batch of single jobs, and at most one study, that ended more than `age` ago.

    The database deletes their balances by cascade. Their inline lines go too if nothing else uses those. A study's jobs
    go only with the study. Return how many single jobs and studies were deleted. Unless that is 0, there may be more.
    """
    with database.write() as connection:
        ended_before = database.now(connection) - age
        line_ids = _delete_single_jobs(connection, ended_before)
        line_ids += _delete_one_study(connection, ended_before)
        _delete_unused_inline_lines(connection, line_ids)
    return len(line_ids)


def _delete_single_jobs(connection: Connection, ended_before: datetime) -> list[str]:
    """Delete a batch of old jobs that belong to no study, and return the line id of each."""
    query = select(jobs.c.id, jobs.c.line_id).where(jobs.c.finished_at < ended_before, jobs.c.study_id.is_(None))
    old_jobs = connection.execute(query.limit(_BATCH_SIZE).with_for_update(skip_locked=True)).all()
    job_ids = [job.id for job in old_jobs]
    connection.execute(delete(jobs).where(jobs.c.id.in_(job_ids)))
    return [job.line_id for job in old_jobs]


def _delete_one_study(connection: Connection, ended_before: datetime) -> list[str]:
    """Delete one old study with its jobs. Return a list of its line id, or an empty list if no study is that old."""
    query = select(studies.c.id, studies.c.line_id).where(studies.c.finished_at < ended_before).limit(1)
    study = connection.execute(query).first()
    if study is None:
        return []
    connection.execute(delete(jobs).where(jobs.c.study_id == study.id))
    connection.execute(delete(studies).where(studies.c.id == study.id))
    return [study.line_id]


def _delete_unused_inline_lines(connection: Connection, line_ids: list[str]) -> None:
    """Delete those of these lines that are inline, and to which no job, study or balance refers."""
    references = [exists().where(table.c.line_id == lines.c.id) for table in (jobs, studies, balances)]
    is_used = or_(*references)
    connection.execute(delete(lines).where(lines.c.id.in_(line_ids), lines.c.is_inline, ~is_used))
