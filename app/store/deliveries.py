"""This module keeps the queue of webhooks that are still to be delivered, and plans their retries.

A delivery is stored in the same transaction that ends its subject, which is a job or a study, so none can be lost. Its
row stays until it is delivered or given up. A sender takes the deliveries that are due, posts them, and records how
each attempt went. Callers follow this in the subject's `callback` column, which holds the delivery's state as JSON.

An origin is the scheme, host and port of a URL. Webhooks go only to the origins that the service's settings allow.
"""

import random
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, Table, delete, insert, select, update

from app.store import counters, views
from app.store.database import Database, new_id
from app.store.documents import Document, compact_json, with_documents
from app.store.lookup import singular
from app.store.tables import deliveries, metadata
from app.store.workspaces import WorkspaceConnection
from app.urls import origin_of

RETRY_PERIOD = timedelta(days=3)  # A delivery that still fails at this age is given up.
_FIRST_PAUSE = timedelta(seconds=5)
_MAX_PAUSE = timedelta(hours=2)
_MAX_DOUBLINGS = 20  # This is enough to reach the longest pause, and keeps the product from overflowing.
_JITTER_RANGE = (0.9, 1.1)
_BATCH_SIZE = 200


def _callback_state(status: str, attempts: int = 0, error: str | None = None, due_at: datetime | None = None) -> str:
    """Return the JSON that shows callers how far a delivery has come."""
    return compact_json(
        {"status": status, "attempts": attempts, "last_error": error, "next_attempt_at": views.format_timestamp(due_at)}
    )


WAITING_STATE = _callback_state("waiting")  # The job or study has not ended yet.
PENDING_STATE = _callback_state("pending")  # It has ended, and the first attempt is due.


class Destination(NamedTuple):
    """One workspace's deliveries to one origin.

    Each destination has its own allowance of simultaneous calls, so that a slow one delays no other.
    """

    origin: str
    workspace: str | None


def queue_webhook(
    connection: WorkspaceConnection, table: Table, row_id: str, url: str, document: Document, now: datetime
) -> None:
    """Store a delivery, due at once, which tells `url` that a job or a study has ended. `document` is its JSON."""
    event_fields = {"type": f"{singular(table)}.ended", "timestamp": views.format_timestamp(now)}
    event = with_documents(event_fields, data=document)
    connection.execute(
        insert(deliveries),
        {
            "id": new_id(),
            "subject": table.name,
            "subject_id": row_id,
            "origin": origin_of(url),
            "url": url,
            "payload": b"".join(event).decode(),
            "attempts": 0,
            "created_at": now,
            "due_at": now,
        },
    )


def due_destinations(database: Database, allowed_origins: Collection[str]) -> list[Destination]:
    """Return the destinations among the allowed origins that have a delivery due."""
    with database.read() as connection:
        is_due = deliveries.c.origin.in_(allowed_origins) & (deliveries.c.due_at <= database.now(connection))
        query = select(deliveries.c.origin, deliveries.c.workspace).where(is_due).distinct()
        return [Destination(*row) for row in connection.execute(query)]


def take_due(
    database: Database, destination: Destination, max_count: int, reservation: timedelta
) -> Sequence[Row[Any]]:
    """Reserve up to `max_count` of a destination's due deliveries, and return their rows as they were before that.

    Reserving a delivery counts an attempt and postpones it by `reservation`, so that no other sender takes it. If the
    attempt has not been recorded by then, its sender is presumed dead, and the delivery is simply due again.
    """
    with database.write() as connection:
        is_for_origin = deliveries.c.origin == destination.origin
        is_of_workspace = deliveries.c.workspace == destination.workspace
        is_due = deliveries.c.due_at <= database.now(connection)
        query = select(deliveries).where(is_for_origin, is_of_workspace, is_due).order_by(deliveries.c.due_at)
        due_deliveries = connection.execute(query.limit(max_count).with_for_update(skip_locked=True)).all()
        due_ids = [delivery.id for delivery in due_deliveries]
        connection.execute(
            update(deliveries)
            .where(deliveries.c.id.in_(due_ids))
            .values(due_at=database.now(connection) + reservation, attempts=deliveries.c.attempts + 1)
        )
    return due_deliveries


def record_attempt(
    database: Database, delivery: Row[Any], error: str | None, retry_after: timedelta, is_final: bool
) -> None:
    """Record how an attempt went, and either finish the delivery or plan its next attempt.

    `delivery` is the row that `take_due` returned, and `error` is None if it was delivered. A failed attempt is retried
    unless its error `is_final` or the retry period is over. `retry_after` is the pause that the receiver asked for.
    """
    attempts = delivery.attempts + 1
    with database.write() as connection:
        now = database.now(connection)
        time_left = delivery.created_at + RETRY_PERIOD - now
        if error is None or is_final or time_left <= timedelta():
            _finish_delivery(connection, delivery, attempts, error)
            return
        requested_pause = min(retry_after, time_left)
        due_at = now + max(_backoff_pause(attempts), requested_pause)
        # This matches nothing if the reservation ran out and another sender has taken the delivery since.
        rescheduled = connection.execute(
            update(deliveries)
            .where(deliveries.c.id == delivery.id, deliveries.c.attempts == attempts)
            .values(due_at=due_at)
        )
        if rescheduled.rowcount > 0:
            _show_state_to_callers(connection, delivery, _callback_state("pending", attempts, error, due_at))
            counters.count_webhook(connection, "retried")


def _backoff_pause(attempts: int) -> timedelta:
    """Return the pause after this many failed attempts, which doubles each time up to a limit.

    It is varied at random, so that a receiver which comes back is not sent everything in the same instant.
    """
    doublings = min(attempts - 1, _MAX_DOUBLINGS)
    pause: timedelta = min(_FIRST_PAUSE * 2**doublings, _MAX_PAUSE)
    return pause * random.uniform(*_JITTER_RANGE)


def give_up_disallowed(database: Database, allowed_origins: Collection[str]) -> None:
    """Fail a batch of the deliveries whose origin is no longer allowed and whose retry period is over.

    No sender takes such a delivery, so it would otherwise stay for ever.
    """
    with database.read() as connection:
        is_old = deliveries.c.created_at < database.now(connection) - RETRY_PERIOD
        query = select(deliveries).where(is_old, deliveries.c.origin.not_in(allowed_origins)).limit(_BATCH_SIZE)
        stranded_deliveries = connection.execute(query).all()
    for delivery in stranded_deliveries:
        with database.write() as connection:
            _finish_delivery(connection, delivery, delivery.attempts, "its origin is no longer allowed")


def _finish_delivery(connection: Connection, delivery: Row[Any], attempts: int, error: str | None) -> None:
    """Delete a delivery, and show and count it as delivered or failed, unless another sender has already done so."""
    deleted = connection.execute(delete(deliveries).where(deliveries.c.id == delivery.id))
    if deleted.rowcount == 0:
        return
    status = "failed" if error else "delivered"
    _show_state_to_callers(connection, delivery, _callback_state(status, attempts, error))
    counters.count_webhook(connection, status)


def _show_state_to_callers(connection: Connection, delivery: Row[Any], state: str) -> None:
    """Write a delivery's state to the `callback` column of its job or study, if that still exists."""
    table = metadata.tables[delivery.subject]
    connection.execute(
        update(table).where(table.c.id == delivery.subject_id).values(callback=state, version=table.c.version + 1)
    )
