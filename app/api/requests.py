"""These models describe the bodies that callers post: the library's requests, with the fields that the API adds.

The docstrings of the models appear in the OpenAPI document.
"""

import json
from typing import Annotated, Any

from pydantic import Field, field_validator
from pydantic_core import PydanticCustomError

from app.urls import origin_of
from balancing import Line, Proposal, Request
from balancing.model.quantities import Input, Name, TaskId

MAX_VARIANTS = 200
_MAX_METADATA_BYTES = 65_536


class LineSource(Input):
    """The line that a request is about, given either in full or by the id of a stored line."""

    line: Line | None = Field(None, description="Give this or `line_id`. The line is stored, and gets an id.")
    line_id: Name | None = None


class Variant(Request):
    """The fields in which one job differs from its study. Each overrides the study's field, and a null removes it."""

    external_id: TaskId | None = Field(None, description="Your own reference, by which you can filter lists.")
    metadata: dict[str, Any] | None = Field(None, description="Up to 64 KB of your own data, given back in `request`.")
    callback_url: Annotated[str, Field(strict=True, max_length=2000)] | None = Field(
        None,
        description="This URL gets a signed POST when the job or study ends. "
        "Its origin must be in `LINEBALANCE_WEBHOOK_ORIGINS`.",
    )

    @field_validator("metadata")
    @classmethod
    def _check_metadata(cls, metadata: dict[str, Any] | None) -> dict[str, Any] | None:
        """Refuse metadata that is too large, or that cannot be stored as JSON in UTF-8."""
        try:
            encoded = json.dumps(metadata, allow_nan=False, ensure_ascii=False).encode()
        except ValueError:
            raise PydanticCustomError("invalid_metadata", "must hold only finite numbers and valid Unicode") from None
        if len(encoded) > _MAX_METADATA_BYTES:
            raise PydanticCustomError("limit_exceeded", f"is past the limit of {_MAX_METADATA_BYTES:,} bytes")
        return metadata

    @field_validator("callback_url")
    @classmethod
    def _check_callback_url(cls, url: str | None) -> str | None:
        """Refuse a URL that has no valid origin (scheme, host and port), and treat an empty URL as none."""
        if not url:
            return None
        try:
            origin_of(url)
        except ValueError as error:
            raise PydanticCustomError("invalid_url", str(error)) from None
        return url


class JobRequest(Variant, LineSource):
    """A line, and how it is to be balanced."""


class StudyRequest(JobRequest):
    """The body of a job, with the `variants` to make of it. The variants do not inherit the study's `callback_url`."""

    variants: list[Variant] = Field(min_length=1, max_length=MAX_VARIANTS)


class BalanceRequest(Proposal, LineSource):
    """A line, and your own assignment of its tasks to stations."""
