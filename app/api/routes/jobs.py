"""Jobs. Results are stored as the JSON that is served, so polling parses nothing."""

import hashlib
import json
import re
import time
from contextlib import suppress
from typing import Annotated, Any

import structlog
from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response
from sqlalchemy import Row

from app.api.bodies import json_object, read_body
from app.api.intake import take_in
from app.api.openapi import IDEMPOTENCY_KEY, IF_MATCH, IF_NONE_MATCH, PREFER, errors, json_body
from app.api.schemas import Job, JobPage, JobQuery, JobRequest
from app.api.service import Service, ServiceDep
from app.api.waiting import LONGEST_WAIT, preferred_wait
from app.store import DATABASE_ERRORS, jobs
from app.store.ending import RESULT_FORMAT
from balancing.model.faults import refusal
from balancing.model.result import Result, ResultSummary
from balancing.planning.resolving import request_faults

router = APIRouter(prefix="/v1/jobs", tags=["Jobs"])

_SECONDS_TO_STOP = 3


@router.post(
    "",
    status_code=202,
    response_model=Job,
    responses=errors(404, 413, 415, 422, 429) | {200: {"model": Job, "description": "It ended within the wait."}},
    openapi_extra=json_body(JobRequest) | {"parameters": [IDEMPOTENCY_KEY, PREFER]},
)
async def submit_job(request: Request, service: ServiceDep) -> Response:
    """Check a request and queue it."""
    body = await read_body(request, service.settings.max_body_bytes)
    received = time.monotonic()
    job, is_new = await service.work_on(body, lambda: _submit(service, body, request.headers.get("idempotency-key")))
    service.on_queued()
    structlog.get_logger().info("job_queued" if is_new else "job_replayed", job_id=job.id)
    wait = preferred_wait(request.headers.getlist("prefer"))
    if wait and job.status not in jobs.ENDED:
        await service.waiters.wait(job.id, min(wait, received + LONGEST_WAIT - time.monotonic()))
        with suppress(*DATABASE_ERRORS):  # the job is accepted, so the caller must learn its id
            job = await to_thread.run_sync(jobs.get, service.database, job.id)
    headers = {"Location": f"/v1/jobs/{job.id}"} | ({} if is_new else {"Idempotent-Replayed": "true"})
    if wait and job.status in jobs.ENDED:
        return _reply(job, 200, wait, headers)
    return _reply(job, 202, wait, headers | {"Retry-After": "1"})


def _submit(service: Service, body: bytes, key: str | None) -> tuple[Row[Any], bool]:
    if key is not None and not re.fullmatch("[ -~]{1,255}", key):
        raise refusal("invalid_header", "Idempotency-Key must be 1 to 255 printable ASCII characters")
    data = json_object(body)
    fingerprint = hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest() if key else None
    if earlier := jobs.find_by_key(service.database, key, fingerprint):
        return earlier, False
    intake = take_in(JobRequest, data, service)
    intake.add(request_faults(intake.line, intake.question, service.limits, is_sound=not intake.line_faults))
    line_id, new_line = intake.line_to_store()
    echo = intake.question.model_copy(update={"line_id": line_id}).model_dump_json(exclude_none=True)
    submission = jobs.Submission(line_id, new_line, echo, intake.question.external_id, key, fingerprint)
    return jobs.submit(service.database, submission, service.settings.max_queued_jobs)


@router.get(
    "/{job_id}",
    response_model=Job,
    responses=errors(404) | {304: {"description": "Unchanged."}},
    openapi_extra={"parameters": [PREFER, IF_NONE_MATCH]},
)
async def get_job(job_id: str, request: Request, service: ServiceDep) -> Response:
    """The job, with the best result so far. A wait lasts until it ends or, with `If-None-Match`, changes."""
    job = await to_thread.run_sync(jobs.get, service.database, job_id)
    known, wait = request.headers.get("if-none-match"), preferred_wait(request.headers.getlist("prefer"))
    if wait and job.status not in jobs.ENDED and (known is None or _is_known(job, known)):
        await service.waiters.wait(job_id, wait, None if known is None else job.version)
        job = await to_thread.run_sync(jobs.get, service.database, job_id)
    if known and _is_known(job, known):
        return Response(status_code=304, headers={"ETag": _tag(job)})
    return _reply(job, 200, wait)


@router.get("", response_model=JobPage, responses=errors(422))
def list_jobs(query: Annotated[JobQuery, Query()], service: ServiceDep) -> Response:
    """Newest first, without the station lists."""
    filters = query.model_dump(exclude={"limit", "cursor"}, exclude_none=True)
    rows, cursor = jobs.listed(service.database, filters, query.limit, query.cursor)
    page = f'{{"items":[{",".join(_render(row, ResultSummary) for row in rows)}],"next_cursor":{json.dumps(cursor)}}}'
    return Response(page, media_type="application/json")


@router.post("/{job_id}/stop", response_model=Job, responses=errors(404, 412), openapi_extra={"parameters": [IF_MATCH]})
async def stop_job(job_id: str, request: Request, service: ServiceDep) -> Response:
    """End the search and keep the best balance so far. A job that has ended is left as it is."""
    await to_thread.run_sync(jobs.stop, service.database, job_id, _wanted_versions(request, job_id))
    await service.waiters.wait(job_id, _SECONDS_TO_STOP)
    return _reply(await to_thread.run_sync(jobs.get, service.database, job_id), 200)


@router.delete("/{job_id}", status_code=204, responses=errors(404, 412), openapi_extra={"parameters": [IF_MATCH]})
def delete_job(job_id: str, request: Request, service: ServiceDep) -> None:
    """Stop the job, and remove it with its balances."""
    jobs.remove(service.database, job_id, _wanted_versions(request, job_id))


def _tag(job: Row[Any]) -> str:
    return f'"{job.id}-{job.version}"'


def _wanted_versions(request: Request, job_id: str) -> list[int] | None:
    """Those that `If-Match` allows, or None for any. A weak tag counts, since a proxy that compresses makes them so."""
    tags = ",".join(request.headers.getlist("if-match")).strip()
    if tags in ("", "*"):
        return None
    return [int(version) for version in re.findall(rf'"{re.escape(job_id)}-([0-9]{{1,12}})"', tags)]


def _is_known(job: Row[Any], if_none_match: str) -> bool:
    return if_none_match == "*" or _tag(job) in if_none_match


def _reply(job: Row[Any], status: int, wait: float = 0, headers: dict[str, str] | None = None) -> Response:
    headers = (headers or {}) | {"ETag": _tag(job), "Cache-Control": "no-cache"}
    if job.status not in jobs.ENDED:
        headers["Retry-After"] = "1"
    if wait:
        headers["Preference-Applied"] = f"wait={wait:g}"
    return Response(_render(job), status, headers, "application/json")


def _render(job: Row[Any], shape: type[Result | ResultSummary] = Result) -> str:
    result = job.result
    if result and (job.format or 1) < RESULT_FORMAT:
        result = shape.model_validate_json(result).model_dump_json()
    fields = {name: getattr(job, name) for name in ("id", "status", "line_id", "external_id", "attempts")}
    for name in ("created_at", "started_at", "finished_at"):
        moment = getattr(job, name)
        fields[name] = moment and moment.isoformat(timespec="microseconds").replace("+00:00", "Z")
    documents = f'"request":{job.request},"error":{job.error or "null"},"result":{result or "null"}'
    return f"{json.dumps(fields, separators=(',', ':'))[:-1]},{documents}}}"
