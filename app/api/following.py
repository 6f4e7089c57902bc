"""What jobs and studies share over HTTP: idempotent submission, waiting, ETags and stopping."""

import hashlib
import json
import re
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import structlog
from anyio import to_thread
from fastapi import Request, Response
from sqlalchemy import Table

from app.api.bodies import json_object, read_body
from app.api.service import Service, service_of, workspace_of
from app.api.waiting import LONGEST_WAIT, preferred_wait
from app.store import DATABASE_ERRORS, Workspace, submitting
from app.store.lookup import singular
from app.store.submitting import IdempotencyKey, Submission
from app.store.views import ENDED, Served, array, with_documents
from balancing.model.faults import refusal

_SECONDS_TO_STOP = 3


@dataclass(frozen=True)
class Followed:
    """One kind of thing that is submitted and then followed to its end."""

    table: Table
    check: Callable[[dict[str, Any], Service, Workspace], Submission]
    get: Callable[[Workspace, str], Served]
    ask_to_stop: Callable[[Workspace, str, Collection[int] | None], None]

    async def submit(self, request: Request, service: Service, workspace: Workspace) -> Response:
        body = await read_body(request, service.settings.max_body_bytes)
        received, key = time.monotonic(), request.headers.get("idempotency-key")
        served, is_new = await service.work_on(body, lambda: self._queue(service, workspace, body, key))
        noun, wait = singular(self.table), preferred_wait(request.headers.getlist("prefer"))
        structlog.get_logger().info(f"{noun}_{'queued' if is_new else 'replayed'}", **{f"{noun}_id": served.id})
        service.on_queued()
        if wait and served.status not in ENDED:
            await service.waiters.wait(self.table, served.id, min(wait, received + LONGEST_WAIT - time.monotonic()))
            with suppress(*DATABASE_ERRORS):  # it is accepted, so the caller must learn its id
                served = await to_thread.run_sync(self.get, workspace, served.id)
        headers = {"Location": f"/v1/{self.table.name}/{served.id}"} | (
            {} if is_new else {"Idempotent-Replayed": "true"}
        )
        if wait and served.status in ENDED:
            return _reply(served, 200, wait, headers)
        return _reply(served, 202, wait, headers | {"Retry-After": "1"})

    def _queue(self, service: Service, workspace: Workspace, body: bytes, header: str | None) -> tuple[Served, bool]:
        if header is not None and not re.fullmatch("[ -~]{1,255}", header):
            raise refusal("invalid_header", "Idempotency-Key must be 1 to 255 printable ASCII characters")
        data, key = json_object(body), None
        if header:
            key = IdempotencyKey(header, hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest())
            if earlier := submitting.find_by_key(workspace, self.table, key):
                return earlier, False
        submission = self.check(data, service, workspace)
        return submitting.submit(workspace, submission, key, service.settings.max_queued_jobs)

    async def read(self, row_id: str, request: Request) -> Response:
        """Polling is the hot path, so it does without FastAPI's dependencies."""
        service, workspace = await service_of(request), await workspace_of(request)
        served = await to_thread.run_sync(self.get, workspace, row_id, limiter=service.pollers)
        known, wait = request.headers.get("if-none-match"), preferred_wait(request.headers.getlist("prefer"))
        if wait and served.status not in ENDED and (known is None or _is_known(served, known)):
            await service.waiters.wait(self.table, row_id, wait, None if known is None else served.version)
            served = await to_thread.run_sync(self.get, workspace, row_id, limiter=service.pollers)
        if known and _is_known(served, known):
            return Response(status_code=304, headers={"ETag": _tag(served)})
        return _reply(served, 200, wait)

    async def stop(self, row_id: str, request: Request, service: Service, workspace: Workspace) -> Response:
        await to_thread.run_sync(self.ask_to_stop, workspace, row_id, wanted_versions(request, row_id))
        await service.waiters.wait(self.table, row_id, _SECONDS_TO_STOP)
        return _reply(await to_thread.run_sync(self.get, workspace, row_id), 200)


def page_of(items: list[str], cursor: str | None) -> Response:
    return Response(with_documents({"next_cursor": cursor}, items=array(items)), media_type="application/json")


def wanted_versions(request: Request, row_id: str) -> list[int] | None:
    """Those that `If-Match` allows, or None for any. A weak tag counts, since a proxy that compresses makes them so."""
    tags = ",".join(request.headers.getlist("if-match")).strip()
    if tags in ("", "*"):
        return None
    return [int(version) for version in re.findall(rf'"{re.escape(row_id)}-([0-9]{{1,12}})"', tags)]


def _tag(served: Served) -> str:
    return f'"{served.id}-{served.version}"'


def _is_known(served: Served, if_none_match: str) -> bool:
    return if_none_match == "*" or _tag(served) in if_none_match


def _reply(served: Served, status: int, wait: float = 0, headers: dict[str, str] | None = None) -> Response:
    headers = (headers or {}) | {"ETag": _tag(served), "Cache-Control": "no-cache"}
    if served.status not in ENDED:
        headers["Retry-After"] = "1"
    if wait:
        headers["Preference-Applied"] = f"wait={wait:g}"
    return Response(served.document, status, headers, "application/json")
