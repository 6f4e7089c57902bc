"""This module gives ids to the rows that callers can list, so that ids rise in the order in which rows become visible.

Lists are paged by id, newest first. So a caller who reads a list down to the last id that they know has seen
everything new. An id is a number that is written as 32 hexadecimal digits.
"""

import zlib

from sqlalchemy import Table, func, select

from app.store.database import new_id
from app.store.workspaces import WorkspaceConnection

_ID_LOCK_CLASS = 0x4C42_4944  # Any number would do as the first half of the advisory locks' keys. This spells "LBID".


def next_ids(connection: WorkspaceConnection, table: Table, count: int = 1) -> list[str]:
    """Return `count` rising ids that are higher than all that the workspace has in this table.

    Until the transaction ends, no other one gets an id for this table and workspace, so none can commit a higher id
    sooner. A transaction that adds to several tables must take their ids in the order lines, studies, jobs, balances.
    Otherwise two transactions could wait for each other.
    """
    _lock_ids(connection, table)
    highest_id = connection.execute(select(table.c.id).order_by(table.c.id.desc()).limit(1)).scalar()
    number = int(highest_id or "0", 16)
    ids = []
    for _ in range(count):
        # The highest id may be ahead of this host's clock, if another host made it.
        number = max(int(new_id(), 16), number + 1)
        ids.append(f"{number:032x}")
    return ids


def _lock_ids(connection: WorkspaceConnection, table: Table) -> None:
    """Make other transactions wait for ids in this table and workspace, until this transaction ends."""
    if connection.unfiltered.dialect.name != "postgresql":
        return  # SQLite has only one writer anyway.
    # The shift makes the checksum fit PostgreSQL's signed 32-bit integer.
    lock_key = zlib.crc32(f"{table.name} {connection.workspace}".encode()) >> 1
    connection.unfiltered.execute(select(func.pg_advisory_xact_lock(_ID_LOCK_CLASS, lock_key)))
