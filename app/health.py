"""Whether the service can work, for `/readyz` and `linebalance check` alike. A mere backlog is no fault."""

from datetime import timedelta
from typing import NamedTuple

from app.settings import Settings
from app.store import Database, workers
from app.store.workers import Vitals

_LEAST_PATIENCE = 10  # seconds: a lost message is published again within six


class Trouble(NamedTuple):
    code: str
    detail: str


NO_WORKER = Trouble("no_worker", "no worker is alive; jobs are still accepted, and run once one is")
STALLED = Trouble("queue_stalled", "jobs wait, and no worker takes them though one is free; see the workers' logs")


def patience(settings: Settings) -> timedelta:
    return timedelta(seconds=max(_LEAST_PATIENCE, settings.lease_seconds))


def examine(database: Database, settings: Settings) -> tuple[Vitals, Trouble | None]:
    vitals = workers.vitals(database, patience(settings))
    return vitals, NO_WORKER if not vitals.hosts else STALLED if vitals.is_stalled else None
