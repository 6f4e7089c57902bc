"""This module turns the rows of jobs and studies into the JSON that the API serves.

Results are stored as that JSON, so polling a job parses nothing. A `Document` is JSON in pieces, which need only be
joined. Each resource has two forms. A whole job has its full result, and a whole study has its jobs. An item, as shown
in lists and webhooks, is a job with only a summary of its result, or a study without its jobs. In either form, the
`view` says whether the request is shown with its large fields ("full") or without them ("summary").

The large fields that the jobs of a study share are stored once, with the study, and must be fetched from there.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple, get_args

from sqlalchemy import Column, Row, Select, func, select

from app.store import requests
from app.store.documents import Document, document_from_json, json_array, with_documents
from app.store.requests import SharedFields, View
from app.store.tables import jobs, results, studies
from app.store.workspaces import WorkspaceConnection
from balancing.model.result import Result, ResultSummary

Status = Literal["queued", "running", "completed", "stopped", "failed"]
END_STATUSES = ("completed", "stopped", "failed")

# Raise this number when a result gains a field. Results that were stored earlier then gain it as they are served.
RESULT_FORMAT = 5
_FIRST_RESULT_FORMAT = 1  # Results of this format have null in their `format` column.

_PLAIN_COLUMNS = ("id", "status", "name", "line_id", "external_id")
_TIME_COLUMNS = ("created_at", "started_at", "finished_at")
_JOB_AND_STUDY_COLUMNS = (*_PLAIN_COLUMNS, *_TIME_COLUMNS, "version", "callback")
_PLAIN_JOB_COLUMNS = ("study_id", "variant", "attempts")


class RenderedRow(NamedTuple):
    """A job or a study as JSON, with the values that the reply's status code and headers depend on."""

    id: str
    status: str
    version: int
    document: Document


def _job_query(result_column: Column[Any], view: View) -> Select[Any]:
    """Return a query for all that is served of jobs. Its `result` is read from `result_column`, and may be null."""
    return select(
        *jobs.c[*_JOB_AND_STUDY_COLUMNS, *_PLAIN_JOB_COLUMNS, "error"],
        requests.request_column(jobs, view),
        result_column.label("result"),
        results.c.format,
    ).select_from(jobs.outerjoin(results))


def _study_query(view: View) -> Select[Any]:
    """Return a query for all that is served of studies, apart from their jobs."""
    return select(*studies.c[*_JOB_AND_STUDY_COLUMNS], requests.request_column(studies, view))


WHOLE_JOB_QUERIES = {view: _job_query(results.c.document, view) for view in get_args(View)}
JOB_ITEM_QUERIES = {view: _job_query(results.c.overview, view) for view in get_args(View)}
STUDY_QUERIES = {view: _study_query(view) for view in get_args(View)}


def render_whole_job(connection: WorkspaceConnection, job: Row[Any], view: View) -> RenderedRow:
    """Return a job with its full result, given its row from `WHOLE_JOB_QUERIES`."""
    fields_by_study = requests.fetch_shared_fields(connection, [job], view)
    document = _render_job(job, Result, view, fields_by_study.get(job.study_id))
    return RenderedRow(job.id, job.status, job.version, document)


def render_job_items(connection: WorkspaceConnection, job_rows: Sequence[Row[Any]], view: View) -> list[Document]:
    """Return jobs with summaries of their results, given their rows from `JOB_ITEM_QUERIES`."""
    fields_by_study = requests.fetch_shared_fields(connection, job_rows, view)
    return [_render_job(job, ResultSummary, view, fields_by_study.get(job.study_id)) for job in job_rows]


def render_whole_study(connection: WorkspaceConnection, study: Row[Any], view: View) -> RenderedRow:
    """Return a study with its jobs in the order of its variants, given its row from `STUDY_QUERIES`.

    Its version is the sum of its own and its jobs' versions, so that its ETag changes whenever one of the jobs does.
    """
    query = JOB_ITEM_QUERIES[view].where(jobs.c.study_id == study.id).order_by(jobs.c.variant)
    job_rows = connection.execute(query).all()
    status_counts = Counter(job.status for job in job_rows)
    job_items = render_job_items(connection, job_rows, view)
    document = _render_study(study, status_counts, view, jobs=json_array(job_items))
    version = study.version + sum(job.version for job in job_rows)
    return RenderedRow(study.id, study.status, version, document)


def render_study_items(connection: WorkspaceConnection, study_rows: Sequence[Row[Any]], view: View) -> list[Document]:
    """Return studies with only the number of their jobs in each status, given their rows from `STUDY_QUERIES`."""
    counts_by_study = {study.id: Counter[str]() for study in study_rows}
    query = (
        select(jobs.c.study_id, jobs.c.status, func.count())
        .where(jobs.c.study_id.in_(counts_by_study))
        .group_by(jobs.c.study_id, jobs.c.status)
    )
    for study_id, status, count in connection.execute(query):
        counts_by_study[study_id][status] = count
    return [_render_study(study, counts_by_study[study.id], view) for study in study_rows]


def format_timestamp(moment: datetime | None) -> str | None:
    """Write a UTC time as the API does, such as "2025-01-31T08:00:00.000000Z". None stays None."""
    if moment is None:
        return None
    return moment.isoformat(timespec="microseconds").replace("+00:00", "Z")


def _scalar_fields(row: Row[Any], extra_columns: Sequence[str] = ()) -> dict[str, Any]:
    """Return those fields of a job or a study that are single values, rather than stored JSON."""
    values = row._asdict()
    fields = {name: values[name] for name in (*_PLAIN_COLUMNS, *extra_columns)}
    for name in _TIME_COLUMNS:
        fields[name] = format_timestamp(values[name])
    return fields


def _render_job(
    job: Row[Any], result_model: type[Result | ResultSummary], view: View, shared_fields: SharedFields | None
) -> Document:
    """Return one job's JSON.

    `result_model` is the class of the result that the row holds, and `shared_fields` has the large request fields of
    the job's study.
    """
    result_json = job.result
    stored_format = job.format or _FIRST_RESULT_FORMAT
    if result_json and stored_format < RESULT_FORMAT:
        # Parsing an older result and writing it again fills in the defaults of the fields that it lacks.
        result_json = result_model.model_validate_json(result_json).model_dump_json()
    return with_documents(
        _scalar_fields(job, _PLAIN_JOB_COLUMNS),
        request=requests.render_request(job.request, view, shared_fields),
        callback=document_from_json(job.callback),
        error=document_from_json(job.error),
        result=document_from_json(result_json),
    )


def _render_study(study: Row[Any], status_counts: Counter[str], view: View, **extra_fields: Document) -> Document:
    """Return one study's JSON, given how many of its jobs have each status."""
    fields = _scalar_fields(study)
    fields["job_counts"] = {status: status_counts[status] for status in get_args(Status)}
    request = requests.render_request(study.request, view)
    return with_documents(fields, request=request, callback=document_from_json(study.callback), **extra_fields)
