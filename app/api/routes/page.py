"""The web page: static files that use the public API alone."""

import mimetypes
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Response
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

_WEB = Path(__file__).parents[2] / "web"
# The wheel carries the examples within the page's folder; a checkout has them at its root.
_EXAMPLES = _WEB / "examples" if (_WEB / "examples").is_dir() else _WEB.parents[1] / "examples"
# The charts and the report, which the page opens as blobs, bring their own styles.
_POLICY = (
    "default-src 'self'; img-src 'self' blob: data:; style-src 'self' 'unsafe-inline'; "
    "object-src 'none'; base-uri 'none'; frame-ancestors 'none'"
)
# Python asks the Windows registry, where other programs write what they like. A script of the wrong type is not run.
_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".svg": "image/svg+xml",
    ".csv": "text/csv",
    ".json": "application/json",
}


class _Revalidated(StaticFiles):
    """Or after an upgrade a browser would mix old scripts with new ones."""

    def file_response(self, *arguments: Any, **options: Any) -> Response:
        response = super().file_response(*arguments, **options)
        response.headers["Cache-Control"] = "no-cache"
        return response


def mount(app: FastAPI) -> None:
    for extension, media_type in _TYPES.items():
        mimetypes.add_type(media_type, extension)

    @app.get("/", include_in_schema=False)
    async def get_page() -> FileResponse:
        headers = {"Content-Security-Policy": _POLICY, "Cache-Control": "no-cache", "Referrer-Policy": "same-origin"}
        return FileResponse(_WEB / "index.html", headers=headers)

    app.mount("/static/examples", _Revalidated(directory=_EXAMPLES))
    app.mount("/static", _Revalidated(directory=_WEB))
