"""Jobs and studies as the JSON that is served. Results are stored as that JSON, so polling parses nothing."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple, get_args

from sqlalchemy import Column, Row, Select, func, select

from app.store import requests
from app.store.documents import Document, array, with_documents, written
from app.store.requests import SharedFields, View
from app.store.tables import jobs, results, studies
from app.store.workspaces import Fenced
from balancing.model.result import Result, ResultSummary

Status = Literal["queued", "running", "completed", "stopped", "failed"]
ENDED = ("completed", "stopped", "failed")
RESULT_FORMAT = 5  # rises when a result gains a field. Older ones gain it as they are served

_PLAIN, _MOMENTS = ("id", "status", "name", "line_id", "external_id"), ("created_at", "started_at", "finished_at")
_OF_A_JOB = ("study_id", "variant", "attempts")
_OF_BOTH = (*_PLAIN, *_MOMENTS, "version", "callback")


class Served(NamedTuple):
    id: str
    status: str
    version: int
    document: Document


def _jobs_with(result: Column[Any], view: View) -> Select[Any]:
    columns = [*jobs.c[*_OF_BOTH, *_OF_A_JOB, "error"], requests.column_for(jobs, view)]
    return select(*columns, result.label("result"), results.c.format).select_from(jobs.outerjoin(results))


# The queries, by view.
WHOLE_JOBS = {view: _jobs_with(results.c.document, view) for view in get_args(View)}
JOB_ITEMS = {view: _jobs_with(results.c.overview, view) for view in get_args(View)}
STUDIES = {view: select(*studies.c[*_OF_BOTH], requests.column_for(studies, view)) for view in get_args(View)}


def whole_job(connection: Fenced, row: Row[Any], view: View) -> Served:
    shared = requests.fetch_shared(connection, [row], view)
    return Served(row.id, row.status, row.version, _job(row, Result, view, shared.get(row.study_id)))


def job_items(connection: Fenced, rows: Sequence[Row[Any]], view: View) -> list[Document]:
    shared = requests.fetch_shared(connection, rows, view)
    return [_job(row, ResultSummary, view, shared.get(row.study_id)) for row in rows]


def whole_study(connection: Fenced, row: Row[Any], view: View) -> Served:
    own = connection.execute(JOB_ITEMS[view].where(jobs.c.study_id == row.id).order_by(jobs.c.variant)).all()
    counts = Counter(job.status for job in own)
    document = _study(row, counts, view, jobs=array(job_items(connection, own, view)))
    return Served(row.id, row.status, row.version + sum(job.version for job in own), document)


def study_items(connection: Fenced, rows: Sequence[Row[Any]], view: View) -> list[Document]:
    counts, group = {row.id: Counter[str]() for row in rows}, jobs.c["study_id", "status"]
    query = select(*group, func.count()).where(jobs.c.study_id.in_(counts)).group_by(*group)
    for study_id, status, count in connection.execute(query):
        counts[study_id][status] = count
    return [_study(row, counts[row.id], view) for row in rows]


def timestamp(moment: datetime | None) -> str | None:
    return moment.isoformat(timespec="microseconds").replace("+00:00", "Z") if moment else None


def _plain_fields(row: Row[Any], *more: str) -> dict[str, Any]:
    fields = row._asdict()
    return {name: fields[name] for name in (*_PLAIN, *more)} | {name: timestamp(fields[name]) for name in _MOMENTS}


def _job(row: Row[Any], shape: type[Result | ResultSummary], view: View, shared: SharedFields | None) -> Document:
    result = row.result
    if result and (row.format or 1) < RESULT_FORMAT:
        result = shape.model_validate_json(result).model_dump_json()
    return with_documents(
        _plain_fields(row, *_OF_A_JOB),
        request=requests.as_served(row.request, view, shared),
        callback=written(row.callback),
        error=written(row.error),
        result=written(result),
    )


def _study(row: Row[Any], counts: Counter[str], view: View, **documents: Document) -> Document:
    fields = _plain_fields(row) | {"job_counts": {status: counts[status] for status in get_args(Status)}}
    request = requests.as_served(row.request, view)
    return with_documents(fields, request=request, callback=written(row.callback), **documents)
