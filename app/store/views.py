"""Jobs and studies as the JSON that is served. Results are stored as that JSON, so polling parses nothing."""

import json
from collections import Counter
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple, get_args

from sqlalchemy import Column, Row, Select, func, select

from app.store.tables import jobs, results, studies
from app.store.workspaces import Fenced
from balancing.model.result import Result, ResultSummary

Status = Literal["queued", "running", "completed", "stopped", "failed"]
ENDED = ("completed", "stopped", "failed")
RESULT_FORMAT = 5  # rises when a result gains a field. Older ones gain it as they are served

_PLAIN, _MOMENTS = ("id", "status", "name", "line_id", "external_id"), ("created_at", "started_at", "finished_at")
_OF_A_JOB = ("study_id", "variant", "attempts")
_SHARED = (*_PLAIN, *_MOMENTS, "version", "request", "callback")


class Served(NamedTuple):
    id: str
    status: str
    version: int
    document: str


def _jobs_with(result: Column[Any]) -> Select[Any]:
    columns = jobs.c[*_SHARED, *_OF_A_JOB, "error"]
    return select(*columns, result.label("result"), results.c.format).select_from(jobs.outerjoin(results))


WHOLE_JOBS, JOB_ITEMS, STUDIES = (
    _jobs_with(results.c.document),
    _jobs_with(results.c.overview),
    select(*studies.c[*_SHARED]),
)


def whole_job(row: Row[Any]) -> Served:
    return Served(row.id, row.status, row.version, _job(row, Result))


def job_item(row: Row[Any]) -> str:
    return _job(row, ResultSummary)


def whole_study(connection: Fenced, row: Row[Any]) -> Served:
    own = connection.execute(JOB_ITEMS.where(jobs.c.study_id == row.id).order_by(jobs.c.variant)).all()
    document = _study(row, Counter(job.status for job in own), jobs=array([job_item(job) for job in own]))
    return Served(row.id, row.status, row.version + sum(job.version for job in own), document)


def study_items(connection: Fenced, rows: Sequence[Row[Any]]) -> list[str]:
    counts, group = {row.id: Counter[str]() for row in rows}, jobs.c["study_id", "status"]
    query = select(*group, func.count()).where(jobs.c.study_id.in_(counts)).group_by(*group)
    for study_id, status, count in connection.execute(query):
        counts[study_id][status] = count
    return [_study(row, counts[row.id]) for row in rows]


def timestamp(moment: datetime | None) -> str | None:
    return moment.isoformat(timespec="microseconds").replace("+00:00", "Z") if moment else None


def array(documents: Collection[str]) -> str:
    return f"[{','.join(documents)}]"


def with_documents(fields: dict[str, Any], **documents: str | None) -> str:
    """An object of plain fields, and of others that are JSON already."""
    written = ",".join(f'"{name}":{document or "null"}' for name, document in documents.items())
    return f"{json.dumps(fields, separators=(',', ':'))[:-1]},{written}}}"


def _shared(row: Row[Any], *more: str) -> dict[str, Any]:
    fields = row._asdict()
    return {name: fields[name] for name in (*_PLAIN, *more)} | {name: timestamp(fields[name]) for name in _MOMENTS}


def _job(row: Row[Any], shape: type[Result | ResultSummary]) -> str:
    result = row.result
    if result and (row.format or 1) < RESULT_FORMAT:
        result = shape.model_validate_json(result).model_dump_json()
    fields = _shared(row, *_OF_A_JOB)
    return with_documents(fields, request=row.request, callback=row.callback, error=row.error, result=result)


def _study(row: Row[Any], counts: Counter[str], **documents: str) -> str:
    fields = _shared(row) | {"job_counts": {status: counts[status] for status in get_args(Status)}}
    return with_documents(fields, request=row.request, callback=row.callback, **documents)
