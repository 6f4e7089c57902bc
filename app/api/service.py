"""This module holds the state that all routes share, and the FastAPI dependencies through which they get it.

A workspace is the data that one group of API keys may see. Routes reach the stored data through the caller's workspace.
"""

import time
from collections.abc import Callable
from functools import cached_property
from typing import Annotated, TypeVar

from anyio import CapacityLimiter
from fastapi import Depends, Request
from prometheus_client import Counter

from app.api.admission import Admission
from app.api.long_polling import LongPoller
from app.broker import Broker
from app.health import max_silence
from app.settings import Settings
from app.store import Database, Workspace

T = TypeVar("T")

_SQLITE_POLL_THREADS = 2


class Service:
    """The settings, connections and threads that the routes of one API process share.

    `on_queued` is called after each submission, to wake whatever passes queued jobs on to the workers.
    `has_own_workers` says that this process has started local workers, and so does not depend on outside ones.
    """

    def __init__(
        self,
        settings: Settings,
        database: Database,
        broker: Broker | None,
        on_queued: Callable[[], None],
        has_own_workers: bool = False,
    ) -> None:
        self.settings = settings
        self.limits = settings.limits
        self.database = database
        self.broker = broker
        self.on_queued = on_queued
        # Celery workers may start only once the API is ready, so `/readyz` excuses their absence until this time.
        self.expects_workers_by = 0.0
        if not has_own_workers:
            self.expects_workers_by = time.monotonic() + max_silence(settings).total_seconds()
        self.long_poller = LongPoller(database)
        self.reply_counter = Counter(
            "linebalance_http_replies", "Replies of this process.", ["operation", "status"], registry=None
        )
        self._admission = Admission(has_several_workspaces=len(settings.workspaces) > 1)

    @cached_property
    def poll_limiter(self) -> CapacityLimiter | None:
        """Return the limit on the threads that serve callers who poll, or None to use the default limit.

        SQLite's driver releases the GIL at every column, so more threads would only contend for the GIL.
        """
        return CapacityLimiter(_SQLITE_POLL_THREADS) if self.database.is_sqlite else None

    async def run_in_turn(self, workspace: Workspace, work: Callable[[], T], cost: int = 0) -> T:
        """Run `work` on a thread when it is this workspace's turn, and return its result.

        `cost` is about how many bytes of data the work goes through, as estimated in `request_costs`. Costly work is
        confined to a few threads of its own.
        """
        return await self._admission.run(workspace.name, work, cost)


async def get_service(request: Request) -> Service:
    """Return the service of the application that received the request."""
    service: Service = request.app.state.service
    return service


async def get_workspace(request: Request) -> Workspace:
    """Return the caller's workspace, with the rights that the access guard granted to this request."""
    grant = request.scope["grant"]
    return Workspace(request.app.state.service.database, grant.workspace, grant.may_write)


ServiceDep = Annotated[Service, Depends(get_service)]
WorkspaceDep = Annotated[Workspace, Depends(get_workspace)]
