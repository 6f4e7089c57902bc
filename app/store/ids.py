"""The ids of listed rows. They rise in the order in which the rows become visible.

Lists page by id. So a caller who reads a list down to the last id that they know has seen everything new.
"""

import zlib

from sqlalchemy import Table, func, select

from app.store.database import new_id
from app.store.workspaces import Fenced

_LOCK_CLASS = 0x4C42_4944


def next_ids(connection: Fenced, table: Table, count: int = 1) -> list[str]:
    """Return rising ids above all that the workspace has in this table.

    Until the transaction ends, no other one gets an id there, so none can commit a higher id sooner. A transaction that
    adds to several tables must take them in the order lines, studies, jobs, balances, or two could wait for each other.
    """
    if connection.unfenced.dialect.name == "postgresql":  # SQLite has only one writer anyway
        key = zlib.crc32(f"{table.name} {connection.workspace}".encode()) >> 1
        connection.unfenced.execute(select(func.pg_advisory_xact_lock(_LOCK_CLASS, key)))
    last = connection.execute(select(table.c.id).order_by(table.c.id.desc()).limit(1)).scalar() or "0"
    ids = []
    for _ in range(count):
        # The last id may be ahead of this clock, if another host made it.
        last = f"{max(int(new_id(), 16), int(last, 16) + 1):032x}"
        ids.append(last)
    return ids
