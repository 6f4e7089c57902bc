"""What proxies and monitors expect: a sub-path, and HEAD wherever there is a GET."""

import re

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.settings import SUB_PATH


class BehindProxy:
    def __init__(self, app: ASGIApp, root_path: str) -> None:
        self._app, self._root_path = app, root_path.rstrip("/")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        told = Headers(scope=scope).get("x-forwarded-prefix", "")
        prefix = self._root_path or (told.rstrip("/") if re.fullmatch(SUB_PATH, told) else "")
        # A copy: the server reads the method from its own, and so leaves the body out.
        scope = {**scope, "prefix": prefix, "method": "GET" if scope["method"] == "HEAD" else scope["method"]}
        if prefix and scope["path"].startswith(f"{prefix}/"):  # the proxy left it on
            scope["path"] = scope["path"].removeprefix(prefix)

        async def send_with_prefix(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [
                    (name, prefix.encode() + value if name == b"location" else value)
                    for name, value in message["headers"]
                ]
            await send(message)

        await self._app(scope, receive, send_with_prefix if prefix else send)
