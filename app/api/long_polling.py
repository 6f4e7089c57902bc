"""`Prefer: wait`. All who wait share one query, and hold neither a thread nor a connection."""

import asyncio
import re
import time
from contextlib import suppress
from dataclasses import dataclass, field

from anyio import CapacityLimiter, to_thread
from sqlalchemy import Table

from app.store import DATABASE_ERRORS, Database
from app.store.versions import open_versions

LONGEST_WAIT = 55  # proxies give up after 60 seconds by default, and the caller would never learn the job's id
_POLL_SECONDS = 0.01
_WAIT = re.compile(r'(?:^|,)\s*wait\s*=\s*"?(\d{1,12}(?:\.\d*)?)"?\s*(?:[,;]|$)', re.IGNORECASE | re.ASCII)


def preferred_wait(preferences: list[str]) -> float:
    """Seconds. A preference is only a hint (RFC 7240), so one that is too long is cut and a malformed one ignored."""
    match = _WAIT.search(",".join(preferences))
    return min(float(match[1]), LONGEST_WAIT) if match else 0


@dataclass(eq=False)
class _Waiter:
    table: Table
    row_id: str
    version: int | None
    is_released: asyncio.Event = field(default_factory=asyncio.Event)


class Waiters:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._waiters: set[_Waiter] = set()
        self._poller: asyncio.Task[None] | None = None
        self._own_thread = CapacityLimiter(1)
        self._is_closed = False

    async def wait(self, table: Table, row_id: str, seconds: float, version: int | None = None) -> None:
        """Return once the job or study has ended or is gone, or, given a version, has changed."""
        if self._is_closed:
            return
        waiter = _Waiter(table, row_id, version)
        self._waiters.add(waiter)
        if self._poller is None or self._poller.done():
            self._poller = asyncio.create_task(self._poll())
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(waiter.is_released.wait(), seconds)
        finally:
            self._waiters.discard(waiter)

    def close(self) -> None:
        """Answer everyone now, with the job as it stands."""
        self._is_closed = True
        for waiter in self._waiters:
            waiter.is_released.set()

    async def _poll(self) -> None:
        pause = _POLL_SECONDS
        while self._waiters:
            await asyncio.sleep(pause)
            waiters, began = list(self._waiters), time.monotonic()
            wanted = {(waiter.table, waiter.row_id) for waiter in waiters}
            try:
                versions = await to_thread.run_sync(open_versions, self._database, wanted, limiter=self._own_thread)
            except DATABASE_ERRORS:
                versions = {}
            for waiter in waiters:
                if waiter.row_id not in versions or waiter.version not in (None, versions[waiter.row_id]):
                    waiter.is_released.set()
            pause = min(0.25, max(_POLL_SECONDS, 5 * (time.monotonic() - began)))
