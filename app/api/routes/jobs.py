"""Jobs: one question about one line."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.job_lifecycle import Followed, wanted_versions
from app.api.openapi import IDEMPOTENCY_KEY, IF_MATCH, IF_NONE_MATCH, PREFER, VIEW, errors, json_body
from app.api.queries import JobQuery
from app.api.requests import JobRequest
from app.api.schemas import Job, JobPage
from app.api.service import ServiceDep, WorkspaceDep
from app.api.submissions import check_job
from app.store import jobs, tables

router = APIRouter(prefix="/v1/jobs", tags=["Jobs"])

_JOBS = Followed(tables.jobs, check_job, jobs.get, jobs.listed, jobs.stop)


@router.post(
    "",
    status_code=202,
    response_model=Job,
    responses=errors(404, 413, 415, 422, 429) | {200: {"model": Job, "description": "It ended within the wait."}},
    openapi_extra=json_body(JobRequest) | {"parameters": [IDEMPOTENCY_KEY, PREFER, VIEW]},
)
async def submit_job(request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Check a request and queue it."""
    return await _JOBS.submit(request, service, workspace)


@router.get(
    "/{job_id}",
    response_model=Job,
    responses=errors(404, 422) | {304: {"description": "Unchanged."}},
    openapi_extra={"parameters": [PREFER, IF_NONE_MATCH, VIEW]},
)
async def get_job(job_id: str, request: Request) -> Response:
    """The job, with the best result so far. A wait lasts until it ends or, with `If-None-Match`, changes."""
    return await _JOBS.read(job_id, request)


@router.get("", response_model=JobPage, responses=errors(422))
async def list_jobs(query: Annotated[JobQuery, Query()], service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """Newest first, without the station lists."""
    return await _JOBS.page(query, service, workspace)


@router.post(
    "/{job_id}/stop",
    response_model=Job,
    responses=errors(404, 412, 422),
    openapi_extra={"parameters": [IF_MATCH, VIEW]},
)
async def stop_job(job_id: str, request: Request, service: ServiceDep, workspace: WorkspaceDep) -> Response:
    """End the search and keep the best balance so far. A job that has ended is left as it is."""
    return await _JOBS.stop(job_id, request, service, workspace)


@router.delete("/{job_id}", status_code=204, responses=errors(404, 412), openapi_extra={"parameters": [IF_MATCH]})
def delete_job(job_id: str, request: Request, workspace: WorkspaceDep) -> None:
    """Stop the job, and remove it with its balances."""
    jobs.remove(workspace, job_id, wanted_versions(request, job_id))
