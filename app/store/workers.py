"""This module records the workers' heartbeats, and reports which workers are alive and whether the queue moves.

A heartbeat is a row that says until when its worker counts as alive. The worker keeps pushing that time back.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, delete, exists, func, insert, select, update

from app.store.database import Database
from app.store.tables import jobs, workers

_IS_QUEUED = jobs.c.status == "queued"
_IS_RUNNING = jobs.c.status == "running"


@dataclass(frozen=True)
class QueueHealth:
    """The state of the workers and the queue, from which the service's health is judged."""

    hosts: list[str]  # This has the host name of each worker that is alive.
    lost: int  # This counts the workers that fell silent. The next heartbeat of any worker clears them away.
    queued: int
    is_stalled: bool


def record_heartbeat(database: Database, worker_id: str, host: str, lifetime: timedelta) -> None:
    """Record that a worker counts as alive for `lifetime` from now, and delete the heartbeats that have run out."""
    with database.write() as connection:
        now = database.now(connection)
        alive_until = now + lifetime
        refreshed = connection.execute(update(workers).where(workers.c.id == worker_id).values(alive_until=alive_until))
        if refreshed.rowcount == 0:
            connection.execute(insert(workers).values(id=worker_id, host=host, started_at=now, alive_until=alive_until))
        silent_ids = select(workers.c.id).where(workers.c.alive_until < now).with_for_update(skip_locked=True)
        connection.execute(delete(workers).where(workers.c.id.in_(silent_ids)))


def delete_heartbeat(database: Database, worker_id: str) -> None:
    """Delete the heartbeat of a worker that shuts down in good order, so that it is not reported as lost."""
    with database.write() as connection:
        connection.execute(delete(workers).where(workers.c.id == worker_id))


def queue_health(database: Database, stall_after: timedelta) -> QueueHealth:
    """Return the state of the workers and the queue. The queue is stalled if it has stood still for `stall_after`."""
    with database.read() as connection:
        now = database.now(connection)
        all_workers = connection.execute(select(workers)).all()
        live_workers = [worker for worker in all_workers if worker.alive_until >= now]
        is_stalled = _is_queue_stalled(connection, live_workers, since=now - stall_after)
        return QueueHealth(
            hosts=[worker.host for worker in live_workers],
            lost=len(all_workers) - len(live_workers),
            queued=_count_jobs(connection, _IS_QUEUED),
            is_stalled=is_stalled,
        )


def _is_queue_stalled(connection: Connection, live_workers: Sequence[Row[Any]], since: datetime) -> bool:
    """Return whether, for all the time from `since`, a job has waited and no job has started or finished.

    A queue is not stalled while every worker is busy, however long its jobs wait. A worker that started after `since`
    does not yet count as free.
    """
    running_count = _count_jobs(connection, _IS_RUNNING, jobs.c.lease_expires_at >= since)
    established_worker_count = sum(worker.started_at < since for worker in live_workers)
    if running_count > 0 and running_count >= established_worker_count:
        return False
    queued_at = func.coalesce(jobs.c.requeued_at, jobs.c.created_at)
    if not _has_job(connection, _IS_QUEUED, queued_at < since):
        return False
    if _has_job(connection, _IS_RUNNING, jobs.c.started_at >= since):
        return False
    # A job that a caller stopped before any attempt says nothing about the workers.
    return not _has_job(connection, jobs.c.finished_at >= since, jobs.c.attempts > 0)


def _count_jobs(connection: Connection, *conditions: ColumnElement[bool]) -> int:
    return connection.execute(select(func.count()).select_from(jobs).where(*conditions)).scalar_one()


def _has_job(connection: Connection, *conditions: ColumnElement[bool]) -> bool:
    """Return whether any job meets all these conditions."""
    return connection.execute(select(exists().where(*conditions))).scalar_one()
