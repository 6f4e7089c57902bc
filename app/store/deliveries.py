"""Webhooks' deliveries: each is committed with the ending that it tells of, and stays until it is settled."""

import random
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, Table, delete, insert, select, update

from app.store import counters, views
from app.store.database import Database, new_id
from app.store.documents import Document, compact, with_documents
from app.store.lookup import singular
from app.store.tables import deliveries, metadata
from app.store.workspaces import Fenced
from app.urls import origin_of

PATIENCE = timedelta(days=3)
_FIRST_PAUSE, _LONGEST_PAUSE = timedelta(seconds=5), timedelta(hours=2)
_JITTER = (0.9, 1.1)  # so that a receiver which comes back is not sent everything in one instant
_BATCH = 200


def _state(status: str, attempts: int = 0, error: str | None = None, due_at: datetime | None = None) -> str:
    fields = {"status": status, "attempts": attempts, "last_error": error, "next_attempt_at": views.timestamp(due_at)}
    return compact(fields)


WAITING, PENDING = _state("waiting"), _state("pending")


def announce(connection: Fenced, table: Table, row_id: str, url: str, item: Document, now: datetime) -> None:
    event = with_documents({"type": f"{singular(table)}.ended", "timestamp": views.timestamp(now)}, data=item)
    payload = b"".join(event).decode()
    row = {"id": new_id(), "subject": table.name, "subject_id": row_id, "origin": origin_of(url), "url": url}
    connection.execute(insert(deliveries), row | {"payload": payload, "attempts": 0, "created_at": now, "due_at": now})


class Destination(NamedTuple):
    """Whose deliveries go where. Each destination has calls of its own, so that a slow one delays no other."""

    origin: str
    workspace: str | None


def destinations_with_work(database: Database, origins: Collection[str]) -> list[Destination]:
    """List the destinations among these origins that have a delivery due."""
    with database.read() as connection:
        is_due = deliveries.c.origin.in_(origins) & (deliveries.c.due_at <= database.now(connection))
        query = select(deliveries.c.origin, deliveries.c.workspace).where(is_due).distinct()
        return [Destination(*row) for row in connection.execute(query)]


def take_due(database: Database, destination: Destination, most: int, hold: timedelta) -> Sequence[Row[Any]]:
    """Each is held for so long. If it is not settled by then, its sender has died and another sends it again."""
    with database.write() as connection:
        is_theirs = (deliveries.c.origin == destination.origin) & (deliveries.c.workspace == destination.workspace)
        is_due = deliveries.c.due_at <= database.now(connection)
        query = select(deliveries).where(is_theirs, is_due).order_by(deliveries.c.due_at).limit(most)
        due = connection.execute(query.with_for_update(skip_locked=True)).all()
        held = {"due_at": database.now(connection) + hold, "attempts": deliveries.c.attempts + 1}
        connection.execute(update(deliveries).where(deliveries.c.id.in_([one.id for one in due])).values(**held))
    return due


def settle(database: Database, delivery: Row[Any], error: str | None, retry_after: timedelta, is_final: bool) -> None:
    """Note how an attempt went, and plan the next unless the error is final.

    `delivery` is the row as it was before it was taken. `retry_after` is the pause that the receiver asked for.
    """
    attempts = delivery.attempts + 1
    with database.write() as connection:
        now, is_this = database.now(connection), deliveries.c.id == delivery.id
        time_left = delivery.created_at + PATIENCE - now
        if error is None or is_final or time_left <= timedelta():
            _finish(connection, delivery, attempts, error)
            return
        pause = min(_FIRST_PAUSE * 2 ** min(attempts - 1, 20), _LONGEST_PAUSE) * random.uniform(*_JITTER)
        due_at = now + max(pause, min(retry_after, time_left))
        again = update(deliveries).where(is_this, deliveries.c.attempts == attempts).values(due_at=due_at)
        if connection.execute(again).rowcount:
            _show(connection, delivery, _state("pending", attempts, error, due_at))
            counters.add(connection, {("webhooks", "retried"): 1})


def give_up_foreign(database: Database, origins: Collection[str]) -> None:
    """Nobody sends to an origin that was taken off the list."""
    with database.read() as connection:
        is_old = deliveries.c.created_at < database.now(connection) - PATIENCE
        query = select(deliveries).where(is_old, deliveries.c.origin.not_in(origins)).limit(_BATCH)
        stranded = connection.execute(query).all()
    for delivery in stranded:
        with database.write() as connection:
            _finish(connection, delivery, delivery.attempts, "its origin is no longer allowed")


def _finish(connection: Connection, delivery: Row[Any], attempts: int, error: str | None) -> None:
    if connection.execute(delete(deliveries).where(deliveries.c.id == delivery.id)).rowcount:
        status = "failed" if error else "delivered"
        _show(connection, delivery, _state(status, attempts, error))
        counters.add(connection, {("webhooks", status): 1})


def _show(connection: Connection, delivery: Row[Any], state: str) -> None:
    table = metadata.tables[delivery.subject]
    connection.execute(
        update(table).where(table.c.id == delivery.subject_id).values(callback=state, version=table.c.version + 1)
    )
