"""Reading request bodies, never past the limit, however they are framed."""

from collections.abc import AsyncGenerator
from dataclasses import dataclass, field
from typing import Any

from fastapi import Request
from python_multipart.exceptions import FormParserError
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from app.api.problems import Refused
from balancing.formats.reading.files.budget import MOST_FILES
from balancing.model.faults import refusal
from balancing.model.parsing import load_json, printable


async def read_body(request: Request, limit: int) -> bytes:
    if request.headers.get("content-encoding", "identity").lower() != "identity":
        raise Refused(415, "unsupported_encoding", "send the body without a Content-Encoding")
    too_large = Refused(413, "limit_exceeded", f"the body is past the limit of {limit:,} bytes")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limit:
            raise too_large
    return bytes(body)


def json_object(body: bytes) -> dict[str, Any]:
    """The content type is not asked for: curl's default one is wrong, and the access guard stops cross-site posts."""
    data = load_json(body)
    if not isinstance(data, dict):
        raise refusal("wrong_type", "the body must be a JSON object")
    return data


@dataclass
class Upload:
    files: list[tuple[str | None, bytes]]  # names and contents
    fields: list[tuple[str, str]] = field(default_factory=list)


async def read_upload(request: Request, limit: int) -> Upload:
    """The raw body, or the fields `file` of a form."""
    body = await read_body(request, limit)
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return Upload([(None, body)])

    async def stream() -> AsyncGenerator[bytes, None]:
        yield body

    try:
        form = await MultiPartParser(
            request.headers, stream(), max_files=MOST_FILES, max_fields=500, max_part_size=limit
        ).parse()
    except (MultiPartException, FormParserError) as error:
        raise refusal("invalid_form", f"the form cannot be read: {getattr(error, 'message', error)}") from None
    try:
        fields = [(name, value) for name, value in form.multi_items() if name != "file" and isinstance(value, str)]
        files = form.getlist("file")
        if not files:
            raise refusal("missing_field", "the form must have a field called file", "file")
        if strays := [name for name, value in form.multi_items() if name != "file" and isinstance(value, UploadFile)]:
            raise refusal("unknown_field", f"call each file's field file, and not {printable(strays[0])}", "file")
        return Upload([await _named(file) for file in files], fields)
    finally:
        await form.close()


async def _named(file: UploadFile | str) -> tuple[str | None, bytes]:
    return (file.filename, await file.read()) if isinstance(file, UploadFile) else (None, file.encode(errors="replace"))
