"""What the API adds to the library's requests."""

import json
from typing import Annotated, Any

from pydantic import Field, field_validator
from pydantic_core import PydanticCustomError

from app.urls import origin_of
from balancing import Line, Proposal, Request
from balancing.model.quantities import Input, Name, TaskId

MOST_VARIANTS = 200
_LARGEST_METADATA = 65_536


class LineSource(Input):
    line: Line | None = Field(None, description="Give this or `line_id`. It is stored, and gets an id.")
    line_id: Name | None = None


class Variant(Request):
    """Fields to lay over a study's own. A null takes the study's away."""

    external_id: TaskId | None = Field(None, description="Your own reference, to list by.")
    metadata: dict[str, Any] | None = Field(None, description="Up to 64 KB of your own, given back in `request`.")
    callback_url: Annotated[str, Field(strict=True, max_length=2000)] | None = Field(
        None, description="Gets a signed POST when it ends. Its origin must be in `LINEBALANCE_WEBHOOK_ORIGINS`."
    )

    @field_validator("metadata")
    @classmethod
    def _is_storable(cls, metadata: dict[str, Any] | None) -> dict[str, Any] | None:
        try:
            size = len(json.dumps(metadata, allow_nan=False, ensure_ascii=False).encode())
        except ValueError:
            raise PydanticCustomError("invalid_metadata", "must hold only finite numbers and valid Unicode") from None
        if size > _LARGEST_METADATA:
            raise PydanticCustomError("limit_exceeded", f"is past the limit of {_LARGEST_METADATA:,} bytes")
        return metadata

    @field_validator("callback_url")
    @classmethod
    def _has_an_origin(cls, url: str | None) -> str | None:
        try:
            return url if url and origin_of(url) else None
        except ValueError as error:
            raise PydanticCustomError("invalid_url", str(error)) from None


class JobRequest(Variant, LineSource):
    """A line, and the question asked of it."""


class StudyRequest(JobRequest):
    """A job's body, and what to vary in it. Its `callback_url` is for the study alone."""

    variants: list[Variant] = Field(min_length=1, max_length=MOST_VARIANTS)


class BalanceRequest(Proposal, LineSource):
    """A line, and your own assignment of it."""
