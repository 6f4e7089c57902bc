"""Replies that are files."""

import re
import unicodedata

from fastapi import Response

MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "svg": "image/svg+xml",
    "html": "text/html",
}
_INERT = "default-src 'none'; style-src 'unsafe-inline'"


def download(content: bytes, name: str, extension: str) -> Response:
    """Only letters and digits of the name reach the header."""
    words = re.findall("[a-z0-9]+", unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower())
    disposition = "inline" if extension in ("svg", "html") else "attachment"
    headers = {
        "Content-Disposition": f'{disposition}; filename="{"-".join(words)[-80:]}.{extension}"',
        "Content-Security-Policy": _INERT,
    }
    return Response(content, headers=headers, media_type=MEDIA_TYPES[extension])
