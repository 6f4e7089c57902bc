"""Giving each request an id, a log line and a count, and an answer even where a route breaks."""

import re
import secrets
import time

import structlog
from prometheus_client import Counter
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.problems import problem

log = structlog.get_logger()

_USABLE_ID = re.compile(r"[\w.:-]{1,100}", re.ASCII)


class Observer:
    def __init__(self, app: ASGIApp, replies: Counter) -> None:
        self._app, self._replies = app, replies

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        given, began, status = Headers(scope=scope).get("x-request-id", ""), time.monotonic(), 0
        request_id = given if _USABLE_ID.fullmatch(given) else secrets.token_hex(8)

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                added = [(b"x-request-id", request_id.encode()), (b"x-content-type-options", b"nosniff")]
                message["headers"] = [*message["headers"], *added]
            await send(message)

        with structlog.contextvars.bound_contextvars(request_id=request_id):
            try:
                await self._app(scope, receive, send_with_id)
            except Exception:
                log.exception("request_failed")
                if not status:
                    detail = f"the service broke; its log has the cause under the request id {request_id}"
                    await problem(500, "internal_error", detail)(scope, receive, send_with_id)
            self._note(scope, status, time.monotonic() - began)

    def _note(self, scope: Scope, status: int, seconds: float) -> None:
        """Only the route's name and well-formed ids are logged: a caller may have put a key anywhere else."""
        operation = getattr(scope.get("route"), "name", None) or "other"
        self._replies.labels(operation, status).inc()
        ids = scope.get("path_params", {}) if status < 400 and operation != "other" else {}
        is_routine = scope["method"] == "GET" and status < 400
        write = log.debug if is_routine else log.info
        write("request", operation=operation, status=status, seconds=round(seconds, 4), **ids)
