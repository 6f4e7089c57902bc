"""This module reads request bodies, as JSON or as uploaded files, and never reads past the limit on their size."""

from collections.abc import AsyncGenerator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fastapi import Request
from python_multipart.exceptions import FormParserError
from starlette.datastructures import FormData, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from app.api.problems import RequestRefused
from balancing.formats.reading.files.budget import MAX_FILES
from balancing.model.faults import refusal
from balancing.model.parsing import load_json, printable

_MAX_FORM_FIELDS = 500


class NamedFile(NamedTuple):
    """One uploaded file. It has no name if it was sent as the raw body or as a text field."""

    name: str | None
    content: bytes


@dataclass
class Upload:
    """The files that a request carries, and the names and values of any other fields of its form."""

    files: list[NamedFile]
    form_fields: list[tuple[str, str]] = field(default_factory=list)


async def read_body(request: Request, max_bytes: int) -> bytes:
    """Return a request's body. Refuse one that is compressed, or longer than `max_bytes`."""
    if request.headers.get("content-encoding", "identity").lower() != "identity":
        raise RequestRefused(415, "unsupported_encoding", "send the body without a Content-Encoding")
    _check_length(int(request.headers.get("content-length", 0)), max_bytes)
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        _check_length(len(body), max_bytes)  # A chunked body declares no length in advance.
    return bytes(body)


def _check_length(length: int, max_bytes: int) -> None:
    if length > max_bytes:
        raise RequestRefused(413, "limit_exceeded", f"the body is past the limit of {max_bytes:,} bytes")


def parse_json_object(body: bytes) -> dict[str, Any]:
    """Parse a body that must be a JSON object, whatever its `Content-Type` says.

    The type is not checked, because curl sends a wrong one by default. Nor is the check needed against posts from other
    sites, which the access guard stops.
    """
    data = load_json(body)
    if not isinstance(data, dict):
        raise refusal("wrong_type", "the body must be a JSON object")
    return data


async def read_upload(request: Request, max_bytes: int) -> Upload:
    """Read the uploaded files: each field called `file` of a multipart form, or else the raw body as one file."""
    body = await read_body(request, max_bytes)
    content_type = request.headers.get("content-type", "").lower()
    if not content_type.startswith("multipart/form-data"):
        return Upload([NamedFile(None, body)])
    form = await _parse_form(request, body, max_bytes)
    try:
        return await _upload_from_form(form)
    finally:
        await form.close()


async def _parse_form(request: Request, body: bytes, max_bytes: int) -> FormData:
    """Parse a body that has already been read as a multipart form. The caller must close the form."""

    async def body_as_stream() -> AsyncGenerator[bytes, None]:
        yield body

    parser = MultiPartParser(
        request.headers, body_as_stream(), max_files=MAX_FILES, max_fields=_MAX_FORM_FIELDS, max_part_size=max_bytes
    )
    try:
        return await parser.parse()
    except (MultiPartException, FormParserError) as error:
        reason = getattr(error, "message", error)
        raise refusal("invalid_form", f"the form cannot be read: {reason}") from None


async def _upload_from_form(form: FormData) -> Upload:
    """Split a form into its files and its text fields. Refuse it unless it has files, all in fields called `file`."""
    file_parts = form.getlist("file")
    if not file_parts:
        raise refusal("missing_field", "the form must have a field called file", "file")
    form_fields = []
    for name, value in form.multi_items():
        if name == "file":
            continue
        if isinstance(value, UploadFile):
            raise refusal("unknown_field", f"call each file's field file, and not {printable(name)}", "file")
        form_fields.append((name, value))
    files = [await _read_file_part(part) for part in file_parts]
    return Upload(files, form_fields)


async def _read_file_part(part: UploadFile | str) -> NamedFile:
    """Read one `file` field of a form, which holds either an attached file or a file's text."""
    if isinstance(part, UploadFile):
        return NamedFile(part.filename, await part.read())
    return NamedFile(None, part.encode(errors="replace"))
