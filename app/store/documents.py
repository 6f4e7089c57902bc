"""Putting replies together from JSON that is already written, without parsing or copying it."""

import json
from collections.abc import Iterable
from typing import Any

# JSON in pieces. A piece that many jobs share is one object however often it stands in the list.
Document = list[bytes]


def compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def written(text: str | None) -> Document:
    """Take a column that holds JSON, or is null."""
    return [(text or "null").encode()]


def array(documents: Iterable[Document]) -> Document:
    pieces = [b"["]
    for place, document in enumerate(documents):
        if place:
            pieces.append(b",")
        pieces += document
    pieces.append(b"]")
    return pieces


def with_documents(fields: dict[str, Any], **documents: Document) -> Document:
    """Make an object of at least one plain field, and of others that are JSON already."""
    pieces = [compact(fields).removesuffix("}").encode()]
    for name, document in documents.items():
        pieces.append(f',"{name}":'.encode())
        pieces += document
    pieces.append(b"}")
    return pieces
