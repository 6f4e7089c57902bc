"""The fence round a caller's data. Routes get a `Workspace`, and each statement that it runs is confined here."""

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
    def __init__(self) -> None:
        super().__init__("this key may only read")


@dataclass(frozen=True)
class Fenced:
    """A connection that sees and makes only one workspace's rows."""

    unfenced: Connection  # for the queue's own work on a row that was found through the fence
    workspace: str

    def execute(self, statement: Statement, parameters: Any = None) -> CursorResult[*tuple[Any, ...]]:
        return self.unfenced.execute(_confined(statement, self.workspace), parameters)


@lru_cache(256)  # polling runs one statement again and again
def _confined(statement: Statement, workspace: str) -> Statement:
    if isinstance(statement, Insert):
        return statement.values(workspace=workspace) if "workspace" in statement.table.c else statement
    sources = statement.columns_clause_froms if isinstance(statement, Select) else [statement.table]
    if not (owners := [source.c.workspace for source in sources if "workspace" in source.c]):
        raise ValueError("a statement must name a table that has a workspace")
    return statement.where(*(owner == workspace for owner in owners))


@dataclass(frozen=True)
class Workspace:
    database: Database
    name: str = DEFAULT_WORKSPACE
    may_write: bool = True

    @contextmanager
    def read(self) -> Iterator[Fenced]:
        with self.database.read() as connection:
            yield Fenced(connection, self.name)

    @contextmanager
    def write(self) -> Iterator[Fenced]:
        if not self.may_write:
            raise ReadOnly
        with self.database.write() as connection:
            yield Fenced(connection, self.name)

    def own_key(self, key: str) -> str:
        """An idempotency key as it is stored. No caller's key holds a tab, so none can pass for another workspace's."""
        return key if self.name == DEFAULT_WORKSPACE else f"{self.name}\t{hashlib.sha256(key.encode()).hexdigest()}"
