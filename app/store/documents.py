"""This module assembles replies from JSON that is already written, without parsing or copying it.

A `Document` is a list of byte strings that make one JSON value when they are joined. A large piece that many jobs share
is held in memory once, however often it appears in the list.
"""

import json
from collections.abc import Iterable
from typing import Any

Document = list[bytes]


def compact_json(value: Any) -> str:
    """Return a value as JSON without spaces after its commas and colons."""
    return json.dumps(value, separators=(",", ":"))


def document_from_json(text: str | None) -> Document:
    """Wrap JSON text, such as a column's value, as a document. None becomes JSON's null."""
    return [(text or "null").encode()]


def json_array(documents: Iterable[Document]) -> Document:
    """Return the JSON array whose items are these documents."""
    pieces = [b"["]
    for index, document in enumerate(documents):
        if index > 0:
            pieces.append(b",")
        pieces += document
    pieces.append(b"]")
    return pieces


def with_documents(fields: dict[str, Any], **documents: Document) -> Document:
    """Return the JSON object that has the plain values in `fields`, followed by `documents`, which are JSON already.

    `fields` must not be empty, because a comma is written before each document.
    """
    unclosed_object = compact_json(fields).removesuffix("}")
    pieces = [unclosed_object.encode()]
    for name, document in documents.items():
        pieces.append(f',"{name}":'.encode())
        pieces += document
    pieces.append(b"}")
    return pieces
