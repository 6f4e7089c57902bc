"""This module stores and serves the requests of jobs and studies, whose fields `start` and `metadata` can be large.

A request has two views. The "full" view is the whole request, and the "summary" view leaves out the large fields.

A study stores its large fields once for all of its variants. In the stored request of a job that inherits such a field,
the marker "shared" stands in place of the value. No valid request has that value. So a reader that does not know of the
marker fails, rather than solving without the field.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from sqlalchemy import ColumnElement, Row, Table, func, select

from app.store.documents import Document, compact_json, document_from_json, with_documents
from app.store.tables import studies
from app.store.workspaces import WorkspaceConnection

View = Literal["full", "summary"]
LARGE_FIELDS = ("start", "metadata")
SHARED = "shared"

SharedFields = Mapping[str, Document]  # This holds a study's large fields by name.


class NewRequest:
    """A request that is ready to be stored. Its JSON is written in advance, so that no lock is held meanwhile."""

    def __init__(self, fields: dict[str, Any]) -> None:
        summary = _without_large_fields(fields)
        self._full_json = compact_json(fields)
        self._summary_json = None if summary == fields else compact_json(summary)
        self._shared_columns = {}
        is_study = "variants" in fields
        if is_study:
            for name in LARGE_FIELDS:
                if name in fields:
                    self._shared_columns[f"shared_{name}"] = compact_json(fields[name])

    def column_values(self, line_id: str) -> dict[str, str | None]:
        """Return the values of the columns that hold this request in its job's or study's row.

        The line's id is added only here, because a line that came within the request has none until it is stored.
        """
        request = _prepend_line_id(self._full_json, line_id)
        summary = _prepend_line_id(self._summary_json, line_id) if self._summary_json else None
        return {"request": request, "request_summary": summary, **self._shared_columns}


def _prepend_line_id(request_json: str, line_id: str) -> str:
    """Insert `line_id` as the first field of a JSON object that is not empty, without parsing the object."""
    opening = '{"line_id":' + compact_json(line_id) + ","
    return opening + request_json.removeprefix("{")


def request_column(table: Table, view: View) -> ColumnElement[str]:
    """Return the column, named `request`, from which this view of a job's or a study's request is read."""
    if view == "summary":
        # A request without large fields has no separate summary.
        return func.coalesce(table.c.request_summary, table.c.request).label("request")
    return table.c.request


def fetch_shared_fields(
    connection: WorkspaceConnection, jobs: Iterable[Row[Any]], view: View
) -> dict[str, SharedFields]:
    """Return the large fields that these jobs inherit, by the id of their study. A summary needs none.

    Each study's fields are read once, however many jobs share them.
    """
    study_ids = {job.study_id for job in jobs if job.study_id and _may_inherit(job.request)}
    if view == "summary" or not study_ids:
        return {}
    shared_columns = [studies.c[f"shared_{name}"] for name in LARGE_FIELDS]
    query = select(studies.c.id, *shared_columns).where(studies.c.id.in_(study_ids))
    fields_by_study: dict[str, SharedFields] = {}
    for study_id, *values in connection.execute(query):
        documents = map(document_from_json, values)
        fields_by_study[study_id] = dict(zip(LARGE_FIELDS, documents, strict=True))
    return fields_by_study


def render_request(request_json: str, view: View, shared_fields: SharedFields | None = None) -> Document:
    """Return a stored request as the API serves it in this view.

    `request_json` is the value of `request_column`. In the full view, each "shared" marker is replaced by the study's
    value from `shared_fields`.
    """
    if view == "summary":
        return _render_summary(request_json)
    if shared_fields is None or not _may_inherit(request_json):
        return document_from_json(request_json)
    fields = json.loads(request_json)
    inherited_fields = {name: shared_fields[name] for name in LARGE_FIELDS if fields.get(name) == SHARED}
    own_fields = {name: value for name, value in fields.items() if name not in inherited_fields}
    return with_documents(own_fields, **inherited_fields)


def _render_summary(request_json: str) -> Document:
    """Return a request without its large fields, parsing it only if it seems to have one.

    Only a row that was written by a release which stored no summaries can still have one.
    """
    may_have_large_field = any(f'"{name}"' in request_json for name in LARGE_FIELDS)
    if not may_have_large_field:
        return document_from_json(request_json)
    summary = _without_large_fields(json.loads(request_json))
    return document_from_json(compact_json(summary))


def fetch_full_request(connection: WorkspaceConnection, job: Row[Any]) -> dict[str, Any]:
    """Return the parsed request of a job, with the fields that it inherits from its study filled in."""
    fields_by_study = fetch_shared_fields(connection, [job], "full")
    document = render_request(job.request, "full", fields_by_study.get(job.study_id))
    fields: dict[str, Any] = json.loads(b"".join(document))
    return fields


def _may_inherit(request_json: str) -> bool:
    """Return whether a request's text contains a "shared" marker, without parsing it.

    True is not certain, because the caller's own metadata may contain the same text.
    """
    return any(f'"{name}":"{SHARED}"' in request_json for name in LARGE_FIELDS)


def _without_large_fields(fields: dict[str, Any]) -> dict[str, Any]:
    """Return a copy of a request that lacks the large fields, both at the top and in each variant."""
    summary = {name: value for name, value in fields.items() if name not in LARGE_FIELDS}
    if "variants" in summary:
        summary["variants"] = [_without_large_fields(variant) for variant in summary["variants"]]
    return summary
