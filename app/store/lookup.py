"""This module holds what the queries of all tables share: finding a row by id, checking its version, and paging.

Ids rise with time, so a list is ordered by id, newest first. The cursor of a page is the last id of the page before it.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row, Select, Table

from app.store.database import NotFound
from app.store.workspaces import WorkspaceConnection

ID_PATTERN = "^[0-9a-f]{32}$"
_MAX_QUOTED_ID_LENGTH = 64


class VersionMismatch(Exception):
    """A job or a study has changed since the version that the caller named in `If-Match`."""


def singular(table: Table) -> str:
    """Return the word for one row of a table, such as "job" for `jobs` and "study" for `studies`."""
    if table.name.endswith("ies"):
        return table.name.removesuffix("ies") + "y"
    return table.name.removesuffix("s")


def not_found(table: Table, row_id: str) -> NotFound:
    """Return the error that tells a caller that the table has no row with this id."""
    return NotFound(f"there is no {singular(table)} with the id {row_id[:_MAX_QUOTED_ID_LENGTH]}")


def checked_id(table: Table, row_id: str) -> str:
    """Return a caller's id unchanged if it is well formed, and raise `NotFound` otherwise.

    This keeps arbitrary text away from the database, where a NUL character would cause an error.
    """
    if not re.fullmatch(ID_PATTERN, row_id):
        raise not_found(table, row_id)
    return row_id


def check_version(table: Table, version: int, allowed_versions: Collection[int] | None) -> None:
    """Raise `VersionMismatch` unless a row's version is one that the caller allows. None allows any version."""
    if allowed_versions is not None and version not in allowed_versions:
        raise VersionMismatch(f"the {singular(table)} has changed since that ETag; read it again")


def fetch_one(connection: WorkspaceConnection, query: Select[Any], table: Table, row_id: str) -> Row[Any]:
    """Run a query for the row of `table` that has this id, and raise `NotFound` if the workspace has no such row."""
    row = connection.execute(query.where(table.c.id == checked_id(table, row_id))).first()
    if row is None:
        raise not_found(table, row_id)
    return row


@dataclass(frozen=True)
class Listing:
    """A caller's request for one page of a list."""

    filters: dict[str, list[str]]  # A row matches if each of these columns has one of the values given for it.
    limit: int
    cursor: str | None  # The page holds only ids below this one. The first page has no cursor.


def restrict_to_page(query: Select[Any], table: Table, listing: Listing) -> Select[Any]:
    """Return the query restricted to the rows of one page, newest first."""
    for column_name, values in listing.filters.items():
        query = query.where(table.c[column_name].in_(values))
    if listing.cursor:
        query = query.where(table.c.id < listing.cursor)
    return query.order_by(table.c.id.desc()).limit(listing.limit)


def fetch_page(
    connection: WorkspaceConnection, query: Select[Any], table: Table, listing: Listing
) -> tuple[Sequence[Row[Any]], str | None]:
    """Return the rows of one page and the cursor of the next page, which is None if this page is the last."""
    # One row more than the page holds shows whether another page follows.
    query = restrict_to_page(query, table, listing).limit(listing.limit + 1)
    rows = connection.execute(query).all()
    page = rows[: listing.limit]
    next_cursor = page[-1].id if len(rows) > listing.limit else None
    return page, next_cursor
