"""Which workers are alive, and whether the queue moves."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, Table, delete, exists, func, insert, select, update

from app.store.database import Database
from app.store.tables import jobs, workers


@dataclass(frozen=True)
class Vitals:
    hosts: list[str]  # of each worker that is alive
    lost: int  # workers that fell silent, and that no other has followed
    queued: int
    is_stalled: bool


def beat(database: Database, worker_id: str, host: str, lease: timedelta) -> None:
    with database.write() as connection:
        now = database.now(connection)
        if not connection.execute(
            update(workers).where(workers.c.id == worker_id).values(alive_until=now + lease)
        ).rowcount:
            connection.execute(insert(workers).values(id=worker_id, host=host, started_at=now, alive_until=now + lease))
        silent = select(workers.c.id).where(workers.c.alive_until < now).with_for_update(skip_locked=True)
        connection.execute(delete(workers).where(workers.c.id.in_(silent)))


def leave(database: Database, worker_id: str) -> None:
    with database.write() as connection:
        connection.execute(delete(workers).where(workers.c.id == worker_id))


def vitals(database: Database, patience: timedelta) -> Vitals:
    """The queue is stalled if, for all of `patience`, a job has waited and none was taken, with a worker to spare."""
    with database.read() as connection:
        now = database.now(connection)

        def count(table: Table, *conditions: ColumnElement[bool]) -> int:
            return connection.execute(select(func.count()).select_from(table).where(*conditions)).scalar_one()

        def is_any(*conditions: ColumnElement[bool]) -> bool:
            return connection.execute(select(exists().where(*conditions))).scalar_one()

        since, is_queued, is_running = now - patience, jobs.c.status == "queued", jobs.c.status == "running"
        known = connection.execute(select(workers)).all()
        alive = [worker for worker in known if worker.alive_until >= now]
        running = count(jobs, is_running, jobs.c.lease_expires_at >= since)
        is_stalled = (
            (not running or running < sum(worker.started_at < since for worker in alive))
            and is_any(is_queued, func.coalesce(jobs.c.requeued_at, jobs.c.created_at) < since)
            and not is_any(is_running, jobs.c.started_at >= since)
            and not is_any(jobs.c.finished_at >= since, jobs.c.attempts > 0)
        )
        return Vitals([worker.host for worker in alive], len(known) - len(alive), count(jobs, is_queued), is_stalled)
