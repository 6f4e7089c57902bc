"""This middleware gives reverse proxies and monitors what they expect: a sub-path, and HEAD wherever there is a GET.

A proxy may publish the service under a path prefix such as `/lines`. The routes know nothing of the prefix. It is
removed from the path of each request, and added to the `Location` header of each reply.
"""

import re

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.settings import ROOT_PATH_PATTERN


class ProxyAdapter:
    """ASGI middleware that serves the application under a path prefix, and routes a HEAD request as a GET."""

    def __init__(self, app: ASGIApp, root_path: str) -> None:
        self._app = app
        self._root_path = root_path.rstrip("/")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass on the request without its path prefix, which the routes can read from `scope["prefix"]`."""
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        prefix = self._find_prefix(scope)
        # The scope is copied because the server must still see HEAD in its own, so that it leaves out the reply's body.
        scope = {**scope, "prefix": prefix}
        if scope["method"] == "HEAD":
            scope["method"] = "GET"
        if prefix and scope["path"].startswith(f"{prefix}/"):  # Some proxies remove the prefix, and others leave it on.
            scope["path"] = scope["path"].removeprefix(prefix)

        async def send_with_prefix(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [
                    (name, prefix.encode() + value if name == b"location" else value)
                    for name, value in message["headers"]
                ]
            await send(message)

        await self._app(scope, receive, send_with_prefix if prefix else send)

    def _find_prefix(self, scope: Scope) -> str:
        """Return the configured root path, or else a well-formed `X-Forwarded-Prefix`, or else an empty string."""
        if self._root_path:
            return self._root_path
        forwarded_prefix = Headers(scope=scope).get("x-forwarded-prefix", "")
        if re.fullmatch(ROOT_PATH_PATTERN, forwarded_prefix):
            return forwarded_prefix.rstrip("/")
        return ""
