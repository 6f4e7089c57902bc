"""This middleware gives each request an id, logs and counts it, and answers with a 500 if its route raises."""

import re
import secrets
import time
from http import HTTPStatus

import structlog
from prometheus_client import Counter
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.problems import problem_response

log = structlog.get_logger()

_VALID_REQUEST_ID = re.compile(r"[\w.:-]{1,100}", re.ASCII)
_NO_STATUS = 0  # the status of a request whose reply has not started
_UNNAMED_OPERATION = "other"  # the label of a request that reached no named route


class RequestLogger:
    """ASGI middleware that logs each HTTP request and counts it in `reply_counter`, by operation and status."""

    def __init__(self, app: ASGIApp, reply_counter: Counter) -> None:
        self._app = app
        self._reply_counter = reply_counter

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Handle a request under an id that appears in each of its log lines and in the reply's `X-Request-Id`."""
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started_at = time.monotonic()
        request_id = _choose_request_id(Headers(scope=scope))
        status = _NO_STATUS

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                extra_headers = [(b"x-request-id", request_id.encode()), (b"x-content-type-options", b"nosniff")]
                message["headers"] = [*message["headers"], *extra_headers]
            await send(message)

        with structlog.contextvars.bound_contextvars(request_id=request_id):
            try:
                await self._app(scope, receive, send_with_headers)
            except Exception:
                log.exception("request_failed")
                if status == _NO_STATUS:  # A reply that has started can no longer be replaced.
                    detail = f"the service broke; its log has the cause under the request id {request_id}"
                    response = problem_response(500, "internal_error", detail)
                    await response(scope, receive, send_with_headers)
            self._record(scope, status, time.monotonic() - started_at)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        """Count and log a finished request.

        A caller may have put an API key anywhere in the URL, so the URL is never logged. The log has only the route's
        name and, if the request succeeded, the ids in its path, which are then known to be well-formed.
        """
        route = scope.get("route")
        operation = getattr(route, "name", None) or _UNNAMED_OPERATION
        self._reply_counter.labels(operation, status).inc()

        has_succeeded = status < HTTPStatus.BAD_REQUEST
        path_ids = {}
        if has_succeeded and operation != _UNNAMED_OPERATION:
            path_ids = scope.get("path_params", {})
        is_routine = has_succeeded and scope["method"] == "GET"
        write_log = log.debug if is_routine else log.info
        write_log("request", operation=operation, status=status, seconds=round(seconds, 4), **path_ids)


def _choose_request_id(headers: Headers) -> str:
    """Return the caller's `X-Request-Id` if it is safe to log and to send back, and otherwise a random id."""
    callers_id = headers.get("x-request-id", "")
    if _VALID_REQUEST_ID.fullmatch(callers_id):
        return callers_id
    return secrets.token_hex(8)
