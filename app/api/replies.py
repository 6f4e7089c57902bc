"""Sending JSON that comes in pieces."""

from collections.abc import AsyncIterator

from fastapi import Response
from fastapi.responses import StreamingResponse

from app.store.documents import Document

_LARGEST_WHOLE_REPLY = 2**20
_BYTES_A_WRITE = 2**16


def json_reply(document: Document, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    """Send a document. A large one is streamed, so that what its jobs share is never in memory once for each."""
    length = sum(map(len, document))
    if length <= _LARGEST_WHOLE_REPLY:
        return Response(b"".join(document), status, headers, "application/json")
    headers = (headers or {}) | {"Content-Length": str(length)}
    return StreamingResponse(_chunks(document), status, headers, "application/json")


async def _chunks(document: Document) -> AsyncIterator[bytes]:
    chunk = bytearray()
    for piece in document:
        chunk += piece
        if len(chunk) >= _BYTES_A_WRITE:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)
