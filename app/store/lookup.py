"""What every table's queries share: finding one row by id, and paging."""

import re
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Row, Select, Table

from app.store.database import NotFound

ID_PATTERN = "^[0-9a-f]{32}$"


def missing(table: Table, row_id: str) -> NotFound:
    return NotFound(f"there is no {table.name.removesuffix('s')} with the id {row_id[:64]}")


def checked_id(table: Table, row_id: str) -> str:
    """Text that cannot be an id never reaches the database, which would choke on a NUL."""
    if not re.fullmatch(ID_PATTERN, row_id):
        raise missing(table, row_id)
    return row_id


def one(connection: Connection, query: Select[Any], table: Table, row_id: str) -> Row[Any]:
    row = connection.execute(query.where(table.c.id == checked_id(table, row_id))).first()
    if row is None:
        raise missing(table, row_id)
    return row


def page(
    connection: Connection, query: Select[Any], table: Table, limit: int, cursor: str | None
) -> tuple[Sequence[Row[Any]], str | None]:
    """Newest first, with the cursor for the next page."""
    if cursor:
        query = query.where(table.c.id < cursor)
    rows = connection.execute(query.order_by(table.c.id.desc()).limit(limit + 1)).all()
    return rows[:limit], rows[limit - 1].id if len(rows) > limit else None
