"""This module keeps the counters behind `/metrics` in the database, so that one API process can report for all workers.

A counter is a running total with a name and a label. It is one row of the table `counter_totals`:

- "ended" counts jobs, under labels such as "completed optimal" that give the status and the outcome.
- "waiting" and "solving" are histograms of seconds. A label is either the upper limit of a bucket, which counts only
  the durations that no lower bucket holds, or "sum".
- "webhooks" counts deliveries under the labels "delivered", "retried" and "failed".
"""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import Connection, func, select
from sqlalchemy.dialects import postgresql, sqlite

from app.store.database import Database
from app.store.tables import counter_totals, deliveries, jobs

# These are the upper limits of the histograms' buckets, in seconds.
BUCKETS = (0.01, 0.05, 0.1, 0.5, 1.0, 5.0, 15.0, 60.0, 300.0, 1800.0, 3600.0, float("inf"))


class CounterKey(NamedTuple):
    """The name and the label that identify one counter."""

    name: str
    label: str


@dataclass(frozen=True)
class MetricsSnapshot:
    """The present state of the queue, and the totals of all counters."""

    queued: int
    running: int
    oldest_wait: float  # This is the age of the oldest queued job in seconds, or 0 if none is queued.
    undelivered: int  # This counts the webhooks that are still to be delivered.
    totals: dict[str, dict[str, float]]  # Look a counter up by name and then by label. An unused name has no labels.


def count_ended_job(connection: Connection, status: str, outcome: str, durations: dict[str, timedelta]) -> None:
    """Count a job that has ended, and add each of its durations to the histogram of that name."""
    amounts = {CounterKey("ended", f"{status} {outcome}"): 1.0}
    for histogram, duration in durations.items():
        seconds = duration.total_seconds()
        bucket_limit = BUCKETS[bisect_left(BUCKETS, seconds)]
        amounts[CounterKey(histogram, str(bucket_limit))] = 1.0
        amounts[CounterKey(histogram, "sum")] = seconds
    _add_to_counters(connection, amounts)


def count_webhook(connection: Connection, outcome: str) -> None:
    """Count a webhook that was "delivered", is to be "retried", or has "failed" for good."""
    _add_to_counters(connection, {CounterKey("webhooks", outcome): 1})


def _add_to_counters(connection: Connection, amounts: dict[CounterKey, float]) -> None:
    """Add an amount to each of these counters, and create those that do not exist yet."""
    # Sorting makes every writer lock the rows in the same order, so that none can deadlock.
    rows = [{"name": key.name, "label": key.label, "total": amounts[key]} for key in sorted(amounts)]
    insert = sqlite.insert(counter_totals) if connection.dialect.name == "sqlite" else postgresql.insert(counter_totals)
    new_total = counter_totals.c.total + insert.excluded.total
    upsert = insert.on_conflict_do_update(index_elements=["name", "label"], set_={"total": new_total})
    connection.execute(upsert, rows)


def fetch_metrics(database: Database) -> MetricsSnapshot:
    """Read the state of the queue and all counters, over all workspaces."""
    with database.read() as connection:
        queue_query = select(func.count(), func.min(jobs.c.created_at)).where(jobs.c.status == "queued")
        queued, oldest_created_at = connection.execute(queue_query).one()
        running = connection.execute(select(func.count()).where(jobs.c.status == "running")).scalar_one()
        totals: dict[str, dict[str, float]] = defaultdict(dict)
        for name, label, total in connection.execute(select(counter_totals)):
            totals[name][label] = total
        undelivered = connection.execute(select(func.count()).select_from(deliveries)).scalar_one()
        oldest_wait = 0.0
        if oldest_created_at:
            oldest_wait = (database.now(connection) - oldest_created_at).total_seconds()
        return MetricsSnapshot(queued, running, oldest_wait, undelivered, totals)
