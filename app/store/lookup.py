"""What every table's queries share: finding one row by id, checking its version, and paging."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row, Select, Table

from app.store.database import NotFound
from app.store.workspaces import Fenced

ID_PATTERN = "^[0-9a-f]{32}$"


class Changed(Exception):
    pass


def singular(table: Table) -> str:
    return re.sub("ies$", "ys", table.name).removesuffix("s")


def missing(table: Table, row_id: str) -> NotFound:
    return NotFound(f"there is no {singular(table)} with the id {row_id[:64]}")


def checked_id(table: Table, row_id: str) -> str:
    """Text that cannot be an id never reaches the database, which would choke on a NUL."""
    if not re.fullmatch(ID_PATTERN, row_id):
        raise missing(table, row_id)
    return row_id


def check_version(table: Table, version: int, wanted: Collection[int] | None) -> None:
    if wanted is not None and version not in wanted:
        raise Changed(f"the {singular(table)} has changed since that ETag; read it again")


def one(connection: Fenced, query: Select[Any], table: Table, row_id: str) -> Row[Any]:
    row = connection.execute(query.where(table.c.id == checked_id(table, row_id))).first()
    if row is None:
        raise missing(table, row_id)
    return row


@dataclass(frozen=True)
class Listing:
    filters: dict[str, list[str]]  # by column: the values, any of which matches
    limit: int
    cursor: str | None


def within(listing: Listing, query: Select[Any], table: Table) -> Select[Any]:
    """Confine a query to the rows of one page, newest first."""
    query = query.where(*(table.c[name].in_(values) for name, values in listing.filters.items()))
    if listing.cursor:
        query = query.where(table.c.id < listing.cursor)
    return query.order_by(table.c.id.desc()).limit(listing.limit)


def page(
    connection: Fenced, query: Select[Any], table: Table, listing: Listing
) -> tuple[Sequence[Row[Any]], str | None]:
    """Return the rows of one page, and the cursor for the next page if there is one."""
    limit = listing.limit
    rows = connection.execute(within(listing, query, table).limit(limit + 1)).all()
    return rows[:limit], rows[limit - 1].id if len(rows) > limit else None
