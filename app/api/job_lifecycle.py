"""What jobs and studies share over HTTP: idempotent submission, waiting, ETags and stopping."""

import hashlib
import json
import re
import time
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import structlog
from anyio import to_thread
from fastapi import Request, Response
from sqlalchemy import Table

from app.api.bodies import json_object, read_body
from app.api.long_polling import LONGEST_WAIT, preferred_wait
from app.api.queries import StudyQuery, ViewQuery
from app.api.replies import json_reply
from app.api.request_costs import weight_of_page, weight_of_question
from app.api.service import Service, service_of, workspace_of
from app.store import DATABASE_ERRORS, Workspace, submission
from app.store.documents import Document, array, with_documents
from app.store.lookup import Listing, singular
from app.store.requests import View
from app.store.submission import IdempotencyKey, Submission
from app.store.versions import state_of
from app.store.views import ENDED, Served
from balancing.model.faults import refusal
from balancing.model.parsing import parse_as

_SECONDS_TO_STOP = 3


@dataclass(frozen=True)
class Followed:
    """One kind of thing that is submitted and then followed to its end."""

    table: Table
    check: Callable[[dict[str, Any], Service, Workspace], Submission]
    get: Callable[[Workspace, str, View], Served]
    listed: Callable[[Workspace, Listing, View], tuple[list[Document], str | None]]
    ask_to_stop: Callable[[Workspace, str, Collection[int] | None], None]
    weigh: Callable[[Workspace, str, View], Awaitable[int]] | None = None  # where a reply can be slow to build

    async def submit(self, request: Request, service: Service, workspace: Workspace) -> Response:
        view = _wanted_view(request)
        body = await read_body(request, service.settings.max_body_bytes)
        received, key = time.monotonic(), request.headers.get("idempotency-key")
        queue = partial(self._queue, service, workspace, body, key, view)
        served, is_new = await service.work_on(workspace, queue, await weight_of_question(body, workspace))
        noun, wait = singular(self.table), preferred_wait(request.headers.getlist("prefer"))
        structlog.get_logger().info(f"{noun}_{'queued' if is_new else 'replayed'}", **{f"{noun}_id": served.id})
        service.on_queued()
        if wait and served.status not in ENDED:
            await service.waiters.wait(self.table, served.id, min(wait, received + LONGEST_WAIT - time.monotonic()))
            with suppress(*DATABASE_ERRORS):  # it is accepted, so the caller must learn its id
                served = await self._fetch(service, workspace, served.id, view)
        headers = {"Location": f"/v1/{self.table.name}/{served.id}"} | (
            {} if is_new else {"Idempotent-Replayed": "true"}
        )
        if wait and served.status in ENDED:
            return _reply(served, 200, wait, headers)
        return _reply(served, 202, wait, headers | {"Retry-After": "1"})

    def _queue(
        self, service: Service, workspace: Workspace, body: bytes, header: str | None, view: View
    ) -> tuple[Served, bool]:
        if header is not None and not re.fullmatch("[ -~]{1,255}", header):
            raise refusal("invalid_header", "Idempotency-Key must be 1 to 255 printable ASCII characters")
        data, key = json_object(body), None
        if header:
            key = IdempotencyKey(header, hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest())
            if earlier := submission.find_by_key(workspace, self.table, key, view):
                return earlier, False
        checked = self.check(data, service, workspace)
        return submission.submit(workspace, checked, key, service.settings.max_queued_jobs, view)

    async def read(self, row_id: str, request: Request) -> Response:
        """Polling is the hot path, so it does without FastAPI's dependencies."""
        service = await service_of(request)
        workspace = await workspace_of(request)
        view = _wanted_view(request)
        known_tags = request.headers.get("if-none-match")
        wait = preferred_wait(request.headers.getlist("prefer"))
        if known_tags or wait:
            read_state = partial(state_of, workspace, self.table, row_id)
            state = await to_thread.run_sync(read_state, limiter=service.pollers)
            is_known = _is_known(_tag(row_id, state.version), known_tags)
            if wait and state.status not in ENDED and (is_known or known_tags is None):
                await service.waiters.wait(self.table, row_id, wait, state.version if is_known else None)
                state = await to_thread.run_sync(read_state, limiter=service.pollers)
            if _is_known(tag := _tag(row_id, state.version), known_tags):
                return Response(status_code=304, headers={"ETag": tag})
        return _reply(await self._fetch(service, workspace, row_id, view), 200, wait)

    async def _fetch(self, service: Service, workspace: Workspace, row_id: str, view: View) -> Served:
        get = partial(self.get, workspace, row_id, view)
        if self.weigh:
            return await service.work_on(workspace, get, await self.weigh(workspace, row_id, view))
        return await to_thread.run_sync(get, limiter=service.pollers)

    async def page(self, query: StudyQuery, service: Service, workspace: Workspace) -> Response:
        weight = await weight_of_page(workspace, self.table, query.listing, query.view)
        fetch = partial(self.listed, workspace, query.listing, query.view)
        items, cursor = await service.work_on(workspace, fetch, weight)
        return json_reply(with_documents({"next_cursor": cursor}, items=array(items)))

    async def stop(self, row_id: str, request: Request, service: Service, workspace: Workspace) -> Response:
        view = _wanted_view(request)
        await to_thread.run_sync(self.ask_to_stop, workspace, row_id, wanted_versions(request, row_id))
        await service.waiters.wait(self.table, row_id, _SECONDS_TO_STOP)
        return _reply(await self._fetch(service, workspace, row_id, view), 200)


def _wanted_view(request: Request) -> View:
    if not request.scope["query_string"]:
        return "full"
    return parse_as(ViewQuery, dict(request.query_params)).view


def wanted_versions(request: Request, row_id: str) -> list[int] | None:
    """Those that `If-Match` allows, or None for any. A weak tag counts, since a proxy that compresses makes them so."""
    tags = ",".join(request.headers.getlist("if-match")).strip()
    if tags in ("", "*"):
        return None
    return [int(version) for version in re.findall(rf'"{re.escape(row_id)}-([0-9]{{1,12}})"', tags)]


def _tag(row_id: str, version: int) -> str:
    return f'"{row_id}-{version}"'


def _is_known(tag: str, if_none_match: str | None) -> bool:
    return if_none_match is not None and (if_none_match == "*" or tag in if_none_match)


def _reply(served: Served, status: int, wait: float = 0, headers: dict[str, str] | None = None) -> Response:
    headers = (headers or {}) | {"ETag": _tag(served.id, served.version), "Cache-Control": "no-cache"}
    if served.status not in ENDED:
        headers["Retry-After"] = "1"
    if wait:
        headers["Preference-Applied"] = f"wait={wait:g}"
    return json_reply(served.document, status, headers)
