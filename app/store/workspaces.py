"""This module keeps the callers' data apart, by adding a workspace filter to every statement that a route runs.

A workspace is the data that one group of API keys may see. Lines, jobs, studies, balances and deliveries have a
`workspace` column. The rows of other tables, such as results and stations, belong to a row of one of those tables.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, CursorResult, Delete, Insert, Select, Update

from app.keys import DEFAULT_WORKSPACE
from app.store.database import Database

Statement = Select[*tuple[Any, ...]] | Insert | Update | Delete


class ReadOnly(Exception):
    """A caller whose API key may only read has tried to write."""

    def __init__(self) -> None:
        super().__init__("this key may only read")


@dataclass(frozen=True)
class WorkspaceConnection:
    """A connection that reads and writes only the rows of one workspace.

    `unfiltered` is the same connection without the filter. It is for the queue's own work, such as ending a job that
    was first found through the filter.
    """

    unfiltered: Connection
    workspace: str

    def execute(self, statement: Statement, parameters: Any = None) -> CursorResult[*tuple[Any, ...]]:
        """Run a statement with the workspace filter added."""
        return self.unfiltered.execute(_with_workspace_filter(statement, self.workspace), parameters)


@lru_cache(maxsize=256)  # Polling runs the same statement again and again.
def _with_workspace_filter(statement: Statement, workspace: str) -> Statement:
    """Return a statement that is confined to one workspace.

    An insert sets the `workspace` column, if its table has one. Any other statement gains a condition on that column,
    for each table that it changes or selects columns from. If none of them has the column, the statement is refused,
    because it would reach every workspace's rows.
    """
    if isinstance(statement, Insert):
        if "workspace" in statement.table.c:
            return statement.values(workspace=workspace)
        return statement
    tables = statement.columns_clause_froms if isinstance(statement, Select) else [statement.table]
    conditions = [table.c.workspace == workspace for table in tables if "workspace" in table.c]
    if not conditions:
        raise ValueError("a statement must name a table that has a workspace")
    return statement.where(*conditions)


@dataclass(frozen=True)
class Workspace:
    """One caller's access to the database: the workspace whose rows they see, and whether they may change them."""

    database: Database
    name: str = DEFAULT_WORKSPACE
    may_write: bool = True

    @contextmanager
    def read(self) -> Iterator[WorkspaceConnection]:
        """Yield a connection to this workspace's rows, without a transaction."""
        with self.database.read() as connection:
            yield WorkspaceConnection(connection, self.name)

    @contextmanager
    def write(self) -> Iterator[WorkspaceConnection]:
        """Yield a connection to this workspace's rows in a transaction, or raise `ReadOnly` if writing is forbidden."""
        if not self.may_write:
            raise ReadOnly
        with self.database.write() as connection:
            yield WorkspaceConnection(connection, self.name)

    def stored_idempotency_key(self, key: str) -> str:
        """Return the form in which a caller's idempotency key is stored, which is unique across all workspaces.

        The default workspace stores its keys unchanged. Any other stores its name, a tab and a hash of the key. No
        caller's key contains a tab, so none can pass for the key of another workspace.
        """
        if self.name == DEFAULT_WORKSPACE:
            return key
        digest = hashlib.sha256(key.encode()).hexdigest()
        return f"{self.name}\t{digest}"
