"""Figures for monitoring. They live in the database, so one API process can report for every worker."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import Connection, func, select
from sqlalchemy.dialects import postgresql, sqlite

from app.store.database import Database
from app.store.tables import deliveries, jobs, tallies

BUCKETS = (0.01, 0.05, 0.1, 0.5, 1.0, 5.0, 15.0, 60.0, 300.0, 1800.0, 3600.0, float("inf"))


@dataclass(frozen=True)
class Figures:
    queued: int
    running: int
    oldest_wait: float
    undelivered: int
    totals: dict[str, dict[str, float]]  # by name, then label


def count_job(connection: Connection, status: str, outcome: str, durations: dict[str, timedelta]) -> None:
    amounts = {("ended", f"{status} {outcome}"): 1.0}
    for name, duration in durations.items():
        seconds = duration.total_seconds()
        amounts |= {(name, str(BUCKETS[bisect_left(BUCKETS, seconds)])): 1.0, (name, "sum"): seconds}
    add(connection, amounts)


def add(connection: Connection, amounts: dict[tuple[str, str], float]) -> None:
    # Every writer takes the rows in the same order, so none can deadlock.
    rows = [{"name": name, "label": label, "total": amount} for (name, label), amount in sorted(amounts.items())]
    insert = sqlite.insert(tallies) if connection.dialect.name == "sqlite" else postgresql.insert(tallies)
    added = {"total": tallies.c.total + insert.excluded.total}
    connection.execute(insert.on_conflict_do_update(index_elements=["name", "label"], set_=added), rows)


def figures(database: Database) -> Figures:
    with database.read() as connection:
        waiting = select(func.count(), func.min(jobs.c.created_at)).where(jobs.c.status == "queued")
        queued, oldest = connection.execute(waiting).one()
        running = connection.execute(select(func.count()).where(jobs.c.status == "running")).scalar_one()
        totals: dict[str, dict[str, float]] = defaultdict(dict)
        for name, label, total in connection.execute(select(tallies)):
            totals[name][label] = total
        undelivered = connection.execute(select(func.count()).select_from(deliveries)).scalar_one()
        oldest_wait = (database.now(connection) - oldest).total_seconds() if oldest else 0.0
        return Figures(queued, running, oldest_wait, undelivered, totals)
