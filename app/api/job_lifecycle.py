"""This module implements what jobs and studies share over HTTP: submitting, reading, listing and stopping them.

A job is one request for a worker to solve, and a study is several jobs about one line. Each has a version that changes
whenever it does, and its ETag is `"<id>-<version>"`. A caller may send `Prefer: wait=N` to wait for the end, and an
`Idempotency-Key` to retry a submission without queueing it twice. The view of a reply is `full` or `summary`, which
leaves out the large fields of each request.
"""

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

from app.api.bodies import parse_json_object, read_body
from app.api.long_polling import MAX_WAIT_SECONDS, preferred_wait
from app.api.queries import StudyListQuery, ViewQuery
from app.api.replies import json_reply
from app.api.request_costs import cost_of_body, cost_of_page
from app.api.service import Service, get_service, get_workspace
from app.store import DATABASE_ERRORS, Workspace, submission
from app.store.documents import Document, json_array, with_documents
from app.store.lookup import Listing, singular
from app.store.requests import View
from app.store.submission import IdempotencyKey, Submission
from app.store.versions import fetch_status_and_version
from app.store.views import END_STATUSES, RenderedRow
from balancing.model.faults import refusal
from balancing.model.parsing import parse_as

_STOP_WAIT_SECONDS = 3  # how long a request to stop waits for the workers, so that its reply can show the end
_POLL_AGAIN_SOON = {"Retry-After": "1"}
_VALID_IDEMPOTENCY_KEY = re.compile("[ -~]{1,255}")


@dataclass(frozen=True)
class Lifecycle:
    """The request handlers for one kind of queued resource: either jobs or studies.

    The fields are the table and the functions that differ between the two kinds.
    """

    table: Table
    check_body: Callable[[dict[str, Any], Service, Workspace], Submission]
    load: Callable[[Workspace, str, View], RenderedRow]
    load_page: Callable[[Workspace, Listing, View], tuple[list[Document], str | None]]
    request_stop: Callable[[Workspace, str, Collection[int] | None], None]
    # This is given only where loading can be slow. Loading then waits for the workspace's turn, like other work.
    estimate_load_cost: Callable[[Workspace, str, View], Awaitable[int]] | None = None

    async def submit(self, request: Request, service: Service, workspace: Workspace) -> Response:
        """Queue the posted job or study. Reply with 200 if the caller waited and it has ended, and otherwise 202."""
        view = _requested_view(request)
        body = await read_body(request, service.settings.max_body_bytes)
        reply_deadline = time.monotonic() + MAX_WAIT_SECONDS  # The time spent on checking counts towards this limit.

        key_header = request.headers.get("idempotency-key")
        check_and_queue = partial(self._check_and_queue, service, workspace, body, key_header, view)
        cost = await cost_of_body(body, workspace)
        resource, is_new = await service.run_in_turn(workspace, check_and_queue, cost)
        self._log_submission(resource.id, is_new)
        service.on_queued()

        wait_seconds = preferred_wait(request.headers.getlist("prefer"))
        if wait_seconds and resource.status not in END_STATUSES:
            seconds_left = reply_deadline - time.monotonic()
            await service.long_poller.wait(self.table, resource.id, min(wait_seconds, seconds_left))
            # The submission is accepted, so the caller must learn its id even if the database has failed since.
            with suppress(*DATABASE_ERRORS):
                resource = await self._fetch(service, workspace, resource.id, view)

        headers = {"Location": f"/v1/{self.table.name}/{resource.id}"}
        if not is_new:
            headers["Idempotent-Replayed"] = "true"
        if wait_seconds and resource.status in END_STATUSES:
            return _resource_reply(resource, 200, wait_seconds, headers)
        return _resource_reply(resource, 202, wait_seconds, headers | _POLL_AGAIN_SOON)

    async def read(self, row_id: str, request: Request) -> Response:
        """Reply with a job or a study, or with 304 if `If-None-Match` shows that the caller has its current version.

        Polling is the hot path, so this does without FastAPI's dependency injection.
        """
        service = await get_service(request)
        workspace = await get_workspace(request)
        view = _requested_view(request)
        if_none_match = request.headers.get("if-none-match")
        wait_seconds = preferred_wait(request.headers.getlist("prefer"))
        if if_none_match or wait_seconds:
            etag = await self._etag_after_wait(service, workspace, row_id, if_none_match, wait_seconds)
            if _caller_has(etag, if_none_match):
                return Response(status_code=304, headers={"ETag": etag})
        resource = await self._fetch(service, workspace, row_id, view)
        return _resource_reply(resource, 200, wait_seconds)

    async def read_page(self, query: StudyListQuery, service: Service, workspace: Workspace) -> Response:
        """Reply with one page of the jobs or studies that match the query, and the cursor of the next page."""
        cost = await cost_of_page(workspace, self.table, query.listing, query.view)
        load_page = partial(self.load_page, workspace, query.listing, query.view)
        items, next_cursor = await service.run_in_turn(workspace, load_page, cost)
        return json_reply(with_documents({"next_cursor": next_cursor}, items=json_array(items)))

    async def stop(self, row_id: str, request: Request, service: Service, workspace: Workspace) -> Response:
        """Ask a job or a study to stop, give it a few seconds to end, and reply with it as it then stands."""
        view = _requested_view(request)
        await to_thread.run_sync(self.request_stop, workspace, row_id, if_match_versions(request, row_id))
        await service.long_poller.wait(self.table, row_id, _STOP_WAIT_SECONDS)
        resource = await self._fetch(service, workspace, row_id, view)
        return _resource_reply(resource, 200)

    def _check_and_queue(
        self, service: Service, workspace: Workspace, body: bytes, key_header: str | None, view: View
    ) -> tuple[RenderedRow, bool]:
        """Check a posted body and queue it. Return the job or study, and whether it is new.

        If the `Idempotency-Key` in `key_header` was used before with the same body, return the earlier submission.
        """
        if key_header is not None and not _VALID_IDEMPOTENCY_KEY.fullmatch(key_header):
            raise refusal("invalid_header", "Idempotency-Key must be 1 to 255 printable ASCII characters")
        data = parse_json_object(body)
        key = None
        if key_header:
            key = IdempotencyKey(key_header, _fingerprint(data))
            earlier_resource = submission.find_by_key(workspace, self.table, key, view)
            if earlier_resource:
                return earlier_resource, False
        checked_submission = self.check_body(data, service, workspace)
        return submission.submit(workspace, checked_submission, key, service.settings.max_queued_jobs, view)

    def _log_submission(self, row_id: str, is_new: bool) -> None:
        """Log an event such as `job_queued`, or `study_replayed` for a retry under the same `Idempotency-Key`."""
        noun = singular(self.table)
        outcome = "queued" if is_new else "replayed"
        structlog.get_logger().info(f"{noun}_{outcome}", **{f"{noun}_id": row_id})

    async def _etag_after_wait(
        self, service: Service, workspace: Workspace, row_id: str, if_none_match: str | None, wait_seconds: float
    ) -> str:
        """Wait as the caller asked, and then return the current ETag of the job or study.

        A caller who sent the current ETag waits for any change, and one who sent none waits for the end. A caller
        whose ETag is out of date does not wait, because there is news already.
        """
        read_state = partial(fetch_status_and_version, workspace, self.table, row_id)
        state = await to_thread.run_sync(read_state, limiter=service.poll_limiter)
        is_up_to_date = _caller_has(_etag(row_id, state.version), if_none_match)
        is_out_of_date = if_none_match is not None and not is_up_to_date
        if wait_seconds and state.status not in END_STATUSES and not is_out_of_date:
            known_version = state.version if is_up_to_date else None
            await service.long_poller.wait(self.table, row_id, wait_seconds, known_version)
            state = await to_thread.run_sync(read_state, limiter=service.poll_limiter)
        return _etag(row_id, state.version)

    async def _fetch(self, service: Service, workspace: Workspace, row_id: str, view: View) -> RenderedRow:
        """Load a job or a study on a thread: in the workspace's turn if loading can be slow, and otherwise at once."""
        load = partial(self.load, workspace, row_id, view)
        if self.estimate_load_cost is None:
            return await to_thread.run_sync(load, limiter=service.poll_limiter)
        cost = await self.estimate_load_cost(workspace, row_id, view)
        return await service.run_in_turn(workspace, load, cost)


def if_match_versions(request: Request, row_id: str) -> list[int] | None:
    """Return the versions of a job or a study that the request's `If-Match` accepts, or None if it accepts any.

    A weak ETag counts too, because a proxy that compresses replies makes their ETags weak.
    """
    etags = ",".join(request.headers.getlist("if-match")).strip()
    if etags in ("", "*"):
        return None
    versions = re.findall(rf'"{re.escape(row_id)}-([0-9]{{1,12}})"', etags)
    return [int(version) for version in versions]


def _requested_view(request: Request) -> View:
    """Return the request's `view` parameter. Most polls have no query string, and so skip its validation."""
    if not request.scope["query_string"]:
        return "full"
    return parse_as(ViewQuery, dict(request.query_params)).view


def _fingerprint(data: dict[str, Any]) -> str:
    """Return a hash of a JSON body that does not depend on its spacing or on the order of its fields."""
    canonical_json = json.dumps(data, sort_keys=True)
    return hashlib.sha256(canonical_json.encode()).hexdigest()


def _etag(row_id: str, version: int) -> str:
    return f'"{row_id}-{version}"'


def _caller_has(etag: str, if_none_match: str | None) -> bool:
    """Tell whether the caller's `If-None-Match` header, if there is one, covers this ETag."""
    if if_none_match is None:
        return False
    return if_none_match == "*" or etag in if_none_match


def _resource_reply(
    resource: RenderedRow, status: int, wait_seconds: float = 0, extra_headers: dict[str, str] | None = None
) -> Response:
    """Build the reply that carries a job or a study, with the headers that a caller needs in order to poll it."""
    headers = dict(extra_headers or {})
    headers["ETag"] = _etag(resource.id, resource.version)
    headers["Cache-Control"] = "no-cache"
    if resource.status not in END_STATUSES:
        headers |= _POLL_AGAIN_SOON
    if wait_seconds:
        headers["Preference-Applied"] = f"wait={wait_seconds:g}"
    return json_reply(resource.document, status, headers)
