"""This module sends a JSON document that the store has put together as a list of byte strings.

A piece that many jobs of a study share is one object, however often it appears in the list. So the list can take far
less memory than the text that it stands for.
"""

from collections.abc import AsyncIterator

from fastapi import Response
from fastapi.responses import StreamingResponse

from app.store.documents import Document

_MAX_UNSTREAMED_BYTES = 2**20
_BYTES_PER_CHUNK = 2**16


def json_reply(document: Document, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    """Build the reply that carries a document. A large one is streamed, so that its whole text is never in memory."""
    length = sum(map(len, document))
    if length <= _MAX_UNSTREAMED_BYTES:
        return Response(b"".join(document), status, headers, "application/json")
    headers = (headers or {}) | {"Content-Length": str(length)}
    return StreamingResponse(_join_into_chunks(document), status, headers, "application/json")


async def _join_into_chunks(document: Document) -> AsyncIterator[bytes]:
    """Yield a document's text in chunks that are large enough to be worth a write each."""
    chunk = bytearray()
    for piece in document:
        chunk += piece
        if len(chunk) >= _BYTES_PER_CHUNK:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)
