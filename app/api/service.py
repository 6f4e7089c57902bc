"""What the routes work with."""

import time
from collections.abc import Callable
from functools import cached_property
from typing import Annotated, TypeVar

from anyio import CapacityLimiter
from fastapi import Depends, Request
from prometheus_client import Counter

from app.api.admission import Admission
from app.api.long_polling import Waiters
from app.broker import Broker
from app.health import patience
from app.settings import Settings
from app.store import Database, Workspace

T = TypeVar("T")


class Service:
    def __init__(
        self,
        settings: Settings,
        database: Database,
        broker: Broker | None,
        on_queued: Callable[[], None],
        has_own_workers: bool = False,
    ) -> None:
        self.settings, self.limits = settings, settings.limits
        self.database, self.broker, self.on_queued = database, broker, on_queued
        # Celery workers may wait for the API to be ready, so for a while their absence is not held against it.
        self.expects_workers_by = 0.0 if has_own_workers else time.monotonic() + patience(settings).total_seconds()
        self.waiters = Waiters(database)
        self.replies = Counter(
            "linebalance_http_replies", "Replies of this process.", ["operation", "status"], registry=None
        )
        self._admission = Admission(has_several_workspaces=len(settings.workspaces) > 1)

    @cached_property
    def pollers(self) -> CapacityLimiter | None:
        """SQLite's driver gives up the GIL at every column, so more threads would only take it from each other."""
        return CapacityLimiter(2) if self.database.is_sqlite else None

    async def work_on(self, workspace: Workspace, work: Callable[[], T], weight: int = 0) -> T:
        """Run `work` on a thread, in this workspace's turn. `weights` says how to tell its weight."""
        return await self._admission.run(workspace.name, work, weight)


async def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def workspace_of(request: Request) -> Workspace:
    grant = request.scope["grant"]
    return Workspace(request.app.state.service.database, grant.workspace, grant.may_write)


ServiceDep = Annotated[Service, Depends(service_of)]
WorkspaceDep = Annotated[Workspace, Depends(workspace_of)]
