"""Stored requests, and their two large fields, `start` and `metadata`.

A study keeps these once for all of its variants. In the request of a job that inherits one, the text "shared" stands in
its place. No valid request has that value, so a reader that does not know of it fails, and does not solve without it.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from sqlalchemy import ColumnElement, Row, Table, func, select

from app.store.documents import Document, compact, with_documents, written
from app.store.tables import studies
from app.store.workspaces import Fenced

View = Literal["full", "summary"]
LARGE_FIELDS = ("start", "metadata")
SHARED = "shared"

SharedFields = Mapping[str, Document]  # a study's large fields by name


class NewRequest:
    """A request that is ready to be stored. Its JSON is written here, so that no lock is held meanwhile."""

    def __init__(self, fields: dict[str, Any]) -> None:
        summary = _without_large_fields(fields)
        self._whole = compact(fields)
        self._summary = None if summary == fields else compact(summary)
        self._shared = {}
        if "variants" in fields:
            self._shared = {f"shared_{name}": compact(fields[name]) for name in LARGE_FIELDS if name in fields}

    def columns(self, line_id: str) -> dict[str, str | None]:
        """Return the columns of its job or study. The line's id may not be known before the line is stored."""
        opening = f'{{"line_id":{compact(line_id)},'
        request = opening + self._whole.removeprefix("{")
        summary = self._summary and opening + self._summary.removeprefix("{")
        return {"request": request, "request_summary": summary, **self._shared}


def column_for(table: Table, view: View) -> ColumnElement[str]:
    """Return the column that holds the requests of jobs or of studies, for this view."""
    if view == "summary":
        return func.coalesce(table.c.request_summary, table.c.request).label("request")
    return table.c.request


def fetch_shared(connection: Fenced, jobs: Iterable[Row[Any]], view: View) -> dict[str, SharedFields]:
    """Fetch what these jobs inherit, by study. It is read once, however many jobs share it."""
    study_ids = {job.study_id for job in jobs if job.study_id and _may_inherit(job.request)}
    if view == "summary" or not study_ids:
        return {}
    columns = [studies.c[f"shared_{name}"] for name in LARGE_FIELDS]
    shared: dict[str, SharedFields] = {}
    for study_id, *texts in connection.execute(select(studies.c.id, *columns).where(studies.c.id.in_(study_ids))):
        shared[study_id] = dict(zip(LARGE_FIELDS, map(written, texts), strict=True))
    return shared


def as_served(request: str, view: View, shared: SharedFields | None = None) -> Document:
    """Return a stored request with what it inherits, or for a summary without any large field."""
    if view == "summary":
        # Only a row from before summaries were stored can still hold one.
        has_large_field = any(f'"{name}"' in request for name in LARGE_FIELDS)
        return written(compact(_without_large_fields(json.loads(request))) if has_large_field else request)
    if shared is None or not _may_inherit(request):
        return written(request)
    fields = json.loads(request)
    inherited = {name: shared[name] for name in LARGE_FIELDS if fields.get(name) == SHARED}
    own = {name: value for name, value in fields.items() if name not in inherited}
    return with_documents(own, **inherited)


def as_submitted(connection: Fenced, job: Row[Any]) -> dict[str, Any]:
    """Return the fields of a job's request, with what it inherits."""
    shared = fetch_shared(connection, [job], "full").get(job.study_id)
    fields: dict[str, Any] = json.loads(b"".join(as_served(job.request, "full", shared)))
    return fields


def _may_inherit(request: str) -> bool:
    """Look for the mark without parsing. This is only a first test, since metadata may hold the same text."""
    return any(f'"{name}":"{SHARED}"' in request for name in LARGE_FIELDS)


def _without_large_fields(fields: dict[str, Any]) -> dict[str, Any]:
    small = {name: value for name, value in fields.items() if name not in LARGE_FIELDS}
    if "variants" in small:
        small["variants"] = [_without_large_fields(variant) for variant in small["variants"]]
    return small
