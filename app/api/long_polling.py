"""Long polling lets a request with `Prefer: wait=N` wait until a job or a study ends or changes.

A waiting request holds neither a thread nor a database connection. One background task reads the versions of all the
awaited jobs and studies together, and wakes the requests whose wait is over. A version is a number that changes
whenever its job or study does.
"""

import asyncio
import re
import time
from contextlib import suppress
from dataclasses import dataclass, field

from anyio import CapacityLimiter, to_thread
from sqlalchemy import Table

from app.store import DATABASE_ERRORS, Database
from app.store.versions import versions_of_unfinished

# Proxies give up after 60 seconds by default, and the caller would then never learn the id of the job.
MAX_WAIT_SECONDS = 55

# The pause between two polls is a multiple of the time that the last one took, so that a slow database is asked less.
_PAUSE_TO_POLL_RATIO = 5
_MIN_PAUSE_SECONDS = 0.01
_MAX_PAUSE_SECONDS = 0.25

# This matches `wait=N` or `wait="N"` in a comma-separated list of preferences, and captures N.
_WAIT_PREFERENCE = re.compile(r'(?:^|,)\s*wait\s*=\s*"?(\d{1,12}(?:\.\d*)?)"?\s*(?:[,;]|$)', re.IGNORECASE | re.ASCII)


def preferred_wait(prefer_headers: list[str]) -> float:
    """Return the seconds that a request's `Prefer` headers ask to wait, or 0 if they ask for no wait.

    A preference is only a hint (RFC 7240), so a wait that is too long is shortened and a malformed one is ignored.
    """
    match = _WAIT_PREFERENCE.search(",".join(prefer_headers))
    if not match:
        return 0
    return min(float(match[1]), MAX_WAIT_SECONDS)


@dataclass(eq=False)
class _Waiter:
    """One request that waits for a job or a study."""

    table: Table
    row_id: str
    known_version: int | None  # None if the request waits only for the end, and not for any change
    wake_up: asyncio.Event = field(default_factory=asyncio.Event)

    def is_wait_over(self, unfinished_versions: dict[str, int]) -> bool:
        """Tell whether to wake the request, given the version by id of each awaited row that is still unfinished."""
        if self.row_id not in unfinished_versions:
            return True
        return self.known_version is not None and self.known_version != unfinished_versions[self.row_id]


class LongPoller:
    """Lets any number of requests wait for jobs and studies, and polls the database once for all of them."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._waiters: set[_Waiter] = set()
        self._polling_task: asyncio.Task[None] | None = None
        self._own_thread = CapacityLimiter(1)  # A poll must not queue for the threads that requests use.
        self._is_closed = False

    async def wait(self, table: Table, row_id: str, seconds: float, known_version: int | None = None) -> None:
        """Wait at most `seconds` for a job or a study to end or to be deleted.

        Given a `known_version`, also return as soon as the version differs from it.
        """
        if self._is_closed:
            return
        waiter = _Waiter(table, row_id, known_version)
        self._waiters.add(waiter)
        if self._polling_task is None or self._polling_task.done():
            self._polling_task = asyncio.create_task(self._poll())
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(waiter.wake_up.wait(), seconds)
        finally:
            self._waiters.discard(waiter)

    def close(self) -> None:
        """End all present and future waits, so that at shutdown every caller gets the job as it stands."""
        self._is_closed = True
        for waiter in self._waiters:
            waiter.wake_up.set()

    async def _poll(self) -> None:
        """Poll the database for as long as any request waits, and wake each request whose wait is over."""
        pause = _MIN_PAUSE_SECONDS
        while self._waiters:
            await asyncio.sleep(pause)
            waiters = list(self._waiters)  # A request that arrives during the query belongs to the next poll.
            started_at = time.monotonic()
            unfinished_versions = await self._fetch_versions(waiters)
            for waiter in waiters:
                if waiter.is_wait_over(unfinished_versions):
                    waiter.wake_up.set()
            poll_seconds = time.monotonic() - started_at
            pause = min(_MAX_PAUSE_SECONDS, max(_MIN_PAUSE_SECONDS, _PAUSE_TO_POLL_RATIO * poll_seconds))

    async def _fetch_versions(self, waiters: list[_Waiter]) -> dict[str, int]:
        """Fetch the version, by id, of each awaited job or study that still exists and has not ended.

        If the database fails, return no versions. That wakes every request, and each then handles the failure itself.
        """
        awaited_rows = {(waiter.table, waiter.row_id) for waiter in waiters}
        try:
            return await to_thread.run_sync(
                versions_of_unfinished, self._database, awaited_rows, limiter=self._own_thread
            )
        except DATABASE_ERRORS:
            return {}
