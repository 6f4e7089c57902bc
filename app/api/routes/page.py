"""These routes serve the web page, which consists of static files and uses only the public API."""

import mimetypes
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Response
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

_WEB_FOLDER = Path(__file__).parents[2] / "web"
# An installed package has the example files within the page's folder, and a checkout has them at its root.
_EXAMPLES_FOLDER = (
    _WEB_FOLDER / "examples" if (_WEB_FOLDER / "examples").is_dir() else _WEB_FOLDER.parents[1] / "examples"
)
# Inline styles are allowed because the charts and the report, which the page opens as blobs, bring their own.
_CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' blob: data:; style-src 'self' 'unsafe-inline'; "
    "object-src 'none'; base-uri 'none'; frame-ancestors 'none'"
)
# On Windows, Python takes media types from the registry, where other programs may have put wrong ones. A browser does
# not run a script of the wrong type, so the types that the page needs are set here.
_MEDIA_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".svg": "image/svg+xml",
    ".csv": "text/csv",
    ".json": "application/json",
}


class _RevalidatedFiles(StaticFiles):
    """Static files that a browser must revalidate before each use, so that it never mixes old scripts with new ones."""

    def file_response(self, *arguments: Any, **options: Any) -> Response:
        """Return the reply for one file, marked so that a cached copy is checked before it is used."""
        response = super().file_response(*arguments, **options)
        response.headers["Cache-Control"] = "no-cache"
        return response


def mount(app: FastAPI) -> None:
    """Serve the page at `/`, and its scripts, styles and example files under `/static`."""
    for extension, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, extension)

    @app.get("/", include_in_schema=False)
    async def get_page() -> FileResponse:
        headers = {
            "Content-Security-Policy": _CONTENT_SECURITY_POLICY,
            "Cache-Control": "no-cache",
            "Referrer-Policy": "same-origin",
        }
        return FileResponse(_WEB_FOLDER / "index.html", headers=headers)

    app.mount("/static/examples", _RevalidatedFiles(directory=_EXAMPLES_FOLDER))
    app.mount("/static", _RevalidatedFiles(directory=_WEB_FOLDER))
