"""This module decides whether the workers are getting jobs done, for both `/readyz` and `linebalance check`.

There are two faults: no worker is alive, or the queue is stalled, which means that jobs wait although a worker is
free. A backlog behind busy workers is not a fault.
"""

from datetime import timedelta
from typing import NamedTuple

from app.settings import Settings
from app.store import Database, workers
from app.store.workers import QueueHealth

# A job whose message was lost is published again within six seconds, and that delay must not count as a fault.
_MIN_GRACE_SECONDS = 10


class HealthFault(NamedTuple):
    """A reason why jobs are not being run, as an error code and a message for the user."""

    code: str
    detail: str


NO_WORKER = HealthFault("no_worker", "no worker is alive; jobs are still accepted, and run once one is")
QUEUE_STALLED = HealthFault(
    "queue_stalled", "jobs wait, and no worker takes them though one is free; see the workers' logs"
)


def max_silence(settings: Settings) -> timedelta:
    """Return how long a worker or the queue may show no sign of life before that counts as a fault."""
    return timedelta(seconds=max(_MIN_GRACE_SECONDS, settings.lease_seconds))


def check_health(database: Database, settings: Settings) -> tuple[QueueHealth, HealthFault | None]:
    """Return the state of the workers and the queue, and the fault that it shows, or None if all is well."""
    queue_health = workers.queue_health(database, max_silence(settings))
    if not queue_health.hosts:
        return queue_health, NO_WORKER
    if queue_health.is_stalled:
        return queue_health, QUEUE_STALLED
    return queue_health, None
